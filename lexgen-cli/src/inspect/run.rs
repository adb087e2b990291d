//! `lexgen run`: the tokens of any spec, read off its MDD.

use std::ops::Range;

use clap::Args;
use lexgen_core::automata::{Mdd, Universe};

use super::munch::{self, Kind, Muncher, Text};
use super::source::{Source, SpecArgs};
use super::subject::Subject;
use crate::listing::ListingArgs;
use crate::report;
use crate::status::{Outcome, Status};

#[derive(Args)]
pub struct RunArgs {
    #[command(flatten)]
    spec: SpecArgs,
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
    let mdd = &stages.mdd;
    match subject.grammar.universe {
        Universe::Unicode => args.listing.list(|listing| {
            let text = listing.read_to_end()?;
            if listing.had_mark() {
                report::note(r"the byte-order mark is left out here, but a compiled lexer sees it, and counts it in spans: skip `\A\u{FEFF}`");
            }
            items(&subject, mdd, Text::Chars(&text)).try_for_each(|(item, span)| match item {
                Ok(variant) => listing.token(variant, span),
                Err(message) => listing.error(&message, span),
            })
        }),
        Universe::Bytes => args.listing.list_bytes(|bytes, listing| {
            items(&subject, mdd, Text::Bytes(bytes)).try_for_each(|(item, span)| match item {
                Ok(variant) => listing.token(variant, span),
                Err(message) => listing.error(&message, span),
            })
        }),
    }
}

/// What the compiled lexer yields: variants and errors, but no skips.
fn items<'a>(
    subject: &'a Subject,
    mdd: &'a Mdd,
    text: Text<'a>,
) -> impl Iterator<Item = (Result<&'a str, String>, Range<usize>)> {
    let mut muncher = Muncher::new(subject, mdd, text);
    std::iter::from_fn(move || muncher.next_item(drop)).filter_map(|item| match item.kind {
        Kind::Error(error) => Some((Err(munch::message(error)), item.span)),
        kind => Some((Ok(kind.variant(subject)?), item.span)),
    })
}
