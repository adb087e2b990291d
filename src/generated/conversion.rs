//! Converts the lexer's own errors to the user's error type, and that to the `#[fallback]` token.
//!
//! How each conversion is done depends on the traits of the user's type. Method lookup chooses among the
//! ways, as the module `payload` explains.

use core::marker::PhantomData;

use super::payload::Impossible;
use crate::error::Error;
use crate::text::Span;

/// An error that is to become an `E`.
pub struct Conversion<E>(Error, PhantomData<E>);

impl<E> Conversion<E> {
    /// Wraps the error.
    pub fn of(error: Error) -> Self {
        Self(error, PhantomData)
    }
}

impl<E: From<Error>> Conversion<E> {
    /// The first choice: `From`.
    pub fn convert(self) -> E {
        self.0.into()
    }
}

/// The second choice: `Default`, as in logos.
pub trait ConvertByDefault<E> {
    /// The error.
    fn convert(self) -> E;
}

impl<E: Default> ConvertByDefault<E> for Conversion<E> {
    fn convert(self) -> E {
        E::default()
    }
}

/// An error of the user's type, whose span can be reached if that type is [`Error`].
pub struct AnyError<'e, E>(pub &'e mut E);

impl AnyError<'_, Error> {
    /// Fills in the span, unless the error has one.
    #[inline]
    pub fn place(self, span: Span) {
        self.0.place(span);
    }

    /// The error's own span.
    #[inline]
    pub fn own_span(self) -> Option<Span> {
        Some(self.0.span())
    }
}

/// The methods of [`AnyError`] for any other type, of which nothing is known.
pub trait OpaqueError: Sized {
    /// Does nothing.
    #[inline]
    fn place(self, _: Span) {}

    /// None.
    #[inline]
    fn own_span(self) -> Option<Span> {
        None
    }
}

impl<E> OpaqueError for AnyError<'_, E> {}

/// An error `E` on a slice of `S`, which is to become the payload `P` of the `#[fallback]` variant.
pub struct StandIn<'s, P, E, S: ?Sized>(E, &'s S, PhantomData<P>);

impl<'s, P, E, S: ?Sized> StandIn<'s, P, E, S> {
    /// Wraps the error and its text.
    pub fn of(error: E, slice: &'s S) -> Self {
        Self(error, slice, PhantomData)
    }
}

impl<E, S: ?Sized> StandIn<'_, E, E, S> {
    /// The first choice: the error itself.
    pub fn convert(self) -> E {
        self.0
    }
}

/// The second choice, for the likes of `String`.
pub trait StandInByText<P> {
    /// The payload.
    fn convert(self) -> P;
}

impl<'s, P: From<&'s S>, E, S: ?Sized> StandInByText<P> for StandIn<'s, P, E, S> {
    fn convert(self) -> P {
        self.1.into()
    }
}

/// The last choice of both, which is a compile error.
pub trait CannotConvert: Sized {
    /// What [`MadeError`] and [`MadeFallback`] refuse.
    fn convert(self) -> Impossible {
        Impossible
    }
}

impl<E> CannotConvert for &Conversion<E> {}
impl<P, E, S: ?Sized> CannotConvert for &StandIn<'_, P, E, S> {}

/// What a [`Conversion`] gives if a choice applies.
#[diagnostic::on_unimplemented(
    message = "the lexer cannot make a value of `{E}` when no rule matches",
    label = "this error type",
    note = "implement `From<lexgen::Error>` or `Default` for it, or write `error({E}, callback)`"
)]
pub trait MadeError<E> {
    /// The value itself.
    fn value(self) -> E;
}

#[diagnostic::do_not_recommend]
impl<E> MadeError<E> for E {
    fn value(self) -> E {
        self
    }
}

/// What a [`StandIn`] gives if a choice applies.
#[diagnostic::on_unimplemented(
    message = "a `#[fallback]` variant cannot hold `{P}`",
    label = "this payload",
    note = "it can hold nothing, the text (borrowed or owned), or the error, which is `{E}`"
)]
pub trait MadeFallback<P, E> {
    /// The value itself.
    fn value(self) -> P;
}

#[diagnostic::do_not_recommend]
impl<P, E> MadeFallback<P, E> for P {
    fn value(self) -> P {
        self
    }
}
