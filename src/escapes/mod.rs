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

/// The escapes of a language. At each offset in a text, the first entry whose opening matches applies.
#[derive(Clone, Copy, Debug)]
pub struct Escapes {
    escapes: &'static [Escape],
    /// The first bytes of the openings, if there are at most two. A vector scan can then skip to the next
    /// escape.
    starts: Option<[u8; 2]>,
}

/// One entry in a table of [`Escapes`].
///
/// ```
/// use lexgen::escapes::{Escape, Escapes};
///
/// const MINE: Escapes = Escapes::new(&[
///     Escape::utf16("%u", 16, 4..=4),
///     Escape::byte("%", 16, 2..=2),
///     Escape::text("\\\n", "").ignoring(" "),
/// ]);
///
/// // Two surrogates make one character, and so do the bytes of its UTF-8.
/// assert_eq!(MINE.unescape("%uD83E%uDD80 %C3%A9").unwrap(), "🦀 é");
/// assert!(MINE.unescape("%C3").is_err());
/// assert_eq!(MINE.unescape("one \\\n    line").unwrap(), "one line");
/// ```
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
    Code {
        unit: Unit,
        radix: u32,
        fewest: usize,
        most: usize,
    },
    /// An error that also covers the next character.
    Invalid,
    /// An error that covers only the opening, with this message.
    Refused(&'static str),
}

/// What the number in a numeric escape stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Unit {
    Character,
    /// A character, which is an error if the result is bytes.
    CharacterOfText,
    Utf16,
    Byte,
    AsciiOrByte,
}

impl Escapes {
    /// A table of these escapes. Text that none of them opens stands for itself.
    #[must_use]
    pub const fn new(escapes: &'static [Escape]) -> Self {
        let mut starts: Option<[u8; 2]> = None;
        let mut index = 0;
        while index < escapes.len() {
            let start = escapes[index].opening.as_bytes()[0];
            starts = match starts {
                None => Some([start, start]),
                Some([one, other]) if start == one || start == other => starts,
                Some([one, other]) if one == other => Some([one, start]),
                Some(_) => return Self { escapes, starts: None },
            };
            index += 1;
        }
        Self { escapes, starts }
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

    /// An escape in which the text `written` stands for `meant`, which may be empty.
    ///
    /// # Panics
    ///
    /// Every constructor panics if the opening is empty, or if the radix is not from 2 to 36. In a `const`
    /// that is a compile error.
    #[must_use]
    pub const fn text(written: &'static str, meant: &'static str) -> Self {
        Self::new(written, Meaning::Text(meant))
    }

    /// Makes `opening` an error, whose span also covers the next character. Put it after the valid escapes
    /// that start with the same text.
    #[must_use]
    pub const fn invalid(opening: &'static str) -> Self {
        Self::new(opening, Meaning::Invalid)
    }

    /// An escape in which `opening` is followed by a code point. `digits` bounds the number of its digits.
    #[must_use]
    pub const fn character(
        opening: &'static str,
        radix: u32,
        digits: RangeInclusive<usize>,
    ) -> Self {
        Self::code(opening, Unit::Character, radix, digits)
    }

    /// Like [`character`](Self::character), but a high and a low surrogate in a row make one character.
    #[must_use]
    pub const fn utf16(opening: &'static str, radix: u32, digits: RangeInclusive<usize>) -> Self {
        Self::code(opening, Unit::Utf16, radix, digits)
    }

    /// Like [`character`](Self::character), but the number is a byte. When the result is a string,
    /// consecutive such bytes must form valid UTF-8.
    #[must_use]
    pub const fn byte(opening: &'static str, radix: u32, digits: RangeInclusive<usize>) -> Self {
        Self::code(opening, Unit::Byte, radix, digits)
    }

    /// Like [`byte`](Self::byte), but when the result is a string, the byte must be ASCII.
    #[must_use]
    pub const fn ascii_or_byte(
        opening: &'static str,
        radix: u32,
        digits: RangeInclusive<usize>,
    ) -> Self {
        Self::code(opening, Unit::AsciiOrByte, radix, digits)
    }

    /// Requires the escape to end with `closing`, like the `}` of `\u{41}`.
    #[must_use]
    pub const fn closed_by(mut self, closing: &'static str) -> Self {
        self.closing = closing;
        self
    }

    /// Lets the escape also consume any of these characters: after each digit of a numeric escape, or after
    /// the opening of a [`text`](Self::text) escape.
    ///
    /// # Panics
    ///
    /// If `characters` is not ASCII.
    #[must_use]
    pub const fn ignoring(mut self, characters: &'static str) -> Self {
        assert!(characters.is_ascii(), "only ASCII characters can be ignored");
        self.ignored = characters;
        self
    }
}
