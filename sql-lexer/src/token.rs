//! A token, which borrows its text from the input.

use alloc::borrow::Cow;
use alloc::string::String;

use crate::value::{self, Value};
use crate::{BadEscape, Dialect, Kind, Span};

/// One token: what it is, its text, and where it lies. The text is a `str`, or `[u8]` if the input is.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Token<'s, S: ?Sized = str> {
    pub(crate) text: &'s S,
    pub(crate) start: usize,
    pub(crate) kind: Kind,
    pub(crate) dialect: Dialect,
    /// Whether a backslash escapes in a string with no prefix.
    pub(crate) has_escapes: bool,
}

impl<S: ?Sized> Clone for Token<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: ?Sized> Copy for Token<'_, S> {}

impl<'s, S: ?Sized> Token<'s, S> {
    /// The kind of the token.
    #[inline]
    #[must_use]
    pub const fn kind(&self) -> Kind {
        self.kind
    }

    /// Its text as written, with any quotes and escapes.
    #[inline]
    #[must_use]
    pub const fn text(&self) -> &'s S {
        self.text
    }

    /// Where it lies in the whole input, in bytes.
    #[inline]
    #[must_use]
    pub const fn span(&self) -> Span {
        self.start..self.start + size_of_val(self.text)
    }
}

impl<'s, S: AsRef<[u8]> + ?Sized> Token<'s, S> {
    /// [`value`](Token::value) as bytes, which need not be UTF-8. That suits a blob.
    ///
    /// # Errors
    ///
    /// If a Unicode escape is malformed.
    pub fn value_bytes(&self) -> Result<Cow<'s, [u8]>, BadEscape> {
        Ok(match value::unquote(self, '\\')? {
            Value::Part(part) => self.text.as_ref()[part].into(),
            Value::Built(bytes) => bytes.into(),
        })
    }
}

impl<'s> Token<'s> {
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
    /// That clause is two more tokens, so the parser must pass its character here.
    ///
    /// # Errors
    ///
    /// As for `value`.
    pub fn value_with_uescape(&self, escape: char) -> Result<Cow<'s, str>, BadEscape> {
        Ok(match value::unquote(self, escape)? {
            Value::Part(part) => self.text[part].into(),
            Value::Built(bytes) => {
                String::from_utf8(bytes).map_err(|_| BadEscape::not_utf8(self.span()))?.into()
            }
        })
    }
}
