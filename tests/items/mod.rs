//! Shows what a lexer yields in one line, so that a test reads as a table.
#![allow(dead_code)]

use std::fmt::Debug;

use lexgen::{Error, Lex, Lexer};

/// Each token as `Debug` shows it, and each error as `Kind@span`.
pub fn show<'s, T: Lex<'s, Error = Error> + Debug>(lex: Lexer<'s, T>) -> String {
    let show_item = |item: Result<T, Error>| match item {
        Ok(token) => format!("{token:?}"),
        Err(error) => format!("{:?}@{:?}", error.kind(), error.span()),
    };
    all(lex).into_iter().map(show_item).collect::<Vec<_>>().join(" ")
}

/// Every item. A lexer that does not advance fails the test, and does not hang it.
pub fn all<'s, T: Lex<'s>>(mut lex: Lexer<'s, T>) -> Vec<Result<T, T::Error>> {
    let items = lex.by_ref().take(10_000).collect();
    assert!(lex.next_token().is_none(), "the lexer does not end");
    items
}
