//! The SQL lexer, from outside.

mod common_ground;
mod dialects;
mod errors;
mod lossless;
mod scripts;
mod splitting;
mod streams;
mod values;

use sql_lexer::{Dialect, lex};

const ALL: &[Dialect] = Dialect::ALL;

/// Checks each item, written as `Kind:text`, a keyword's or a mark's `Kind`, or `!text` for an error.
#[track_caller]
fn check(dialects: &[Dialect], sql: &str, expected: &[&str]) {
    for &dialect in dialects {
        let found = lex(sql, dialect).enumerate().map(|(index, item)| match item {
            Ok(token) if expected.get(index).is_some_and(|item| !item.contains(':')) => {
                format!("{:?}", token.kind())
            }
            Ok(token) => format!("{:?}:{}", token.kind(), token.text()),
            Err(error) => format!("!{}", &sql[error.span()]),
        });
        assert_eq!(found.collect::<Vec<_>>(), expected, "{dialect}: {sql:?}");
    }
}

/// Checks that each text is one token of this kind.
#[track_caller]
fn check_each(dialects: &[Dialect], kind: &str, texts: &[&str]) {
    for text in texts {
        check(dialects, text, &[&format!("{kind}:{text}")]);
        check(dialects, &format!("({text} )"), &["LParen", &format!("{kind}:{text}"), "RParen"]);
    }
}
