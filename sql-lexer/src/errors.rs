//! Puts the lexer's errors in SQL's words, off the hot path.

use lexgen::{Error, ErrorKind};

use crate::Dialect;
use crate::bytes::first_char;

/// For an opener whose start is a token too. Without a rule for it the lexer would back up to that.
pub fn unclosed<L>(_lexer: &mut L) -> Result<(), Error> {
    Err(ErrorKind::UnexpectedEnd.into())
}

/// `text` is what the error covers.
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
