//! The text that ends a statement for the mysql client.

use crate::bytes::floor_char_boundary;

/// The mysql client cuts a longer delimiter down to this many bytes.
const MAX_LEN: usize = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delimiter {
    bytes: [u8; MAX_LEN],
    len: u8,
}

impl Delimiter {
    pub const SEMICOLON: Self = Self { bytes: [b';'; MAX_LEN], len: 1 };

    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.len.into()]
    }

    #[inline]
    pub fn is_custom(&self) -> bool {
        self.len > 1 || self.bytes[0] != b';'
    }

    /// Whether the delimiter starts at this offset. A delimiter that is not UTF-8 must not match a part of a
    /// character, so both its ends must be character boundaries.
    #[inline]
    pub fn is_at(&self, text: &[u8], offset: usize) -> bool {
        let is_boundary = |offset| floor_char_boundary(text, offset) == offset;
        text[offset..].starts_with(self.bytes())
            && is_boundary(offset)
            && is_boundary(offset + self.bytes().len())
    }

    /// Sets the delimiter to the first word of the arguments, or to the text in their first quotes. The mysql
    /// client rejects an empty delimiter, and one that contains a backslash. So do we.
    pub fn set(&mut self, arguments: &[u8]) {
        let word = match arguments.trim_ascii() {
            [quote @ (b'\'' | b'"' | b'`'), rest @ ..] => rest.split(|byte| byte == quote).next(),
            unquoted => unquoted.split(u8::is_ascii_whitespace).next(),
        };
        if let Some(word) = word.filter(|word| !word.is_empty() && !word.contains(&b'\\')) {
            let len = floor_char_boundary(word, word.len().min(MAX_LEN));
            self.bytes[..len].copy_from_slice(&word[..len]);
            self.len = len as u8;
        }
    }
}
