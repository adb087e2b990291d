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

/// An error `E` on a slice of `S`, which is to become the payload `P` of the `#[fallback]` variant.
pub struct StandIn<'s, P, E, S: ?Sized>(E, &'s S, PhantomData<P>);

impl<'s, P, E, S: ?Sized> StandIn<'s, P, E, S> {
    /// Wraps the error and its text.
    pub fn of(error: E, slice: &'s S) -> Self {
        Self(error, slice, PhantomData)
    }
}

impl<E, S: ?Sized> StandIn<'_, E, E, S> {
    /// The first way: the error itself.
    pub fn stand_in(self) -> E {
        self.0
    }
}

/// The second way, for the likes of `String`.
pub trait StandInByText<P> {
    /// The payload.
    fn stand_in(self) -> P;
}

impl<'s, P: From<&'s S>, E, S: ?Sized> StandInByText<P> for StandIn<'s, P, E, S> {
    fn stand_in(self) -> P {
        self.1.into()
    }
}

/// No type has this: asking for it is how the error gets its words.
#[diagnostic::on_unimplemented(
    message = "a `#[fallback]` variant cannot hold `{Self}`",
    label = "this payload",
    note = "it can hold nothing, the text (borrowed or owned), or the error, which is `{E}`"
)]
pub trait FallbackPayload<E> {
    /// A value.
    fn value() -> Self;
}

/// The last way, which is a compile error.
pub trait CannotStandIn<P, E>: Sized {
    /// Does not compile.
    fn stand_in(self) -> P
    where
        P: FallbackPayload<E>,
    {
        P::value()
    }
}

impl<P, E, S: ?Sized> CannotStandIn<P, E> for &StandIn<'_, P, E, S> {}
