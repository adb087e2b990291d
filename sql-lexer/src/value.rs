//! Works out the value of a string or a quoted name: its text without the prefix, quotes and escapes.
//!
//! The rules have already checked that the quotes are balanced. Escapes are first checked here, so a
//! malformed escape is an error of `Token::value` and not of lexing.

use alloc::vec::Vec;
use core::fmt;

use memchr::memmem::find;
use memchr::{memchr, memchr2};

use crate::{Dialect, Kind, Span, Token};

/// The error for a string or a quoted name with an escape that is malformed, or that does not make text.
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
    pub(crate) fn not_utf8(span: Span) -> Self {
        Self { span, problem: Problem::NotUtf8 }
    }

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

/// What a token stands for.
pub enum Value {
    /// This range of the token's text, since nothing had to be replaced.
    Part(Span),
    /// New text, with the escapes and doubled quotes replaced.
    Built(Vec<u8>),
}

/// What escapes mean between the quotes.
#[derive(Clone, Copy)]
enum Escapes {
    MySql,
    /// PostgreSQL's `E'…'`.
    Extended,
    /// `U&'…'`.
    Unicode,
    /// SQL Server drops a backslash and a line end after it.
    LineJoin,
}

/// The value of a token. `uescape` is the character that starts an escape in a `U&` string or name.
pub fn unquote<S: AsRef<[u8]> + ?Sized>(
    token: &Token<'_, S>,
    uescape: char,
) -> Result<Value, BadEscape> {
    let text = token.text.as_ref();
    if !matches!(token.kind, Kind::String | Kind::QuotedIdent | Kind::HexString | Kind::BitString) {
        return Ok(Value::Part(0..text.len()));
    }
    if let Some(tag_len) = text.strip_prefix(b"$").and_then(|rest| memchr(b'$', rest)) {
        return Ok(Value::Part(tag_len + 2..text.len() - tag_len - 2));
    }
    let (escapes, mark) = match (text[0].to_ascii_lowercase(), token.dialect, token.kind) {
        (b'u', ..) => (Some(Escapes::Unicode), uescape),
        (b'e', ..) => (Some(Escapes::Extended), '\\'),
        (_, Dialect::Postgres, Kind::String) if token.has_escapes => {
            (Some(Escapes::Extended), '\\')
        }
        (_, Dialect::MySql, Kind::String) if token.has_escapes => (Some(Escapes::MySql), '\\'),
        (_, Dialect::MsSql, Kind::String) => (Some(Escapes::LineJoin), '\\'),
        _ => (None, '\\'),
    };
    let buffer = &mut [0; 4];
    let mark = mark.encode_utf8(buffer).as_bytes();
    let prefix_len =
        text.iter().take_while(|&&byte| byte.is_ascii_alphabetic() || byte == b'&').count();
    let quote = text[text.len() - 1];
    let within = prefix_len + 1..text.len() - 1;
    let body = &text[within.clone()];
    let escapes = if escapes.is_some() && find(body, mark).is_some() { escapes } else { None };
    if escapes.is_none() && !body.contains(&quote) {
        return Ok(Value::Part(within));
    }
    let parts = parts(body, quote, matches!(escapes, Some(Escapes::MySql | Escapes::Extended)));
    let value = match escapes {
        None => Ok(parts.concat()),
        // PostgreSQL joins the parts before it reads `U&`'s escapes, but after it reads `E`'s.
        Some(escapes @ Escapes::Unicode) => escapes.replace_all(&[parts.concat()], mark),
        Some(escapes) => escapes.replace_all(&parts, mark),
    };
    value.map(Value::Built).map_err(|problem| BadEscape { span: token.span(), problem })
}

/// The text with its inner quotes undoubled. Only PostgreSQL's continued strings have several parts.
fn parts(mut rest: &[u8], quote: u8, has_backslashes: bool) -> Vec<Vec<u8>> {
    let mut parts = Vec::new();
    let mut part = Vec::new();
    while let Some(byte) = take_byte(&mut rest) {
        if byte != quote {
            part.push(byte);
            if byte == b'\\' && has_backslashes {
                part.extend(take_byte(&mut rest));
            }
        } else if take(&mut rest, &[quote]) {
            part.push(quote);
        } else {
            parts.push(core::mem::take(&mut part));
            pass_to_next_part(&mut rest);
        }
    }
    parts.push(part);
    parts
}

