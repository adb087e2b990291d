//! `lexgen run`: lists the tokens that a spec finds in some input.
//!
//! The spec's MDD is interpreted, so nothing has to be compiled by rustc. For the same reason, callbacks do
//! not run.

use clap::Args;
use lexgen_core::automata::Universe;

use crate::lexer::interpreter::{Interpreter, Kind};
use crate::lexer::subject::Subject;
use crate::listing::ListingArgs;
use crate::report;
use crate::source::{Source, SpecArgs};
use crate::status::{Outcome, Status};

#[derive(Args)]
pub struct RunArgs {
    #[command(flatten)]
    spec: SpecArgs,
    /// Print the variants that are marked `trivia` too
    #[arg(long)]
    trivia: bool,
    #[command(flatten)]
    listing: ListingArgs,
}

pub fn run(args: &RunArgs) -> Outcome {
    let source = Source::read(&args.spec.spec)?;
    let Some(lexer) = source.lexer(args.spec.name.as_deref())? else { return Ok(Status::Errors) };
    if source.report(&lexer) != Status::Clean {
        return Ok(Status::Errors);
    }
    let (subject, stages) = Subject::of_lexer(lexer);
    if let Some(caveat) = subject.caveat() {
        report::note(&caveat);
    }
    let mut lexer = Interpreter::new(&subject, &stages.mdd);
    lexer.keeps_trivia = args.trivia;
    match subject.grammar.universe {
        Universe::Unicode => args.listing.list(None, |listing| {
            let text = listing.read_to_end()?;
            if listing.had_mark() {
                report::note(r"the byte-order mark is left out here, but a compiled lexer sees it, and counts it in spans: skip `\A\u{FEFF}`");
            }
            lexer.items(text.as_str()).try_for_each(|item| match item.kind {
                Kind::Error(error) => listing.error(error.kind(), error.message(), item.span),
                kind => kind.variant(&subject).map_or(Ok(()), |it| listing.token(it, item.span)),
            })
        }),
        Universe::Bytes => args.listing.list_bytes(|bytes, listing| {
            lexer.items(bytes).try_for_each(|item| match item.kind {
                Kind::Error(error) => listing.error(error.kind(), error.message(), item.span),
                kind => kind.variant(&subject).map_or(Ok(()), |it| listing.token(it, item.span)),
            })
        }),
    }
}
