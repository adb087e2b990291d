//! Says what each return type of a callback means.
//!
//! A callback may return a bare value, an `Option`, a `Result` and more. There is a trait for each sort of
//! rule, and its impls turn those types into one [`Outcome`].

use crate::callback::{Filter, FilterResult, Skip};
use crate::error::{Error, ErrorKind};
use crate::lexer::Automaton;

/// What becomes of a match.
pub enum Outcome<T, E> {
    /// A token, or its payload.
    Emit(T),
    /// Nothing.
    Skip,
    /// One of the lexer's own errors, yet to be converted.
    Reject(Error),
    /// An error of the user's type.
    Fail(E),
}

impl<T, E> Outcome<T, E> {
    /// Turns a skip into an error with this message. A `reject` rule is emitted as a skip rule, and then this.
    #[inline(always)]
    pub fn rejected(self, message: &'static str) -> Self {
        if let Self::Skip = self { Self::Reject(message.into()) } else { self }
    }

    /// Turns a token into a skip, if the token is trivia and the lexer leaves trivia out.
    #[inline(always)]
    pub fn without(self, is_trivia: impl FnOnce(&T) -> bool, is_left_out: bool) -> Self {
        let is_trivia = if let Self::Emit(token) = &self { is_trivia(token) } else { false };
        if is_trivia && is_left_out { Self::Skip } else { self }
    }

    /// Turns a payload into its token.
    #[inline(always)]
    pub fn map<U>(self, wrap: impl FnOnce(T) -> U) -> Outcome<U, E> {
        match self {
            Self::Emit(value) => Outcome::Emit(wrap(value)),
            Self::Skip => Outcome::Skip,
            Self::Reject(error) => Outcome::Reject(error),
            Self::Fail(error) => Outcome::Fail(error),
        }
    }
}

/// What a callback may return for a variant whose payload is `P`.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but its variant holds `{P}`",
    label = "returns `{Self}`",
    note = "return `{P}`, alone or in an `Option`, `Result`, `Filter` or `FilterResult`",
    note = "the error in a `Result` must convert into `{E}`"
)]
pub trait FieldReturn<P, E> {
    /// What it means.
    fn outcome(self) -> Outcome<P, E>;
}

/// What a callback may return for a variant of `T` that has no payload.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but its variant has no field",
    label = "returns `{Self}`",
    note = "give the variant a field, or return `()`, `bool`, `Skip` or a `{T}`, \
            alone or in a `Result`, `Filter` or `FilterResult`",
    note = "the error in a `Result` must convert into `{E}`"
)]
pub trait UnitReturn<T, E> {
    /// What it means. `token` is the rule's own variant.
    fn outcome(self, token: T) -> Outcome<T, E>;
}

/// What the callback of a skip rule may return.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but its rule skips",
    label = "returns `{Self}`",
    note = "return `()` or `Skip`, alone or in a `Result` whose error converts into `{E}`"
)]
pub trait SkipReturn<E> {
    /// What it means.
    fn outcome<T>(self) -> Outcome<T, E>;
}

/// Implements a trait for each listed type. rustc is told not to list the impls in an error, where they
/// would bury the trait's own note.
macro_rules! outcomes {
    ($method:tt $([$($generics:tt)*] $name:ident<$($argument:ident),*> for $ty:ty $body:block)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<E, $($generics)*> $name<$($argument,)* E> for $ty {
            outcomes!(@method $method $body);
        }
    )*};
    (@method [$($signature:tt)*] $body:block) => {
        #[inline(always)]
        #[allow(unused_variables)]
        $($signature)* $body
    };
}

outcomes! {
    [fn outcome(self) -> Outcome<P, E>]
    [P] FieldReturn<P> for P { Outcome::Emit(self) }
    [P] FieldReturn<P> for Option<P> {
        self.map_or(Outcome::Reject(Error::new(ErrorKind::BadValue)), Outcome::Emit)
    }
    [P, F: Into<E>] FieldReturn<P> for Result<P, F> {
        self.map_or_else(|error| Outcome::Fail(error.into()), Outcome::Emit)
    }
    [P] FieldReturn<P> for Filter<P> {
        match self {
            Self::Emit(value) => Outcome::Emit(value),
            Self::Skip => Outcome::Skip,
        }
    }
    [P, F: Into<E>] FieldReturn<P> for FilterResult<P, F> {
        match self {
            Self::Emit(value) => Outcome::Emit(value),
            Self::Skip => Outcome::Skip,
            Self::Error(error) => Outcome::Fail(error.into()),
        }
    }
}

#[inline(always)]
fn own_token<T, E>(returned: impl FieldReturn<(), E>, token: T) -> Outcome<T, E> {
    returned.outcome().map(|()| token)
}

outcomes! {
    [fn outcome(self, token: T) -> Outcome<T, E>]
    [T: Automaton] UnitReturn<T> for () { Outcome::Emit(token) }
    [T: Automaton] UnitReturn<T> for bool { own_token(self.then_some(()), token) }
    [T: Automaton] UnitReturn<T> for Option<()> { own_token(self, token) }
    [T: Automaton] UnitReturn<T> for Filter<()> { own_token(self, token) }
    [T: Automaton, F: Into<E>] UnitReturn<T> for Result<(), F> { own_token(self, token) }
    [T: Automaton, F: Into<E>] UnitReturn<T> for FilterResult<(), F> { own_token(self, token) }
    [T: Automaton] UnitReturn<T> for Skip { Outcome::Skip }
    [T: Automaton, F: Into<E>] UnitReturn<T> for Result<Skip, F> { SkipReturn::outcome(self) }
    [T: Automaton] UnitReturn<T> for T { Outcome::Emit(self) }
    [T: Automaton] UnitReturn<T> for Option<T> { FieldReturn::outcome(self) }
    [T: Automaton] UnitReturn<T> for Filter<T> { FieldReturn::outcome(self) }
    [T: Automaton, F: Into<E>] UnitReturn<T> for Result<T, F> { FieldReturn::outcome(self) }
    [T: Automaton, F: Into<E>] UnitReturn<T> for FilterResult<T, F> { FieldReturn::outcome(self) }
}

outcomes! {
    [fn outcome<T>(self) -> Outcome<T, E>]
    [] SkipReturn<> for () { Outcome::Skip }
    [] SkipReturn<> for Skip { Outcome::Skip }
    [F: Into<E>] SkipReturn<> for Result<(), F> {
        self.map_or_else(|error| Outcome::Fail(error.into()), |()| Outcome::Skip)
    }
    [F: Into<E>] SkipReturn<> for Result<Skip, F> { SkipReturn::outcome(self.map(|Skip| ())) }
}
