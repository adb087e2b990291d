//! Shows what a lexer yields in one line, so that a test reads as a table.
#![allow(dead_code)]

use std::fmt::Debug;

use lexgen::{Error, Feeder, Span, Streamable};

/// Each token as `Debug` shows it, and each error as `Kind@span`.
pub fn show<T: Debug>(lex: impl Iterator<Item = Result<T, Error>>) -> String {
    let show_item = |item: Result<T, Error>| match item {
        Ok(token) => format!("{token:?}"),
        Err(error) => format!("{:?}@{:?}", error.kind(), error.span()),
    };
    all(lex).into_iter().map(show_item).collect::<Vec<_>>().join(" ")
}

/// Every item. A lexer that does not advance fails the test, and does not hang it.
pub fn all<I: Iterator>(mut lex: I) -> Vec<I::Item> {
    let items = lex.by_ref().take(10_000).collect();
    assert!(lex.next().is_none(), "the lexer does not end");
    items
}

/// The items and their spans, from a feeder that gets the input a byte at a time.
pub fn fed_bytewise<T>(mut feeder: Feeder<T>, input: &str) -> Vec<(Result<T, Error>, Span)>
where
    T: for<'s> Streamable<Token<'s> = T, Failure = Error>,
{
    let mut fed = Vec::new();
    for byte in input.bytes().map(Some).chain([None]) {
        match byte {
            Some(byte) => feeder.feed([byte]),
            None => feeder.finish(),
        }
        while let Some(lexeme) = feeder.next_lexeme() {
            let lexeme = lexeme.unwrap();
            fed.push((lexeme.token, lexeme.span));
        }
    }
    fed
}
