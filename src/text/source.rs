//! The two kinds of input, `str` and `[u8]`, behind one trait.
//!
//! A *boundary* is an offset at which a unit starts, or the end of the text. In a `[u8]` every offset is one.
//! Slicing at any other offset gives `None` or an empty text, and never panics.

use core::ops::Range;

#[cfg(feature = "alloc")]
use crate::unchecked::buffer::Buffer;
use crate::unchecked::{inner_substring, starts_char};

/// U+FEFF, which some editors put at the start of a file.
pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// What a lexer reads: `str`, or `[u8]` if the lexer has the option `utf8 = false`.
///
/// ```
/// use lexgen::{Lex, Lexer};
///
/// lexgen::lexer! {
///     #[lexer(utf8 = false)]
///     enum Packet;
///     b"\xFF\xD8" => Magic;
///     b'\0'+ => Padding;
/// }
///
/// fn count<'s, T: Lex<'s, Extras = ()>>(source: &'s T::Source) -> usize {
///     Lexer::<T>::new(source).count()
/// }
///
/// assert_eq!(count::<Packet>(b"\xFF\xD8\0\0"), 2);
/// ```
pub trait Source: Text {}

impl Source for str {}
impl Source for [u8] {}

/// The methods of [`Source`]. They are in a hidden supertrait, so that they are no part of the public API.
pub trait Text: 'static {
    /// Whether a unit is a UTF-8 character, not a byte.
    const IS_UTF8: bool;
    /// The input with nothing in it.
    const EMPTY: &'static Self;

    /// The text in a stream's buffer.
    #[cfg(feature = "alloc")]
    fn of(buffer: &Buffer) -> &Self;

    /// The text as bytes.
    fn raw(&self) -> &[u8];

    /// The fast path of `part`. It may return `None` for a valid range that reaches the end of the text.
    fn inner_part(&self, range: Range<usize>) -> Option<&Self>;

    /// The text in a range, if it lies on boundaries.
    fn try_part(&self, range: Range<usize>) -> Option<&Self>;

    /// The slow path of `part`, which is kept out of the caller's code.
    fn part_aside(&self, range: Range<usize>) -> &Self;

    /// The text in a range, which is empty if the range does not lie on boundaries.
    #[inline(always)]
    fn part(&self, Range { start, end }: Range<usize>) -> &Self {
        match self.inner_part(start..end) {
            Some(part) => part,
            None => self.part_aside(start..end),
        }
    }

    /// The text from `start` to the end. It is empty if `start` is not a boundary.
    fn rest(&self, start: usize) -> &Self;

    /// The text as a `str`, if it is valid UTF-8.
    fn as_text(&self) -> Option<&str>;

    /// Whether a unit starts with this byte.
    #[inline(always)]
    fn starts_unit(byte: u8) -> bool {
        !Self::IS_UTF8 || starts_char(byte)
    }

    /// The first boundary from `offset` on, or the end.
    #[inline]
    fn boundary_from(&self, mut offset: usize) -> usize {
        let bytes = self.raw();
        while bytes.get(offset).is_some_and(|&byte| !Self::starts_unit(byte)) {
            offset += 1;
        }
        offset.min(bytes.len())
    }

    /// Where the unit before `offset` starts.
    #[inline]
    fn boundary_before(&self, offset: usize) -> Option<usize> {
        self.raw().get(..offset)?.iter().rposition(|&byte| Self::starts_unit(byte))
    }
}

impl Text for str {
    const IS_UTF8: bool = true;
    const EMPTY: &'static Self = "";

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn of(buffer: &Buffer) -> &Self {
        buffer.as_str()
    }

    #[inline(always)]
    fn raw(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn inner_part(&self, range: Range<usize>) -> Option<&Self> {
        inner_substring(self, range)
    }

    #[inline(always)]
    fn try_part(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }

    #[cold]
    #[inline(never)]
    fn part_aside(&self, range: Range<usize>) -> &Self {
        self.get(range).unwrap_or_default()
    }

    #[inline(always)]
    fn rest(&self, start: usize) -> &Self {
        self.get(start..).unwrap_or_default()
    }

    #[inline]
    fn as_text(&self) -> Option<&str> {
        Some(self)
    }
}

impl Text for [u8] {
    const IS_UTF8: bool = false;
    const EMPTY: &'static Self = &[];

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn of(buffer: &Buffer) -> &Self {
        buffer.as_bytes()
    }

    #[inline(always)]
    fn raw(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn inner_part(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }

    #[inline(always)]
    fn try_part(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }

    #[cold]
    fn part_aside(&self, range: Range<usize>) -> &Self {
        self.get(range).unwrap_or_default()
    }

    #[inline(always)]
    fn rest(&self, start: usize) -> &Self {
        self.get(start..).unwrap_or_default()
    }

    #[inline]
    fn as_text(&self) -> Option<&str> {
        core::str::from_utf8(self).ok()
    }
}
