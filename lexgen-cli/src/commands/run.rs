//! `lexgen run`: the tokens of any spec, read off its MDD.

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
    let lexer = source.lexer(args.spec.name.as_deref())?;
    let Some(lexer) = lexer.filter(|lexer| source.report(lexer) == Status::Clean) else {
        return Ok(Status::Errors);
    };
    let (subject, stages) = Subject::of_lexer(lexer);
    subject.caveat().inspect(|caveat| report::note(caveat));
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
