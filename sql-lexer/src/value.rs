//! The value of a string or a quoted name. The rules have checked its quotes, but not its escapes.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::{Dialect, Kind, Span, Token};

/// A string or a quoted name whose escapes stand for no text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BadEscape {
    span: Span,
    problem: Problem,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Problem {
    TooFewDigits,
    NoCharacter,
    NotUtf8,
}

impl BadEscape {
    /// Where the token lies, in bytes.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span.clone()
    }
}

impl fmt::Display for BadEscape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let problem = match self.problem {
            Problem::TooFewDigits => "a Unicode escape has too few hexadecimal digits",
            Problem::NoCharacter => "a Unicode escape stands for no character",
            Problem::NotUtf8 => "the escaped bytes are not UTF-8",
        };
        write!(f, "{problem}, in the token at bytes {}..{}", self.span.start, self.span.end)
    }
}

impl core::error::Error for BadEscape {}

/// What escapes mean between the quotes.
#[derive(Clone, Copy)]
enum Escapes {
    MySql,
    /// PostgreSQL's `E'…'`.
    Extended,
    /// `U&'…'`, with its escape character.
    Unicode(char),
    /// SQL Server drops a backslash and a line end after it.
    LineJoin,
}

pub fn unquote<'s>(token: &Token<'s>, uescape: char) -> Result<Cow<'s, str>, BadEscape> {
    let text = token.text;
    if let Some(tag_len) = text.strip_prefix('$').and_then(|rest| rest.find('$')) {
        return Ok(text[tag_len + 2..text.len() - tag_len - 2].into());
    }
    let quoted = text.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '&');
    let escapes = match (text.as_bytes()[0].to_ascii_lowercase(), token.dialect, token.kind) {
        (b'u', ..) => Some(Escapes::Unicode(uescape)),
        (b'e', ..) => Some(Escapes::Extended),
        (_, Dialect::MySql, Kind::String) => Some(Escapes::MySql),
        (_, Dialect::MsSql, Kind::String) => Some(Escapes::LineJoin),
        _ => None,
    };
    let quote = char::from(quoted.as_bytes()[quoted.len() - 1]);
    let body = &quoted[1..quoted.len() - 1];
    let escapes = escapes.filter(|escapes| body.contains(escapes.mark()));
    if escapes.is_none() && !body.contains(quote) {
        return Ok(body.into());
    }
    let parts = parts(body, quote, matches!(escapes, Some(Escapes::MySql | Escapes::Extended)));
    let value = match escapes {
        None => Ok(parts.concat()),
        // PostgreSQL joins the parts before it reads `U&`'s escapes, but after it reads `E`'s.
        Some(escapes @ Escapes::Unicode(_)) => escapes.replace_all(&[parts.concat()]),
        Some(escapes) => escapes.replace_all(&parts),
    };
    value.map(Cow::Owned).map_err(|problem| BadEscape { span: token.span(), problem })
}

/// The text with its inner quotes undoubled. Only PostgreSQL's continued strings have several parts.
fn parts(mut rest: &str, quote: char, has_backslashes: bool) -> Vec<String> {
    let (mut parts, mut part) = (Vec::new(), String::new());
    while let Some(character) = take_char(&mut rest) {
        if character != quote {
            part.push(character);
            if character == '\\' && has_backslashes {
                part.extend(take_char(&mut rest));
            }
        } else if let Some(after) = rest.strip_prefix(quote) {
            part.push(quote);
            rest = after;
        } else {
            parts.push(core::mem::take(&mut part));
            rest = next_part(rest);
        }
    }
    parts.push(part);
    parts
}

/// Passes the whitespace and comments between two parts of a string, and the opening quote.
fn next_part(mut rest: &str) -> &str {
    while let Some(comment) = rest.trim_start().strip_prefix("--") {
        rest = comment.trim_start_matches(|c| !matches!(c, '\r' | '\n'));
    }
    rest.split_once('\'').map_or("", |(_, part)| part)
}

impl Escapes {
    fn mark(self) -> char {
        match self {
            Self::Unicode(mark) => mark,
            _ => '\\',
        }
    }

