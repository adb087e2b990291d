//! The SQL lexer, from outside.

mod common_ground;
mod dialects;
mod errors;
mod lossless;
mod parts;
mod scripts;
mod splitting;
mod streams;
mod values;

use sql_lexer::{Dialect, lex};

const ALL: &[Dialect] = Dialect::ALL;

/// How often the tests of linear time repeat their unit of input. They read no clock: the size alone tells
/// linear work from quadratic work, and a test that finds quadratic work fails by not finishing.
///
/// With units of two or more bytes, one pass reads about a megabyte, in a second or so of an unoptimised build.
/// A lexer that read the rest of the input again at each unit would read at least `MANY * MANY` bytes, which is
/// over 60 billion. At the 50 or more nanoseconds that such a build spends on a byte, that takes about an hour
/// or longer.
const MANY: usize = 250_000;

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
