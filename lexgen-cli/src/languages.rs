//! The commands that lex the languages which ship with lexgen. Both stream.

use std::fmt::Write;

use clap::Subcommand;
use lexgen::StreamError;

use crate::listing::{Listing, ListingArgs};
use crate::status::{Failure, Outcome};

#[derive(Subcommand)]
pub enum Command {
    /// Print the tokens of IMP programs
    Imp(ListingArgs),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Imp(args) => args.list(imp),
        }
    }
}

fn imp(listing: &mut Listing) -> Result<(), Failure> {
    let (mut feeder, mut kind) = (imp_lexer::Token::feeder(), String::new());
    while !feeder.is_finished() {
        match listing.next_chunk(feeder.span().start)? {
            Some(chunk) => feeder.feed(chunk),
            None => feeder.finish(),
        }
        while let Some(item) = feeder.next_token() {
            match item {
                Ok(token) => {
                    kind.clear();
                    write!(kind, "{token:?}").map_err(Failure::new)?;
                    listing.token(kind.split('(').next().unwrap_or(&kind), feeder.span())?;
                }
                Err(StreamError::Lex(error)) => listing.error(error.message(), error.span())?,
                Err(error) => return Err(Failure::new(error)),
            }
        }
    }
    Ok(())
}