/// Passes the whitespace and comments between two parts of a string, and the opening quote.
fn pass_to_next_part(rest: &mut &[u8]) {
    while let Some(byte) = take_byte(rest).filter(|&byte| byte != b'\'') {
        if byte == b'-' {
            *rest = &rest[memchr2(b'\r', b'\n', rest).unwrap_or(rest.len())..];
        }
    }
}

impl Escapes {
    fn replace_all(self, parts: &[Vec<u8>], mark: &[u8]) -> Result<Vec<u8>, Problem> {
        let mut value = Vec::new();
        for mut rest in parts.iter().map(Vec::as_slice) {
            while let Some(at) = find(rest, mark) {
                value.extend_from_slice(&rest[..at]);
                rest = &rest[at + mark.len()..];
                match self {
                    Self::MySql => mysql(&mut rest, &mut value),
                    Self::Extended => extended(&mut rest, &mut value)?,
                    Self::Unicode if take(&mut rest, mark) => value.extend_from_slice(mark),
                    Self::Unicode => push(&mut value, character(&mut rest, mark, unicode)?),
                    Self::LineJoin
                        if [&b"\r\n"[..], b"\r", b"\n"].iter().any(|end| take(&mut rest, end)) => {}
                    Self::LineJoin => value.push(b'\\'),
                }
            }
            value.extend_from_slice(rest);
        }
        Ok(value)
    }
}

fn mysql(rest: &mut &[u8], value: &mut Vec<u8>) {
    match take_byte(rest) {
        Some(b'0') => value.push(0),
        Some(b'Z') => value.push(0x1A),
        // MySQL keeps the backslash before a wildcard, so that `LIKE` can see it.
        Some(wildcard @ (b'%' | b'_')) => value.extend([b'\\', wildcard]),
        other => value.extend(other.map(control)),
    }
}

fn extended(rest: &mut &[u8], value: &mut Vec<u8>) -> Result<(), Problem> {
    let code = |rest: &mut &[u8]| match take_byte(rest) {
        Some(b'u') => take_hex(rest, 4),
        Some(b'U') => take_hex(rest, 8),
        _ => Err(Problem::NoCharacter),
    };
    if matches!(rest, [b'u' | b'U', ..]) {
        push(value, character(rest, b"\\", code)?);
    } else if let Some(byte) = take_digits(rest, 8, 3) {
        // PostgreSQL too keeps the low bits of `\777`.
        value.push(byte as u8);
    } else {
        match take_byte(rest) {
            Some(b'x') => value.push(take_digits(rest, 16, 2).map_or(b'x', |byte| byte as u8)),
            Some(b'f') => value.push(0x0C),
            Some(b'v') => value.push(0x0B),
            other => value.extend(other.map(control)),
        }
    }
    Ok(())
}

fn unicode(rest: &mut &[u8]) -> Result<u32, Problem> {
    let len = if take(rest, b"+") { 6 } else { 4 };
    take_hex(rest, len)
}

/// The character of one Unicode escape, or of two that are a surrogate pair.
fn character(
    rest: &mut &[u8],
    mark: &[u8],
    code: impl Fn(&mut &[u8]) -> Result<u32, Problem>,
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
fn control(letter: u8) -> u8 {
    match letter {
        b'b' => 0x08,
        b'n' => b'\n',
        b'r' => b'\r',
        b't' => b'\t',
        other => other,
    }
}

fn push(value: &mut Vec<u8>, character: char) {
    value.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
}

fn take(rest: &mut &[u8], prefix: &[u8]) -> bool {
    rest.strip_prefix(prefix).map(|after| *rest = after).is_some()
}

fn take_byte(rest: &mut &[u8]) -> Option<u8> {
    let (&byte, after) = rest.split_first()?;
    *rest = after;
    Some(byte)
}

/// Takes up to `max_len` digits, and returns their value. It returns `None` if there is no digit.
fn take_digits(rest: &mut &[u8], radix: u32, max_len: usize) -> Option<u32> {
    let digits = rest.iter().take(max_len).map_while(|&byte| char::from(byte).to_digit(radix));
    *rest = &rest[digits.clone().count()..];
    digits.reduce(|number, digit| number * radix + digit)
}

fn take_hex(rest: &mut &[u8], len: usize) -> Result<u32, Problem> {
    let before = rest.len();
    match take_digits(rest, 16, len) {
        Some(number) if before - rest.len() == len => Ok(number),
        _ => Err(Problem::TooFewDigits),
    }
}
