//! Replaces the lexer's general error messages with ones that speak of strings, names and comments.
//!
//! The message is chosen from the text of the error after it has been found, so lexing pays nothing for it.

use lexgen::{Error, ErrorKind};

use crate::Dialect;
use crate::bytes::first_char;

/// The callback of the rules that match an unclosed token up to the end of the input.
///
/// Such a rule is needed where a prefix of the opener is a token too. Without one the lexer would back up,
/// and read the unclosed `N'abc` as the name `N` and then an error.
pub fn unclosed<L>(_lexer: &mut L) -> Result<(), Error> {
    Err(ErrorKind::UnexpectedEnd.into())
}

/// Gives the error a more helpful message, if there is one. `text` is the text that the error covers.
#[cold]
pub fn explain(error: Error, text: &[u8], dialect: Dialect) -> Error {
    let message = match error.kind() {
        ErrorKind::UnexpectedEnd => left_open(text, dialect).or_else(|| unwanted(text, dialect)),
        ErrorKind::UnexpectedChar => unwanted(text, dialect),
        _ => None,
    };
    match message {
        Some(message) => error.with_message(message),
        None => error,
    }
}

/// The message for a character that no rule takes, if it is a common mistake.
fn unwanted(text: &[u8], dialect: Dialect) -> Option<&'static str> {
    Some(match first_char(text)? {
        '‘' | '’' | '“' | '”' => "a typographic quote; SQL takes only straight ones",
        '#' if dialect == Dialect::Generic => {
            "`#` opens a comment, an operator or a name, depending on the dialect; choose one"
        }
        space if space.is_whitespace() => "this dialect does not skip a no-break space or its like",
        _ => return None,
    })
}

/// The message for a token that the input ends inside, chosen by its opener.
fn left_open(text: &[u8], dialect: Dialect) -> Option<&'static str> {
    let prefix_len =
        text.iter().take_while(|&&byte| byte.is_ascii_alphabetic() || byte == b'&').count();
    Some(match &text[prefix_len..] {
        [b'\'', ..] => "this string is never closed",
        [b'"', ..] if dialect == Dialect::MySql => "this string is never closed",
        [b'"' | b'`' | b'[', ..] | [b'@', b'\'' | b'"' | b'`', ..] => {
            "this quoted name is never closed"
        }
        [b'/', b'*', ..] => "this comment is never closed",
        [b'$', rest @ ..] if rest.contains(&b'$') => "this dollar-quoted string is never closed",
        _ => return None,
    })
}
