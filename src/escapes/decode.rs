//! Replaces the escapes in a text by what they stand for.
//!
//! The decoders hand their output to a closure piece by piece, so they need no allocator. They stop at the
//! first bad escape, with an error whose span is that escape's range in the text.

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
const NOT_IN_BYTES: &str = "a Unicode escape cannot stand in a byte string";

/// The value of one escape, before it is combined with others into a surrogate pair or a UTF-8 sequence.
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
    /// Replaces each escape in `text` by what it stands for. The result borrows `text` if that has no escape.
    ///
    /// ```
    /// use lexgen::escapes::{JSON, RUST};
    ///
    /// assert_eq!(JSON.unescape(r"caf\u00e9\n").unwrap(), "café\n");
    /// assert_eq!(JSON.unescape(r"a\qb").unwrap_err().span(), 1..3);
    ///
    /// // This escape is a byte but no character.
    /// assert!(RUST.unescape(r"\xFF").is_err());
    /// assert_eq!(*RUST.unescape_bytes(br"\xFF").unwrap(), [0xFF]);
    /// ```
    ///
    /// # Errors
    ///
    /// Fails at the first bad escape. The error's span is that escape's range in `text`.
    #[inline]
    pub fn unescape<'t>(&self, text: &'t str) -> Result<Cow<'t, str>, Error> {
        let Some((first, _)) = self.find(text.as_bytes(), 0) else { return Ok(text.into()) };
        let mut value = String::with_capacity(text.len());
        value.push_str(&text[..first]);
        let decoded = self.decode_text(&text[first..], |piece| value.push_str(piece));
        decoded.map(|()| value.into()).map_err(|error| error.moved_by(first))
    }

    /// Like [`unescape`](Self::unescape), but for bytes. An escape for a character gives its UTF-8,
    /// except in [`RUST`](super::RUST).
    ///
    /// # Errors
    ///
    /// Fails at the first bad escape. The error's span is that escape's range in `text`.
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
    /// Decodes `text`, and passes each piece of the result to `take`.
    pub(crate) fn decode_text(&self, text: &str, mut take: impl FnMut(&str)) -> Result<(), Error> {
        let mut at = 0;
        while let Some((start, escape)) = self.find(text.as_bytes(), at) {
            take(&text[at..start]);
            let (value, end) = escape.read(text.as_bytes(), start)?;
            at = end;
            match value {
                Value::Text(meant) => take(meant),
                Value::Code(unit, code) => {
                    let character = self.character(unit, code, text.as_bytes(), &mut at);
                    let character = character.ok_or(bad(start..at, NO_CHARACTER))?;
                    take(character.encode_utf8(&mut [0; 4]));
                }
            }
        }
        take(&text[at..]);
        Ok(())
    }

    /// Like `decode_text`, but for bytes.
    pub(crate) fn decode_bytes(
        &self,
        text: &[u8],
        mut take: impl FnMut(&[u8]),
    ) -> Result<(), Error> {
        let mut at = 0;
        while let Some((start, escape)) = self.find(text, at) {
            take(&text[at..start]);
            let (value, end) = escape.read(text, start)?;
            at = end;
            match value {
                Value::Text(meant) => take(meant.as_bytes()),
                Value::Code(Unit::Byte | Unit::AsciiOrByte, code) => {
                    take(&[code.try_into().map_err(|_| bad(start..at, NO_BYTE))?]);
                }
                Value::Code(Unit::CharacterOfText, _) => return Err(bad(start..at, NOT_IN_BYTES)),
                Value::Code(unit, code) => {
                    let character = self.character(unit, code, text, &mut at);
                    let character = character.ok_or(bad(start..at, NO_CHARACTER))?;
                    take(character.encode_utf8(&mut [0; 4]).as_bytes());
                }
            }
        }
        take(&text[at..]);
        Ok(())
    }

    /// The offset of the first escape from `at` on, and its entry in the table.
    #[inline]
    fn find(&self, text: &[u8], mut at: usize) -> Option<(usize, &Escape)> {
        loop {
            at += self.starts.map_or(0, |starts| count_others(&text[at..], starts));
            if at == text.len() {
                return None;
            }
            match self.opened_at(text, at) {
                Some(escape) => return Some((at, escape)),
                None => at += 1,
            }
        }
    }

    /// The first entry in the table whose opening stands at offset `at`.
    fn opened_at(&self, text: &[u8], at: usize) -> Option<&Escape> {
        // An opening has only a few bytes, so a loop is quicker than a call to `memcmp`.
        let opens = |escape: &&Escape| {
            let opening = escape.opening.as_bytes();
            let rest = &text[at..];
            opening.len() <= rest.len() && opening.iter().zip(rest).all(|(a, b)| a == b)
        };
        self.escapes.iter().find(opens)
    }

    /// The character that a numeric escape stands for, if any. `end` is the end of that escape.
    ///
    /// A high surrogate or a UTF-8 lead byte needs the escapes that follow it too. If they complete the
    /// character, `end` moves past them.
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
                let low_surrogate = next()?.try_into().ok()?;
                char::decode_utf16([code as u16, low_surrogate]).next()?.ok()
            }
            (Unit::Byte, 0xC0..0xF8) => {
                let mut bytes = [code as u8; 4];
                let len = (code as u8).leading_ones() as usize;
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
    /// Reads this escape, whose opening stands at `start`. Returns its value and its end.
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
            Meaning::Refused(message) => return Err(bad(start..after_opening, message)),
            Meaning::Text(meant) => (Value::Text(meant), past_ignored(after_opening)),
            Meaning::Code { unit, radix, fewest, most } => {
                let digit_at = |at: usize| char::from(*text.get(at)?).to_digit(radix);
                let mut code = 0_u32;
                let mut digits = 0;
                let mut at = after_opening;
                while digits < most {
                    let Some(digit) = digit_at(at) else { break };
                    code = code.saturating_mul(radix).saturating_add(digit);
                    digits += 1;
                    at = past_ignored(at + 1);
                }
                match digits {
                    // C's octal escape opens with a bare backslash. If no digit follows such an opening, the
                    // text is an unknown escape and not a malformed number.
                    0 if fewest > 0 && self.opening.len() == 1 => return Err(unknown()),
                    _ if digits < fewest => return Err(bad(start..at, MALFORMED)),
                    _ => (Value::Code(unit, code), at),
                }
            }
        };
        if !text[end..].starts_with(self.closing.as_bytes()) {
            return Err(bad(start..end, MALFORMED));
        }
        Ok((value, end + self.closing.len()))
    }
}
