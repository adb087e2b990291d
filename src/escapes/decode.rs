//! Applies a table of escapes to a text.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, string::String, vec::Vec};
use core::ops::Range;

use super::{Escape, Escapes, Meaning, Unit};
use crate::error::{Error, ErrorKind};
use crate::scan::count_others;
use crate::unchecked::starts_char;

const UNKNOWN: &str = "unknown escape";
const MALFORMED: &str = "malformed escape";
const NO_CHARACTER: &str = "this escape stands for no character";
const NO_BYTE: &str = "this escape is too large for a byte";

/// What one escape says, before any pairing.
#[derive(Clone, Copy)]
enum Value {
    Text(&'static str),
    Code(Unit, u32),
}

fn bad(span: Range<usize>, message: &'static str) -> Error {
    Error::new(ErrorKind::BadValue).with_span(span).with_message(message)
}

#[cfg(feature = "alloc")]
impl Escapes {
    /// What `text` stands for. It is borrowed if it has no escape.
    ///
    /// # Errors
    ///
    /// At the first bad escape, with its span in `text`.
    #[inline]
    pub fn unescape<'t>(&self, text: &'t str) -> Result<Cow<'t, str>, Error> {
        let Some((first, _)) = self.find(text.as_bytes(), 0) else { return Ok(text.into()) };
        let mut value = String::with_capacity(text.len());
        value.push_str(&text[..first]);
        let decoded = self.decode_text(&text[first..], |piece| value.push_str(piece));
        decoded.map(|()| value.into()).map_err(|error| error.moved_by(first))
    }

    /// The same for bytes. A character becomes its UTF-8.
    ///
    /// # Errors
    ///
    /// At the first bad escape, with its span in `text`.
    #[inline]
    pub fn unescape_bytes<'t>(&self, text: &'t [u8]) -> Result<Cow<'t, [u8]>, Error> {
        let Some((first, _)) = self.find(text, 0) else { return Ok(text.into()) };
        let mut value = Vec::with_capacity(text.len());
        value.extend_from_slice(&text[..first]);
        let decoded = self.decode_bytes(&text[first..], |piece| value.extend_from_slice(piece));
        decoded.map(|()| value.into()).map_err(|error| error.moved_by(first))
    }
}

impl Escapes {
    /// Hands over what `text` stands for, piece by piece.
    pub(crate) fn decode_text(&self, text: &str, mut take: impl FnMut(&str)) -> Result<(), Error> {
        let mut at = 0;
        while let Some((start, escape)) = self.find(text.as_bytes(), at) {
            take(&text[at..start]);
            let value;
            (value, at) = escape.read(text.as_bytes(), start)?;
            match value {
                Value::Text(meant) => take(meant),
                Value::Code(unit, code) => {
                    let character = self.character(unit, code, text.as_bytes(), &mut at);
                    take(character.ok_or(bad(start..at, NO_CHARACTER))?.encode_utf8(&mut [0; 4]));
                }
            }
        }
        take(&text[at..]);
        Ok(())
    }

    /// The same for bytes.
    pub(crate) fn decode_bytes(
        &self,
        text: &[u8],
        mut take: impl FnMut(&[u8]),
    ) -> Result<(), Error> {
        let mut at = 0;
        while let Some((start, escape)) = self.find(text, at) {
            take(&text[at..start]);
            let value;
            (value, at) = escape.read(text, start)?;
            match value {
                Value::Text(meant) => take(meant.as_bytes()),
                Value::Code(Unit::Byte | Unit::AsciiOrByte, code) => {
                    take(&[code.try_into().map_err(|_| bad(start..at, NO_BYTE))?]);
                }
                Value::Code(unit, code) => {
                    let character = self.character(unit, code, text, &mut at);
                    take(
                        character
                            .ok_or(bad(start..at, NO_CHARACTER))?
                            .encode_utf8(&mut [0; 4])
                            .as_bytes(),
                    );
                }
            }
        }
        take(&text[at..]);
        Ok(())
    }

