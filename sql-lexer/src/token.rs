//! A token, which borrows its text from the input.

use alloc::borrow::Cow;

use crate::{BadEscape, Dialect, Kind, Span, value};

/// One token: what it is, its text, and where it lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Token<'s> {
    pub(crate) text: &'s str,
    pub(crate) start: usize,
    pub(crate) kind: Kind,
    pub(crate) dialect: Dialect,
}

impl<'s> Token<'s> {
    /// What it is.
    #[inline]
    #[must_use]
    pub const fn kind(&self) -> Kind {
        self.kind
    }

    /// Its text as written, with any quotes and escapes.
    #[inline]
    #[must_use]
    pub const fn text(&self) -> &'s str {
        self.text
    }

    /// Where it lies in the whole input, in bytes.
    #[inline]
    #[must_use]
    pub const fn span(&self) -> Span {
        self.start..self.start + self.text.len()
    }

    /// What a string or a quoted name stands for, without its prefix, quotes and escapes. It borrows
    /// from the input unless something had to be replaced.
    ///
    /// A hexadecimal or bit string gives its digits, and any other token its text.
    ///
    /// # Errors
    ///
    /// If an escape in an `E'…'` or `U&'…'` is malformed, or does not make UTF-8 text.
    pub fn value(&self) -> Result<Cow<'s, str>, BadEscape> {
        self.value_with_uescape('\\')
    }

    /// [`value`](Self::value), for a `U&` string or name that a clause such as `UESCAPE '!'` follows.
    /// That clause is two more tokens, so only a parser knows of it.
    ///
    /// # Errors
    ///
    /// As for `value`.
    pub fn value_with_uescape(&self, escape: char) -> Result<Cow<'s, str>, BadEscape> {
        match self.kind {
            Kind::String | Kind::QuotedIdent | Kind::HexString | Kind::BitString => {
                value::unquote(self, escape)
            }
            _ => Ok(self.text.into()),
        }
    }
}
