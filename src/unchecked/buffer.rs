//! Text that grows at its end and shrinks at its front. Input is written into it, and checked in place.

use alloc::vec::Vec;

use super::starts_char;

/// Its bytes are the text, then what has arrived but is not text, then spare room.
pub struct Buffer {
    is_utf8: bool,
    bytes: Vec<u8>,
    /// If `is_utf8`, the bytes up to here are always UTF-8.
    text_len: usize,
    received_len: usize,
    /// While the text is padded, the byte that the padding has replaced.
    displaced: Option<u8>,
}

/// Bytes that no later ones could make UTF-8.
pub(crate) struct NotUtf8;

impl Buffer {
    pub(crate) const fn new(is_utf8: bool) -> Self {
        Self { is_utf8, bytes: Vec::new(), text_len: 0, received_len: 0, displaced: None }
    }

    #[inline(always)]
    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.text_len]
    }

    /// The text, or nothing if it is not checked.
    #[inline(always)]
    pub(crate) fn as_str(&self) -> &str {
        // SAFETY: `receive` has checked these bytes, `spare` lends out only later ones,
        // `drop_front` removes only whole characters, and padding is one.
        if self.is_utf8 { unsafe { core::str::from_utf8_unchecked(self.as_bytes()) } } else { "" }
    }

    /// Adds a NUL to the text. Any other change takes it off first.
    pub(crate) fn pad(&mut self) {
        self.unpad();
        self.bytes.resize(self.bytes.len().max(self.text_len + 1), 0);
        self.displaced = Some(core::mem::take(&mut self.bytes[self.text_len]));
        self.text_len += 1;
    }

    pub(crate) fn unpad(&mut self) {
        if let Some(byte) = self.displaced.take() {
            self.text_len -= 1;
            self.bytes[self.text_len] = byte;
        }
    }

    /// The length of the text, and of a character whose end has not arrived.
    pub(crate) fn received_len(&self) -> usize {
        self.received_len
    }

    /// Room for the next `len` bytes.
    pub(crate) fn spare(&mut self, len: usize) -> &mut [u8] {
        self.unpad();
        let end = self.received_len + len;
        self.bytes.resize(end.max(self.bytes.len()), 0);
        &mut self.bytes[self.received_len..end]
    }

    /// Takes in the first `len` bytes of the spare room. The text grows as far as they are valid.
    pub(crate) fn receive(&mut self, len: usize) -> Result<(), NotUtf8> {
        self.unpad();
        self.received_len =
            self.received_len.checked_add(len).expect("no more is received than fits in memory");
        let unchecked = &self.bytes[self.text_len..self.received_len];
        let error = self.is_utf8.then(|| core::str::from_utf8(unchecked).err()).flatten();
        self.text_len += error.map_or(unchecked.len(), |error| error.valid_up_to());
        error.and_then(|error| error.error_len()).map_or(Ok(()), |_| Err(NotUtf8))
    }

    /// Takes the last `count` bytes out of a text that is not checked, until the next `receive`.
    pub(crate) fn hold_back(&mut self, count: usize) {
        self.unpad();
        assert!(!self.is_utf8 && count <= self.text_len);
        self.text_len -= count;
    }

    /// Removes the first `count` bytes, which end on a boundary.
    pub(crate) fn drop_front(&mut self, count: usize) {
        self.unpad();
        assert!(self.as_bytes()[count..].first().is_none_or(|&b| !self.is_utf8 || starts_char(b)));
        self.bytes.copy_within(count..self.received_len, 0);
        self.text_len -= count;
        self.received_len -= count;
    }
}
