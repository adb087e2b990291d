//! On any input nothing is lost, and the ways of lexing agree.

use fastrand::Rng;
use sql_lexer::{Dialect, Error, ErrorKind, Feeder, Kind, Span, StreamError, Token, lex};

use crate::ALL;

type Item = Result<(Kind, String, Span), Error>;

const PIECES: &[&str] = &[
    " ",
    " ",
    "\n",
    "\r\n",
    "\r",
    "\u{A0}",
    "\u{FEFF}",
    "'",
    "'",
    "''",
    "\"",
    "`",
    "[",
    "]",
    "\\",
    "$",
    "$$",
    "$a$",
    "/*",
    "*/",
    "/*!",
    "/*+",
    "--",
    "-- ",
    "#",
    "@",
    ":",
    "?",
    "+",
    "-",
    "*",
    "/",
    "<",
    "=",
    ">",
    "|",
    "!",
    "≤",
    ".",
    ",",
    ";",
    "(",
    ")",
    "0",
    "1",
    "0x",
    "e",
    "E'",
    "N",
    "x",
    "b",
    "u&",
    "_",
    "é",
    "🦀",
    "select",
    "a_long_name_of_a_column",
    "\\u00",
    "\0",
    "copy stdin;\n",
    "\\.",
];

fn random_inputs() -> impl Iterator<Item = (Rng, String, Dialect)> {
    (0..10_000).map(|seed| {
        let mut rng = Rng::with_seed(seed);
        let sql = (0..rng.usize(..20)).map(|_| *rng.choice(PIECES).unwrap()).collect();
        let dialect = *rng.choice(ALL).unwrap();
        (rng, sql, dialect)
    })
}

fn owned(token: Token<'_>) -> (Kind, String, Span) {
    (token.kind(), token.text().to_owned(), token.span())
}

fn whole(sql: &str, dialect: Dialect, trivia: bool) -> Vec<Item> {
    lex(sql, dialect).with_trivia(trivia).map(|item| item.map(owned)).collect()
}

#[test]
fn with_trivia_the_items_join_back_into_the_input() {
    for (_, sql, dialect) in random_inputs() {
        let mut joined = String::new();
        for item in lex(&sql, dialect).with_trivia(true) {
            match item {
                Ok(token) => {
                    assert_eq!(token.span().start, joined.len(), "{dialect}: {sql:?}");
                    joined += token.text();
                }
                Err(error) if error.kind() == ErrorKind::UnclosedMode => {}
                Err(error) => joined += &sql[error.span()],
            }
        }
        assert_eq!(joined, sql, "{dialect}");
    }
}

#[test]
fn a_long_text_without_errors_loses_no_token() {
    let sql = "SELECT a,b /* c */ FROM t; ".repeat(100);
    let texts: Vec<_> = whole(&sql, Dialect::Generic, true).into_iter().flatten().collect();
    assert_eq!(texts.iter().map(|(_, text, _)| &**text).collect::<String>(), sql);
    assert_eq!(lex(&sql, Dialect::Generic).count(), 700);
}

#[test]
fn only_spaces_are_whitespace_and_only_trivia_is_left_out() {
    for (_, sql, dialect) in random_inputs() {
        let mut items = whole(&sql, dialect, true);
        for (_, text, _) in items.iter().flatten().filter(|item| item.0 == Kind::Whitespace) {
            assert!(text.chars().all(|c| c.is_whitespace() || c == '\u{FEFF}'), "{sql:?}");
        }
        items.retain(|item| !item.as_ref().is_ok_and(|(kind, ..)| kind.is_trivia()));
        assert_eq!(items, whole(&sql, dialect, false), "{dialect}: {sql:?}");
    }
}

#[test]
fn no_value_is_longer_than_its_token() {
    for (_, sql, dialect) in random_inputs() {
        for token in lex(&sql, dialect).flatten() {
            assert!(
                token.value().map_or(0, |value| value.len()) <= token.text().len(),
                "{token:?}"
            );
        }
    }
}

#[test]
fn a_feeder_agrees_wherever_the_chunks_are_cut() {
    for (mut rng, sql, dialect) in random_inputs() {
        let trivia = rng.bool();
        let mut feeder = if trivia { Feeder::with_trivia(dialect) } else { Feeder::new(dialect) };
        let mut chunks = sql.as_bytes().chunks(rng.usize(1..8));
        let mut items = Vec::new();
        while !feeder.is_finished() {
            match chunks.next() {
                Some(chunk) => feeder.feed(chunk),
                None => feeder.finish(),
            }
            let settled = feeder.settled();
            while let Some(item) = feeder.next_token() {
                assert!(item.iter().all(|token| token.span().start >= settled));
                items.push(item.map(owned).map_err(|error| match error {
                    StreamError::Lex(error) => error,
                    other => panic!("{dialect}: {sql:?}: {other}"),
                }));
            }
        }
        assert_eq!(items, whole(&sql, dialect, trivia), "{dialect}: {sql:?}");
    }
}

#[test]
fn a_feeder_stops_at_bad_bytes_and_at_its_limit() {
    let last_error = |input: &[u8]| {
        let mut feeder = Feeder::with_trivia(Dialect::Generic).max_token_len(8);
        feeder.feed(input);
        feeder.finish();
        let errors = std::iter::from_fn(|| feeder.next_token().map(Result::err));
        errors.last().flatten()
    };
    assert!(matches!(last_error(b"a \xFF b"), Some(StreamError::InvalidUtf8 { offset: 2, .. })));
    assert!(matches!(
        last_error(b"a 'far too long' b"),
        Some(StreamError::TokenTooLong { offset: 2, .. })
    ));
}
