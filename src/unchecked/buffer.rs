//! A stream's buffer: text that grows at its end and shrinks at its front.
//!
//! Input is written straight into the buffer and validated there, once. After that the text can be viewed as
//! a `str` at no cost. A chunk may end inside a character, whose bytes then wait outside the text:
//!
//! ```text
//! bytes    a  b  E2 82 .  .  .      the first two bytes of `€` have arrived
//!                ^     ^
//!         text_len     received_len
//! ```

use alloc::vec::Vec;

use super::starts_char;

/// Holds the text, then any bytes that have arrived but are not yet text, and then spare room.
pub struct Buffer {
    is_utf8: bool,
    bytes: Vec<u8>,
    /// The invariant on which `as_str` relies: if `is_utf8`, then `bytes[..text_len]` is valid UTF-8.
    text_len: usize,
    received_len: usize,
    /// While the text is padded, the byte that the padding has replaced.
    displaced: Option<u8>,
}

/// The error for bytes that are invalid UTF-8, whatever follows them.
pub(crate) struct NotUtf8;

impl Buffer {
    pub(crate) const fn new(is_utf8: bool) -> Self {
        Self { is_utf8, bytes: Vec::new(), text_len: 0, received_len: 0, displaced: None }
    }

    #[inline(always)]
    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.text_len]
    }

    /// The text, or an empty string if this is a buffer of raw bytes.
    #[inline(always)]
    pub(crate) fn as_str(&self) -> &str {
        // SAFETY: every method keeps `bytes[..text_len]` valid UTF-8 if `is_utf8` is set. `receive` adds only
        // bytes that it has validated, and `spare` lends out only bytes after the text. `drop_front` removes
        // only whole characters, and `hold_back` refuses a UTF-8 buffer. `pad` and `unpad` add and remove a
        // NUL, which is a whole character.
        if self.is_utf8 { unsafe { core::str::from_utf8_unchecked(self.as_bytes()) } } else { "" }
    }

    /// Appends a NUL to the text, so that the end of a chunk does not look like the end of the input. Every
    /// other change to the buffer removes the NUL first.
    pub(crate) fn pad(&mut self) {
        self.unpad();
        self.bytes.resize(self.bytes.len().max(self.text_len + 1), 0);
        self.displaced = Some(core::mem::take(&mut self.bytes[self.text_len]));
        self.text_len += 1;
    }

    /// Removes the padding, if there is any, and restores the byte that it covered.
    pub(crate) fn unpad(&mut self) {
        if let Some(byte) = self.displaced.take() {
            self.text_len -= 1;
            self.bytes[self.text_len] = byte;
        }
    }

    /// How many bytes the buffer holds, including those of a character whose end has not arrived.
    pub(crate) fn received_len(&self) -> usize {
        self.received_len
    }

    /// Lends room for the next `len` bytes of input. `receive` then says how many of them were filled.
    pub(crate) fn spare(&mut self, len: usize) -> &mut [u8] {
        self.unpad();
        let end = self.received_len + len;
        self.bytes.resize(end.max(self.bytes.len()), 0);
        &mut self.bytes[self.received_len..end]
    }

    /// Accepts the first `len` bytes of the spare room as input. The text grows as far as they are valid. An
    /// incomplete character at their end is no error, and waits for the next call.
    pub(crate) fn receive(&mut self, len: usize) -> Result<(), NotUtf8> {
        self.unpad();
        self.received_len =
            self.received_len.checked_add(len).expect("no more is received than fits in memory");
        let unchecked = &self.bytes[self.text_len..self.received_len];
        let error = if self.is_utf8 { core::str::from_utf8(unchecked).err() } else { None };
        self.text_len += error.map_or(unchecked.len(), |error| error.valid_up_to());
        match error {
            Some(error) if error.error_len().is_some() => Err(NotUtf8),
            _ => Ok(()),
        }
    }

    /// Hides the last `count` bytes of the text until the next `receive`. Only a buffer of raw bytes allows
    /// it.
    pub(crate) fn hold_back(&mut self, count: usize) {
        self.unpad();
        assert!(!self.is_utf8 && count <= self.text_len);
        self.text_len -= count;
    }

    /// Removes the first `count` bytes of the text. It panics if that would split a character.
    pub(crate) fn drop_front(&mut self, count: usize) {
        self.unpad();
        let first_kept = self.as_bytes()[count..].first();
        assert!(first_kept.is_none_or(|&byte| !self.is_utf8 || starts_char(byte)));
        self.bytes.copy_within(count..self.received_len, 0);
        self.text_len -= count;
        self.received_len -= count;
    }
}
