//! `lexgen run`: the tokens of any spec, read off its MDD.

use clap::Args;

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
    args.listing.list(|listing| {
        let text = listing.read_to_end()?;
        let mut muncher =
            Muncher::new(&subject, &stages.mdd, Text::new(&text, subject.grammar.universe));
        while let Some(item) = muncher.next_item(drop) {
            if let Kind::Error(error) = item.kind {
                listing.error(&munch::message(error), item.span)?;
            } else if let Some(variant) = item.kind.variant(&subject) {
                listing.token(variant, item.span)?;
            }
        }
        Ok(())
    })
}