    fn replace_all(self, parts: &[String]) -> Result<String, Problem> {
        let mut value = Vec::new();
        for mut rest in parts.iter().map(String::as_str) {
            while let Some((plain, after)) = rest.split_once(self.mark()) {
                value.extend_from_slice(plain.as_bytes());
                rest = after;
                match self {
                    Self::MySql => mysql(&mut rest, &mut value),
                    Self::Extended => extended(&mut rest, &mut value)?,
                    Self::Unicode(mark) => push(&mut value, unicode(&mut rest, mark)?),
                    Self::LineJoin => line_join(&mut rest, &mut value),
                }
            }
            value.extend_from_slice(rest.as_bytes());
        }
        String::from_utf8(value).map_err(|_| Problem::NotUtf8)
    }
}

fn mysql(rest: &mut &str, value: &mut Vec<u8>) {
    match take_char(rest) {
        Some('0') => value.push(0),
        Some('Z') => value.push(0x1A),
        // These keep their backslash, for `LIKE` to see.
        Some(wildcard @ ('%' | '_')) => value.extend([b'\\', wildcard as u8]),
        Some(other) => push(value, control(other)),
        None => {}
    }
}

fn extended(rest: &mut &str, value: &mut Vec<u8>) -> Result<(), Problem> {
    let code = |rest: &mut &str| match take_char(rest) {
        Some('u') => take_hex(rest, 4),
        Some('U') => take_hex(rest, 8),
        _ => Err(Problem::NoCharacter),
    };
    if rest.starts_with(['u', 'U']) {
        push(value, character(rest, '\\', code)?);
    } else if let Some(byte) = take_digits(rest, 8, 3) {
        // PostgreSQL too keeps the low bits of `\777`.
        value.push(byte as u8);
    } else {
        match take_char(rest) {
            Some('x') => value.push(take_digits(rest, 16, 2).map_or(b'x', |byte| byte as u8)),
            Some('f') => value.push(0x0C),
            Some('v') => value.push(0x0B),
            Some(other) => push(value, control(other)),
            None => {}
        }
    }
    Ok(())
}

fn unicode(rest: &mut &str, mark: char) -> Result<char, Problem> {
    if let Some(after) = rest.strip_prefix(mark) {
        *rest = after;
        return Ok(mark);
    }
    character(rest, mark, |rest| match rest.strip_prefix('+') {
        Some(after) => {
            *rest = after;
            take_hex(rest, 6)
        }
        None => take_hex(rest, 4),
    })
}

fn line_join(rest: &mut &str, value: &mut Vec<u8>) {
    match rest.strip_prefix("\r\n").or_else(|| rest.strip_prefix(['\r', '\n'])) {
        Some(after) => *rest = after,
        None => value.push(b'\\'),
    }
}

/// The character of one Unicode escape, or of two that are a surrogate pair.
fn character(
    rest: &mut &str,
    mark: char,
    code: impl Fn(&mut &str) -> Result<u32, Problem>,
) -> Result<char, Problem> {
    let first = code(rest)?;
    if let Some(character) = char::from_u32(first) {
        return Ok(character);
    }
    *rest = rest.strip_prefix(mark).ok_or(Problem::NoCharacter)?;
    let (Ok(high), Ok(low)) = (u16::try_from(first), u16::try_from(code(rest)?)) else {
        return Err(Problem::NoCharacter);
    };
    char::decode_utf16([high, low]).next().and_then(Result::ok).ok_or(Problem::NoCharacter)
}

/// What a letter means after a backslash, in MySQL and PostgreSQL alike.
fn control(letter: char) -> char {
    match letter {
        'b' => '\x08',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        other => other,
    }
}

fn push(value: &mut Vec<u8>, character: char) {
    value.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
}

fn take_char(rest: &mut &str) -> Option<char> {
    let character = rest.chars().next()?;
    *rest = &rest[character.len_utf8()..];
    Some(character)
}

/// The number in up to `max_len` digits, if there is one.
fn take_digits(rest: &mut &str, radix: u32, max_len: usize) -> Option<u32> {
    let len = rest.chars().take(max_len).take_while(|digit| digit.is_digit(radix)).count();
    let (digits, after) = rest.split_at(len);
    *rest = after;
    u32::from_str_radix(digits, radix).ok()
}

fn take_hex(rest: &mut &str, len: usize) -> Result<u32, Problem> {
    let before = rest.len();
    take_digits(rest, 16, len).filter(|_| before - rest.len() == len).ok_or(Problem::TooFewDigits)
}
