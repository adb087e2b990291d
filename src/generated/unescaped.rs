//! Payloads with `unescape`.

#[cfg(feature = "alloc")]
use alloc::borrow::Cow;
use core::marker::PhantomData;

use super::field::Field;
use super::parts::Excerpt;
use super::payload::Unparsed;
use crate::error::Error;
use crate::escapes::Escapes;
use crate::text::Text;

/// What `unescape` can fill. `Via` is inferred, and only keeps the impls from overlapping.
#[diagnostic::on_unimplemented(
    message = "`unescape` cannot make a value of `{Self}`",
    label = "this payload",
    note = "make the field a `Cow<str>`, `String` or `char`, or for bytes a `Cow<[u8]>`, `Vec<u8>` or `u8`"
)]
pub trait Unescaped<'s, Via: ?Sized>: Sized {
    /// The value. The span of an error counts from the start of `text`.
    fn of<S: Text + ?Sized>(text: &'s S, escapes: &Escapes) -> Result<Self, Error>;
}

#[cfg(feature = "alloc")]
#[diagnostic::do_not_recommend]
impl<'s, P: From<Cow<'s, str>>> Unescaped<'s, str> for P {
    #[inline]
    fn of<S: Text + ?Sized>(text: &'s S, escapes: &Escapes) -> Result<Self, Error> {
        Ok(escapes.unescape(text.as_text().ok_or("invalid UTF-8")?)?.into())
    }
}

#[cfg(feature = "alloc")]
#[diagnostic::do_not_recommend]
impl<'s, P: From<Cow<'s, [u8]>>> Unescaped<'s, [u8]> for P {
    #[inline]
    fn of<S: Text + ?Sized>(text: &'s S, escapes: &Escapes) -> Result<Self, Error> {
        Ok(escapes.unescape_bytes(text.raw())?.into())
    }
}

#[diagnostic::do_not_recommend]
impl Unescaped<'_, char> for char {
    fn of<S: Text + ?Sized>(text: &S, escapes: &Escapes) -> Result<Self, Error> {
        let mut last = None;
        let mut count = 0_usize;
        escapes.decode_text(text.as_text().ok_or("invalid UTF-8")?, |piece| {
            for c in piece.chars() {
                last = Some(c);
                count += 1;
            }
        })?;
        match last {
            Some(only) if count == 1 => Ok(only),
            _ => Err("expected exactly one character".into()),
        }
    }
}

#[diagnostic::do_not_recommend]
impl Unescaped<'_, u8> for u8 {
    fn of<S: Text + ?Sized>(text: &S, escapes: &Escapes) -> Result<Self, Error> {
        let mut last = None;
        let mut count = 0_usize;
        escapes.decode_bytes(text.raw(), |piece| {
            last = piece.last().copied().or(last);
            count += piece.len();
        })?;
        match last {
            Some(only) if count == 1 => Ok(only),
            _ => Err("expected exactly one byte".into()),
        }
    }
}

/// Text with escapes, which is to become a `P`.
pub struct Escaped<'s, 'e, P, S: ?Sized>(Excerpt<'s, S>, &'e Escapes, PhantomData<P>);

/// The error for a bad escape. It converts only into [`Error`], so it reaches the user's error type the
/// way that the lexer's own errors do.
pub struct BadEscape(Error);

impl From<BadEscape> for Error {
    fn from(BadEscape(error): BadEscape) -> Self {
        error
    }
}

impl<'s, 'e, P, S: Text + ?Sized> Escaped<'s, 'e, P, S> {
    /// Wraps the text.
    #[inline(always)]
    pub fn of_field(_: Field<P>, excerpt: Excerpt<'s, S>, escapes: &'e Escapes) -> Self {
        Self(excerpt, escapes, PhantomData)
    }

    /// The value, or an error that points into the whole input.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn read<Via: ?Sized>(self) -> Result<P, Unparsed<BadEscape>>
    where
        P: Unescaped<'s, Via>,
    {
        let Self(Excerpt(text, offset), escapes, _) = self;
        P::of(text, escapes).map_err(|error| Unparsed(Some(BadEscape(error.moved_by(offset)))))
    }
}
