//! `lexgen imp` and `lexgen sql`: list tokens with the two compiled lexers that ship with lexgen.
//!
//! Both feed their lexer a chunk at a time, so they print tokens as the input arrives and never hold all of
//! it.

mod cut_short;
mod other_dialect;

use std::fmt::{Debug, Write};

use clap::Args;
use clap::builder::{BoolishValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};
use lexgen::{ErrorKind, StreamError};
use sql_lexer::{Dialect, Kind, Options};

use crate::escape::as_text;
use crate::listing::{Listing, ListingArgs};
use crate::status::{Failure, Outcome};
use cut_short::EndCheck;

/// The limit on one token or statement. It is far above any real string literal, but still bounds the memory
/// that an unclosed literal can take.
const MAX_TOKEN_MIB: usize = 256;

#[derive(Args)]
pub struct SqlArgs {
    /// Whose SQL it is
    #[arg(long, default_value_t, ignore_case = true, value_parser = dialects())]
    dialect: Dialect,
    /// Print whitespace and comments too. With --split, keep the comments that a client sends with a statement
    #[arg(long)]
    trivia: bool,
    /// Print statements, client commands and data in place of tokens
    #[arg(long)]
    split: bool,
    /// For postgres: with `off`, a backslash escapes in any string [default: on]
    #[arg(long, value_name = "on|off", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    standard_conforming_strings: Option<bool>,
    /// For mysql: a backslash in a string is itself
    #[arg(long)]
    no_backslash_escapes: bool,
    /// For mysql: text in double quotes is a name
    #[arg(long)]
    ansi_quotes: bool,
    #[command(flatten)]
    listing: ListingArgs,
}

fn dialects() -> impl TypedValueParser<Value = Dialect> {
    let value = |dialect: &Dialect| PossibleValue::new(dialect.name()).aliases(dialect.aliases());
    PossibleValuesParser::new(Dialect::ALL.iter().map(value)).try_map(|name| name.parse())
}

pub fn imp(args: &ListingArgs) -> Outcome {
    args.list(None, list_imp)
}

pub fn sql(args: &SqlArgs) -> Outcome {
    let settings = [
        (
            "standard-conforming-strings",
            args.standard_conforming_strings.is_some(),
            Dialect::Postgres,
        ),
        ("no-backslash-escapes", args.no_backslash_escapes, Dialect::MySql),
        ("ansi-quotes", args.ansi_quotes, Dialect::MySql),
    ];
    if let Some((flag, _, dialect)) =
        settings.iter().find(|&&(_, is_set, of)| is_set && of != args.dialect)
    {
        return Err(Failure::new(format!("--{flag} needs --dialect {dialect}")));
    }
    let options = Options::new(args.dialect)
        .standard_conforming_strings(args.standard_conforming_strings.unwrap_or(true))
        .no_backslash_escapes(args.no_backslash_escapes)
        .ansi_quotes(args.ansi_quotes)
        .with_empty_rows(true);
    args.listing.list(Some(options), |listing| match args.split {
        true => list_parts(options.keep_comments(args.trivia), args.dialect, listing),
        false => list_sql(options.with_trivia(args.trivia), listing),
    })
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
                Err(error) => report(error, "token", listing)?,
            }
        }
    }
    Ok(())
}

fn list_sql(options: Options, listing: &mut Listing) -> Result<(), Failure> {
    let mut feeder = options.byte_feeder().max_token_len(MAX_TOKEN_MIB << 20);
    let mut names = Names::default();
    while !feeder.is_finished() {
        match listing.next_chunk(feeder.settled())? {
            Some(chunk) => feeder.feed(chunk),
            None => feeder.finish(),
        }
        while let Some(item) = feeder.next_token() {
            match item {
                Ok(token) => {
                    listing.token(names.of(token.kind() as usize, token.kind()), token.span())?;
                    // If this comment is never closed, the error at the end of the input points back here.
                    if token.kind() == Kind::ConditionalStart {
                        listing.remember(token.span());
                    }
                }
                Err(error) => report(error, "token", listing)?,
            }
        }
    }
    Ok(())
}

fn list_parts(options: Options, dialect: Dialect, listing: &mut Listing) -> Result<(), Failure> {
    let mut splitter = options.splitter().max_statement_len(MAX_TOKEN_MIB << 20);
    let mut names = Names::default();
    let mut end_check = EndCheck::new(dialect);
    let mut is_wrong_dialect = false;
    while !splitter.is_finished() {
        match listing.next_chunk(splitter.settled())? {
            Some(chunk) => {
                end_check.see_text(chunk);
                splitter.feed(chunk);
            }
            None => splitter.finish(),
        }
        while let Some(item) = splitter.next_part() {
            let part = match item {
                Ok(part) => part,
                Err(error) => {
                    end_check.see_error(&error);
                    report(error, "statement", listing)?;
                    continue;
                }
            };
            listing.part(names.of(part.kind() as usize, part.kind()), part)?;
            end_check.see_part(part);
            if dialect == Dialect::Generic
                && !is_wrong_dialect
                && let Some(note) = other_dialect::note(listing.slice(other_dialect::extent(part)))
            {
                listing.note(&note)?;
                is_wrong_dialect = true;
            }
        }
    }
    match end_check.note(&splitter) {
        // In the wrong dialect, a whole script can seem to lack its last terminator.
        Some(note) if !is_wrong_dialect => listing.note(&note),
        _ => Ok(()),
    }
}

/// A cache of the names of an enum's variants, indexed by discriminant, so that each name is formatted only
/// once.
#[derive(Default)]
struct Names(Vec<Option<String>>);

impl Names {
    fn of(&mut self, index: usize, variant: impl Debug) -> &str {
        if index >= self.0.len() {
            self.0.resize(index + 1, None);
        }
        self.0[index].get_or_insert_with(|| format!("{variant:?}"))
    }
}

/// The name of a variant: its `Debug` text up to any payload.
fn variant_name(variant: impl Debug, buffer: &mut String) -> &str {
    buffer.clear();
    write!(buffer, "{variant:?}").expect("a string takes any text");
    buffer.split('(').next().unwrap_or_default()
}

/// Lists an error of the stream. `unit` is the noun for what the length limit applies to.
fn report(error: StreamError, unit: &str, listing: &mut Listing) -> Result<(), Failure> {
    match error {
        StreamError::Lex(error) => {
            let mut message = error.message().to_owned();
            if error.kind() == ErrorKind::UnexpectedChar {
                let character = as_text(listing.slice(error.span())).parse::<char>().ok();
                message.extend(character.and_then(identify));
            }
            listing.error(error.kind(), &message, error.span())
        }
        StreamError::TokenTooLong { offset, .. } => {
            let message = format!(
                "this {unit} is longer than the limit of {MAX_TOKEN_MIB} MiB, so lexing stops here"
            );
            listing.error(ErrorKind::BadValue, &message, offset..offset + 1)
        }
        other => Err(Failure::new(other)),
    }
}

/// A suffix that gives a character's code point. Any character but visible ASCII may be invisible or look
/// like another.
fn identify(character: char) -> Option<String> {
    let sort = if character.is_whitespace() { ", a kind of space" } else { "" };
    (!character.is_ascii_graphic()).then(|| format!(" (U+{:04X}{sort})", u32::from(character)))
}
