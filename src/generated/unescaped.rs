//! Payloads with `unescape`.

#[cfg(feature = "alloc")]
use alloc::borrow::Cow;

use super::parts::Excerpt;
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
        let (mut last, mut count) = (None, 0);
        escapes.decode_text(text.as_text().ok_or("invalid UTF-8")?, |piece| {
            piece.chars().for_each(|c| (last, count) = (Some(c), count + 1_usize));
        })?;
        last.filter(|_| count == 1).ok_or("expected exactly one character".into())
    }
}

#[diagnostic::do_not_recommend]
impl Unescaped<'_, u8> for u8 {
    fn of<S: Text + ?Sized>(text: &S, escapes: &Escapes) -> Result<Self, Error> {
        let (mut last, mut count) = (None, 0);
        escapes.decode_bytes(text.raw(), |piece| {
            (last, count) = (piece.last().copied().or(last), count + piece.len());
        })?;
        last.filter(|_| count == 1).ok_or("expected exactly one byte".into())
    }
}

/// The value of an excerpt, or an error that points into the whole input.
#[inline(always)]
pub fn unescape<'s, P: Unescaped<'s, Via>, Via: ?Sized, S: Text + ?Sized>(
    Excerpt(text, offset): Excerpt<'s, S>,
    escapes: &Escapes,
) -> Result<P, Error> {
    P::of(text, escapes).map_err(|error| error.moved_by(offset))
}