    /// The first escape from `at` on, and where it starts.
    #[inline]
    fn find(&self, text: &[u8], mut at: usize) -> Option<(usize, &Escape)> {
        loop {
            at += self.common_start.map_or(0, |start| count_others(&text[at..], start, false));
            if at == text.len() {
                return None;
            }
            match self.opened_at(text, at) {
                Some(escape) => return Some((at, escape)),
                None => at += 1,
            }
        }
    }

    fn opened_at(&self, text: &[u8], at: usize) -> Option<&Escape> {
        // Openings are a few bytes, which is too few to be worth a call of `memcmp`.
        let opens = |escape: &&Escape| {
            let (opening, rest) = (escape.opening.as_bytes(), &text[at..]);
            opening.len() <= rest.len() && opening.iter().zip(rest).all(|(a, b)| a == b)
        };
        self.escapes.iter().find(opens)
    }

    /// The character that a code starts. If that takes more escapes, `end` moves past them.
    fn character(&self, unit: Unit, code: u32, text: &[u8], end: &mut usize) -> Option<char> {
        let mut at = *end;
        let mut next = || match self.opened_at(text, at)?.read(text, at).ok()? {
            (Value::Code(next_unit, code), after) if next_unit == unit => {
                at = after;
                Some(code)
            }
            _ => None,
        };
        let character = match (unit, code) {
            (Unit::Utf16, 0xD800..0xDC00) => {
                char::decode_utf16([code as u16, next()?.try_into().ok()?]).next()?.ok()
            }
            (Unit::Byte, 0xC0..0xF8) => {
                let (mut bytes, len) = ([code as u8; 4], (code as u8).leading_ones() as usize);
                for byte in &mut bytes[1..len] {
                    *byte = next()?.try_into().ok()?;
                }
                core::str::from_utf8(&bytes[..len]).ok()?.chars().next()
            }
            (Unit::Byte | Unit::AsciiOrByte, 0x80..) => None,
            _ => char::from_u32(code),
        }?;
        *end = at;
        Some(character)
    }
}

impl Escape {
    /// What it says at `start`, where it opens, and where it ends.
    fn read(&self, text: &[u8], start: usize) -> Result<(Value, usize), Error> {
        let after_opening = start + self.opening.len();
        let count = |from: usize, test: &dyn Fn(u8) -> bool| {
            text[from..].iter().take_while(|&&byte| test(byte)).count()
        };
        let past_ignored = |at| at + count(at, &|byte| self.ignored.as_bytes().contains(&byte));
        let unknown = || {
            let end = text.len().min(after_opening + 1);
            bad(start..end + count(end, &|byte| !starts_char(byte)), UNKNOWN)
        };
        let (value, end) = match self.meaning {
            Meaning::Invalid => return Err(unknown()),
            Meaning::Text(meant) => (Value::Text(meant), past_ignored(after_opening)),
            Meaning::Code { unit, radix, fewest, most } => {
                let (mut code, mut digits, mut at) = (0_u32, 0, after_opening);
                while let Some(digit) = text
                    .get(at)
                    .and_then(|&byte| char::from(byte).to_digit(radix))
                    .filter(|_| digits < most)
                {
                    code = code.saturating_mul(radix).saturating_add(digit);
                    (digits, at) = (digits + 1, past_ignored(at + 1));
                }
                match digits {
                    // With no letter of its own, as C's octal has none, it was not meant as this escape.
                    0 if fewest > 0 && self.opening.len() == 1 => return Err(unknown()),
                    _ if digits < fewest => return Err(bad(start..at, MALFORMED)),
                    _ => (Value::Code(unit, code), at),
                }
            }
        };
        match text[end..].starts_with(self.closing.as_bytes()) {
            true => Ok((value, end + self.closing.len())),
            false => Err(bad(start..end, MALFORMED)),
        }
    }
}
