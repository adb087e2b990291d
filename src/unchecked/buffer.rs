//! What a stream keeps its window in. Input is written straight into it, and checked in place.

use alloc::vec::Vec;
use core::marker::PhantomData;

use crate::source::Text;

/// A growing `S`. Its bytes are the text, then what has arrived but is not text, then spare room.
pub struct Buffer<S: ?Sized> {
    bytes: Vec<u8>,
    /// For `str`, the bytes up to here are always UTF-8.
    text_len: usize,
    received_len: usize,
    /// While the text is padded, the byte that the padding has replaced.
    displaced: Option<u8>,
    text: PhantomData<fn(&S)>,
}

/// Bytes that no later ones could make UTF-8.
pub(crate) struct NotUtf8;

impl<S: Text + ?Sized> Buffer<S> {
    pub(crate) const fn new() -> Self {
        Self { bytes: Vec::new(), text_len: 0, received_len: 0, displaced: None, text: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.text_len]
    }

    /// Adds a NUL to the text. Nothing else may change until it is taken off.
    pub(super) fn pad(&mut self) {
        self.bytes.resize(self.bytes.len().max(self.text_len + 1), 0);
        self.displaced = Some(core::mem::take(&mut self.bytes[self.text_len]));
        self.text_len += 1;
    }

    pub(super) fn unpad(&mut self) {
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
        let end = self.received_len + len;
        self.bytes.resize(end.max(self.bytes.len()), 0);
        &mut self.bytes[self.received_len..end]
    }

    /// Takes in the first `len` bytes of the spare room. The text grows as far as they are valid.
    pub(crate) fn receive(&mut self, len: usize) -> Result<(), NotUtf8> {
        self.received_len =
            self.received_len.checked_add(len).expect("no more is received than fits in memory");
        let unchecked = &self.bytes[self.text_len..self.received_len];
        let error = S::IS_UTF8.then(|| core::str::from_utf8(unchecked).err()).flatten();
        self.text_len += error.map_or(unchecked.len(), |error| error.valid_up_to());
        error.and_then(|error| error.error_len()).map_or(Ok(()), |_| Err(NotUtf8))
    }

    /// Removes the first `count` bytes, which end on a boundary.
    pub(crate) fn drop_front(&mut self, count: usize) {
        assert!(self.as_bytes()[count..].first().is_none_or(|&byte| S::starts_unit(byte)));
        self.bytes.copy_within(count..self.received_len, 0);
        self.text_len -= count;
        self.received_len -= count;
    }
}

impl Buffer<str> {
    #[inline(always)]
    pub(crate) fn as_str(&self) -> &str {
        // SAFETY: `receive` has checked these bytes, `spare` lends out only later ones,
        // `drop_front` removes only whole characters, and padding is one.
        unsafe { core::str::from_utf8_unchecked(self.as_bytes()) }
    }
}
