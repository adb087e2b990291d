//! From the lexer's errors to the user's. The way is picked by method lookup, as in `payload`.

use core::marker::PhantomData;

use crate::{Error, Span};

/// An error that is to become an `E`.
pub struct Conversion<E>(Error, PhantomData<E>);

impl<E> Conversion<E> {
    /// Wraps the error.
    pub fn of(error: Error) -> Self {
        Self(error, PhantomData)
    }
}

impl<E: From<Error>> Conversion<E> {
    /// The first way: `From`.
    pub fn convert(self) -> E {
        self.0.into()
    }
}

/// `Default`, with an error that names every way out.
#[diagnostic::on_unimplemented(
    message = "the lexer cannot make a `{Self}` when no rule matches",
    label = "this error type",
    note = "implement `From<lexgen::Error>` or `Default` for it, or write `error({Self}, callback)`"
)]
pub trait DefaultError {
    /// The default.
    fn default_error() -> Self;
}

#[diagnostic::do_not_recommend]
impl<E: Default> DefaultError for E {
    fn default_error() -> Self {
        Self::default()
    }
}

/// The second way: `Default`, as in logos.
pub trait ConvertByDefault<E>: Sized {
    /// The error.
    fn convert(self) -> E
    where
        E: DefaultError,
    {
        E::default_error()
    }
}

impl<E> ConvertByDefault<E> for Conversion<E> {}

/// An error that gets the current span, if it is an [`Error`].
pub struct Placement<'e, E>(pub &'e mut E);

impl Placement<'_, Error> {
    /// Fills in the span.
    #[inline]
    pub fn place(self, span: Span) {
        self.0.place(span);
    }
}

/// Any other error is left as it is.
pub trait LeaveUnplaced: Sized {
    /// Does nothing.
    #[inline]
    fn place(self, _: Span) {}
}

impl<E> LeaveUnplaced for Placement<'_, E> {}

/// `From`, with an error about `#[fallback]`.
#[diagnostic::on_unimplemented(
    message = "a `#[fallback]` variant cannot hold `{Self}`",
    label = "this payload",
    note = "it can hold nothing, the borrowed text, or the error, which is `{E}`"
)]
pub trait StandIn<E> {
    /// The payload for an error.
    fn from_error(error: E) -> Self;
}

#[diagnostic::do_not_recommend]
impl<E, P: From<E>> StandIn<E> for P {
    fn from_error(error: E) -> Self {
        error.into()
    }
}

/// The payload of the `#[fallback]` variant.
pub fn stand_in<P: StandIn<E>, E>(error: E) -> P {
    P::from_error(error)
}
