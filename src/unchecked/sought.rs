//! One byte of a needle, as the vector scans look for it.

/// The bit by which an ASCII letter in lower case differs from its capital.
pub(crate) const CASE_BIT: u8 = 0x20;

/// A byte of a needle, and the text in which it is sought. That text starts at the byte's index in the needle,
/// so that an index into it is the offset of a candidate.
#[derive(Clone, Copy)]
pub(crate) struct Sought<'t> {
    pub(crate) text: &'t [u8],
    /// A letter is in lower case, if its case is ignored.
    pub(crate) byte: u8,
    /// The bit that is set in each byte of the text before it is compared.
    pub(crate) ignored_bit: u8,
}

impl<'t> Sought<'t> {
    #[inline(always)]
    pub(crate) fn new(text: &'t [u8], byte: u8, ignores_case: bool) -> Self {
        let ignored_bit = if ignores_case && byte.is_ascii_lowercase() { CASE_BIT } else { 0 };
        Self { text, byte, ignored_bit }
    }

    #[inline(always)]
    pub(crate) fn is_at(self, at: usize) -> bool {
        self.text[at] | self.ignored_bit == self.byte
    }

    /// The same byte, in the text from `at` on.
    #[cfg(lanes)]
    #[inline(always)]
    pub(crate) fn from(self, at: usize) -> Self {
        Self { text: &self.text[at..], ..self }
    }
}
