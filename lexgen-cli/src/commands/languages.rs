//! The commands that lex the languages which ship with lexgen. Both stream.

use std::fmt::{Debug, Write};

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use lexgen::{ErrorKind, StreamError};
use sql_lexer::{Dialect, Kind};

use crate::listing::{Listing, ListingArgs};
use crate::status::{Failure, Outcome};

/// Far above any real string, and still a bound on what an unclosed one can cost.
const MAX_TOKEN_MIB: usize = 256;

#[derive(Args)]
pub struct SqlArgs {
    /// Whose SQL it is
    #[arg(long, default_value_t, ignore_case = true, value_parser = dialects())]
    dialect: Dialect,
    /// Print whitespace and comments too
    #[arg(long)]
    trivia: bool,
    #[command(flatten)]
    listing: ListingArgs,
}

fn dialects() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.iter().map(|dialect| dialect.name()))
        .try_map(|name| name.parse())
}

pub fn imp(args: &ListingArgs) -> Outcome {
    args.list(list_imp)
}

pub fn sql(args: &SqlArgs) -> Outcome {
    let new = if args.trivia { sql_lexer::Feeder::with_trivia } else { sql_lexer::Feeder::new };
    args.listing.list(|listing| list_sql(new(args.dialect), listing))
}

fn list_imp(listing: &mut Listing) -> Result<(), Failure> {
    let mut feeder = imp_lexer::Token::feeder().max_token_len(MAX_TOKEN_MIB << 20);
    let mut name = String::new();
    while !feeder.is_finished() {
        match listing.next_chunk(feeder.span().end)? {
            Some(chunk) => feeder.feed(chunk),
            None => feeder.finish(),
        }
        while let Some(item) = feeder.next_token() {
            match item.map(|token| variant_name(token, &mut name)) {
                Ok(kind) => listing.token(kind, feeder.span())?,
                Err(error) => report(error, listing)?,
            }
        }
    }
    Ok(())
}

fn list_sql(feeder: sql_lexer::Feeder, listing: &mut Listing) -> Result<(), Failure> {
    let mut feeder = feeder.max_token_len(MAX_TOKEN_MIB << 20);
    let mut name = String::new();
    while !feeder.is_finished() {
        match listing.next_chunk(feeder.settled())? {
            Some(chunk) => feeder.feed(chunk),
            None => feeder.finish(),
        }
        while let Some(item) = feeder.next_token() {
            match item {
                Ok(token) => {
                    listing.token(variant_name(token.kind(), &mut name), token.span())?;
                    if token.kind() == Kind::ConditionalStart {
                        listing.remember(token.span());
                    }
                }
                Err(error) => report(error, listing)?,
            }
        }
    }
    Ok(())
}

/// What `Debug` prints before any payload.
fn variant_name(variant: impl Debug, buffer: &mut String) -> &str {
    buffer.clear();
    write!(buffer, "{variant:?}").expect("a string takes any text");
    buffer.split('(').next().unwrap_or_default()
}

fn report(error: StreamError, listing: &mut Listing) -> Result<(), Failure> {
    match error {
        StreamError::Lex(error) => {
            let mut message = error.message().to_owned();
            if error.kind() == ErrorKind::UnexpectedChar {
                message.extend(listing.slice(error.span()).parse().ok().and_then(identify));
            }
            listing.error(&message, error.span())
        }
        StreamError::TokenTooLong { offset, .. } => {
            let message = format!(
                "this token is longer than the limit of {MAX_TOKEN_MIB} MiB, so lexing stops here"
            );
            listing.error(&message, offset..offset + 1)
        }
        other => Err(Failure::new(other)),
    }
}

/// Says which character it is, where its looks may not.
fn identify(character: char) -> Option<String> {
    let sort = if character.is_whitespace() { ", a kind of space" } else { "" };
    (!character.is_ascii_graphic()).then(|| format!(" (U+{:04X}{sort})", u32::from(character)))
}
