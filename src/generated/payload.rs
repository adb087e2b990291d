//! Makes a payload from its text, for a rule that has no callback.
//!
//! How one is made depends on the traits of the user's type, which a macro cannot see. So each choice
//! is a method of the same name, and method lookup takes the first whose bounds hold: an inherent
//! one, then one on the value, then one on `&`, then one on `&mut`. This is known as autoref specialisation.

use core::marker::PhantomData;
use core::str::FromStr;

use super::field::Field;
use super::parts::Excerpt;
use super::returns::Outcome;
use crate::error::{Error, ErrorKind};
use crate::text::Text;

/// Stands for a value that cannot be made. A trait then refuses it, in words for the user.
pub struct Impossible;

/// A slice of `S`, seen as a reference to `Self`.
#[diagnostic::on_unimplemented(
    message = "`&{Self}` cannot borrow from the input, which is `{S}`",
    label = "this payload needs a callback",
    note = "make the field a `&{S}`, or add a callback that returns its value"
)]
pub trait Borrowed<S: ?Sized> {
    /// The view.
    fn view(slice: &S) -> &Self;
}

#[diagnostic::do_not_recommend]
impl Borrowed<str> for str {
    #[inline(always)]
    fn view(slice: &str) -> &Self {
        slice
    }
}

#[diagnostic::do_not_recommend]
impl<S: Text + ?Sized> Borrowed<S> for [u8] {
    #[inline(always)]
    fn view(slice: &S) -> &Self {
        slice.raw()
    }
}

/// Text that is to become a `P`.
pub struct Payload<'s, P, S: ?Sized>(&'s S, PhantomData<P>);

impl<'s, P, S: ?Sized> Payload<'s, P, S> {
    /// Wraps the matched text.
    #[inline(always)]
    pub fn of(slice: &'s S) -> Self {
        Self(slice, PhantomData)
    }

    /// Wraps a part of the matched text.
    #[inline(always)]
    pub fn of_field(_: Field<P>, excerpt: Excerpt<'s, S>) -> Self {
        Self::of(excerpt.0)
    }
}

impl<P: FromStr, S: Text + ?Sized> Payload<'_, P, S> {
    /// The first choice: `FromStr`.
    #[inline(always)]
    pub fn read(self) -> Result<P, Unparsed<P::Err>> {
        self.0.as_text().ok_or(Unparsed(None))?.parse().map_err(|error| Unparsed(Some(error)))
    }
}

/// The second choice, for the likes of `Cow<str>` and `Vec<u8>`.
pub trait ReadByFrom<P> {
    /// The payload.
    fn read(self) -> Result<P, Unparsed<()>>;
}

impl<'s, P: From<&'s S>, S: ?Sized> ReadByFrom<P> for Payload<'s, P, S> {
    #[inline(always)]
    fn read(self) -> Result<P, Unparsed<()>> {
        Ok(self.0.into())
    }
}

/// The third choice, for the bytes of a text.
pub trait ReadByView<P> {
    /// The payload.
    fn read(self) -> Result<P, Unparsed<()>>;
}

impl<'p, 's: 'p, T: Borrowed<S> + ?Sized, S: ?Sized> ReadByView<&'p T> for &Payload<'s, &'p T, S> {
    #[inline(always)]
    fn read(self) -> Result<&'p T, Unparsed<()>> {
        Ok(T::view(self.0))
    }
}

/// The last choice, which is a compile error.
pub trait CannotRead: Sized {
    /// What [`MadePayload`] refuses.
    fn read(self) -> Impossible {
        Impossible
    }
}

impl<P, S: ?Sized> CannotRead for &mut Payload<'_, P, S> {}

/// What `read` returns if a choice applies.
#[diagnostic::on_unimplemented(
    message = "the matched text cannot become a value of `{P}`",
    label = "this payload needs a callback",
    note = "add a callback that returns it, as in `#[regex(\"…\", |lex| …)]`, or implement `FromStr` for it"
)]
pub trait MadePayload<P, F> {
    /// The value itself.
    fn value(self) -> Result<P, Unparsed<F>>;
}

#[diagnostic::do_not_recommend]
impl<P, F> MadePayload<P, F> for Result<P, Unparsed<F>> {
    #[inline(always)]
    fn value(self) -> Self {
        self
    }
}

/// Returns what `read` has returned, and fails to compile if that is [`Impossible`].
#[inline(always)]
pub fn made_payload<P, F>(_: Field<P>, read: impl MadePayload<P, F>) -> Result<P, Unparsed<F>> {
    read.value()
}

/// The error of `FromStr`, or `None` if the text could not be handed to it.
pub struct Unparsed<F>(pub(super) Option<F>);

impl<F> Unparsed<F> {
    /// Names the lexer's error type.
    #[inline(always)]
    pub fn of<E>(self) -> Failure<F, E> {
        Failure(self.0, PhantomData)
    }
}

/// A failure `F` that is to become an `E`.
pub struct Failure<F, E>(Option<F>, PhantomData<E>);

fn bad_value<T, E>() -> Outcome<T, E> {
    Outcome::Reject(Error::new(ErrorKind::BadValue))
}

impl<F: Into<E>, E> Failure<F, E> {
    /// The first choice: straight into the lexer's error type.
    pub fn outcome<T>(self) -> Outcome<T, E> {
        self.0.map_or_else(bad_value, |failure| Outcome::Fail(failure.into()))
    }
}

/// The second choice: through [`Error`], which keeps a message.
pub trait FailThroughError<E> {
    /// The outcome.
    fn outcome<T>(self) -> Outcome<T, E>;
}

impl<F: Into<Error>, E> FailThroughError<E> for Failure<F, E> {
    fn outcome<T>(self) -> Outcome<T, E> {
        self.0.map_or_else(bad_value, |failure| Outcome::Reject(failure.into()))
    }
}

/// The last choice: a plain bad value.
pub trait FailPlainly<E>: Sized {
    /// The outcome.
    fn outcome<T>(self) -> Outcome<T, E> {
        bad_value()
    }
}

impl<F, E> FailPlainly<E> for &Failure<F, E> {}
