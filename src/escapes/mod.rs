//! Tables for the `unescape` option: three common ones, and the means to write your own.
//!
//! ```
//! use lexgen::escapes::{Escape, Escapes};
//!
//! const MINE: Escapes = Escapes::new(&[
//!     Escape::text("''", "'"),
//!     Escape::text("&amp;", "&"),
//!     Escape::character("&#x", 16, 1..=6).closed_by(";"),
//!     Escape::invalid("&"),
//! ]);
//!
//! assert_eq!(MINE.unescape("it''s &#x3C0;").unwrap(), "it's π");
//! assert_eq!(MINE.unescape("a &b").unwrap_err().span(), 2..4);
//! ```

mod decode;
mod languages;

use core::ops::RangeInclusive;

pub use languages::{C, JSON, RUST};

/// The escapes of a language. At each place in a text, the first whose opening stands there applies.
#[derive(Clone, Copy, Debug)]
pub struct Escapes {
    escapes: &'static [Escape],
    /// The byte that they all start with, if there is one.
    common_start: Option<u8>,
}

/// One entry in a table of [`Escapes`].
#[derive(Clone, Copy, Debug)]
pub struct Escape {
    opening: &'static str,
    meaning: Meaning,
    closing: &'static str,
    ignored: &'static str,
}

#[derive(Clone, Copy, Debug)]
enum Meaning {
    Text(&'static str),
    Code { unit: Unit, radix: u32, fewest: usize, most: usize },
    Invalid,
}

/// What a code stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Unit {
    Character,
    Utf16,
    Byte,
    AsciiOrByte,
}

impl Escapes {
    /// A table of these escapes. Text that none of them opens stands for itself.
    #[must_use]
    pub const fn new(escapes: &'static [Escape]) -> Self {
        let (mut common_start, mut index) = (None, 0);
        while index < escapes.len() {
            let start = escapes[index].opening.as_bytes()[0];
            common_start = match common_start {
                Some(common) if common == start => Some(start),
                _ if index == 0 => Some(start),
                _ => None,
            };
            index += 1;
        }
        Self { escapes, common_start }
    }
}

impl Escape {
    const fn new(opening: &'static str, meaning: Meaning) -> Self {
        assert!(!opening.is_empty(), "an escape must open with some text");
        Self { opening, meaning, closing: "", ignored: "" }
    }

    const fn code(
        opening: &'static str,
        unit: Unit,
        radix: u32,
        digits: RangeInclusive<usize>,
    ) -> Self {
        assert!(2 <= radix && radix <= 36, "a radix must be from 2 to 36");
        Self::new(
            opening,
            Meaning::Code { unit, radix, fewest: *digits.start(), most: *digits.end() },
        )
    }

    /// `written` stands for `meant`, which may be empty.
    ///
    /// # Panics
    ///
    /// Each constructor does if the opening is empty, or the radix is not from 2 to 36. In a `const`
    /// that is a compile error.
    #[must_use]
    pub const fn text(written: &'static str, meant: &'static str) -> Self {
        Self::new(written, Meaning::Text(meant))
    }

    /// `opening` and the character after it are an error. It comes after the escapes that start so.
    #[must_use]
    pub const fn invalid(opening: &'static str) -> Self {
        Self::new(opening, Meaning::Invalid)
    }

    /// `opening` and so many digits stand for the character of that code.
    #[must_use]
    pub const fn character(
        opening: &'static str,
        radix: u32,
        digits: RangeInclusive<usize>,
    ) -> Self {
        Self::code(opening, Unit::Character, radix, digits)
    }

    /// The same, but a high and a low surrogate in a row make one character.
    #[must_use]
    pub const fn utf16(opening: &'static str, radix: u32, digits: RangeInclusive<usize>) -> Self {
        Self::code(opening, Unit::Utf16, radix, digits)
    }

    /// The same for a byte. In text, such bytes in a row must be UTF-8.
    #[must_use]
    pub const fn byte(opening: &'static str, radix: u32, digits: RangeInclusive<usize>) -> Self {
        Self::code(opening, Unit::Byte, radix, digits)
    }

    /// The same for a byte that in text must be ASCII.
    #[must_use]
    pub const fn ascii_or_byte(
        opening: &'static str,
        radix: u32,
        digits: RangeInclusive<usize>,
    ) -> Self {
        Self::code(opening, Unit::AsciiOrByte, radix, digits)
    }

    /// The same escape, which must end with this text.
    #[must_use]
    pub const fn closed_by(mut self, closing: &'static str) -> Self {
        self.closing = closing;
        self
    }

    /// The same escape, which also takes any of these ASCII characters after each digit, or after its text.
    #[must_use]
    pub const fn ignoring(mut self, characters: &'static str) -> Self {
        assert!(characters.is_ascii(), "only ASCII characters can be ignored");
        self.ignored = characters;
        self
    }
}
