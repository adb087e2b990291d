//! What the rules call: for the two tokens that are not regular, for errors, and for `COPY` data.

use lexgen::{Error, ErrorKind};

use crate::rules::{Kind, KindMode};

type Lexer<'s> = lexgen::Lexer<'s, Kind>;

/// The length of a dollar-quoted string after its opening tag.
pub fn dollar_quote(tag: &str, rest: &str) -> Option<usize> {
    Some(rest.find(tag)? + tag.len())
}

/// The length of a comment after its `/*`, where comments nest.
pub fn nested_comment(_: &str, rest: &str) -> Option<usize> {
    let (mut depth, mut done) = (1_usize, 0);
    while depth > 0 {
        // Both marks have a slash, which is much rarer in comments than a star.
        let slash = done + rest[done..].find('/')?;
        let closes = rest[done..slash].ends_with('*');
        done = slash + 1;
        if closes {
            depth -= 1;
        } else if rest[done..].starts_with('*') {
            (depth, done) = (depth + 1, done + 1);
        }
    }
    Some(done)
}

pub fn trailing_junk(_: &mut Lexer<'_>) -> Result<(), Error> {
    Err("a number cannot run into a name; put a space between them".into())
}

/// For an opener whose start is a token too. Without a rule for it the lexer would back up to that.
pub fn unclosed(_: &mut Lexer<'_>) -> Result<(), Error> {
    Err(ErrorKind::UnexpectedEnd.into())
}

/// How much of `COPY … stdin` the current statement has had.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CopyStage {
    #[default]
    None,
    Copy,
    Stdin,
}

pub fn copy(lex: &mut Lexer<'_>) {
    lex.extras = CopyStage::Copy;
}

pub fn stdin(lex: &mut Lexer<'_>) {
    if lex.extras == CopyStage::Copy {
        lex.extras = CopyStage::Stdin;
    }
}

/// Data follows only a statement that ends its line, as in a script.
pub fn line_of_statement_ends(lex: &mut Lexer<'_>) {
    if core::mem::take(&mut lex.extras) == CopyStage::Stdin {
        lex.switch_mode(KindMode::CopyRows);
    }
}

pub fn statement_ends(lex: &mut Lexer<'_>) {
    lex.extras = CopyStage::None;
}
