//! The items that code from `#[derive(Logos)]` calls in place of the runtime's items of the same names.
//!
//! The expansion is that of an ordinary lexgen lexer, but it reaches the runtime through this crate's
//! `__private` module. There these two items shadow the runtime's, so that callbacks receive logos' lexer and
//! may return what logos allows.

use core::marker::PhantomData;

use lexgen::__private::{self as runtime, Outcome};

use crate::derived::Derived;
use crate::{Filter, FilterResult, Lexer, Skip, unchecked};

/// Calls a callback with the lexer, seen as this crate's [`Lexer`].
#[inline]
pub fn call<'l, 's, T: Derived<'s>, R>(
    lex: &'l mut lexgen::Lexer<'s, T>,
    callback: impl FnOnce(&'l mut Lexer<'s, T>) -> R,
) -> R {
    callback(unchecked::from_native(lex))
}

/// Interprets what a callback returns for a variant of `T` that has no payload.
///
/// It accepts fewer types than the runtime does. The runtime also allows an `Option<T>`, which would make the
/// type of a bare `None` ambiguous in code that logos compiles.
pub struct UnitReturn<T, E>(PhantomData<(T, E)>);

impl<T, E> UnitReturn<T, E> {
    /// The outcome that `returned` stands for. `token` is the rule's own variant.
    #[inline(always)]
    pub fn outcome<R: Returned<T, Holds> + runtime::UnitReturn<T, E>, Holds>(
        returned: R,
        token: T,
    ) -> Outcome<T, E> {
        returned.outcome(token)
    }
}

/// The types that logos lets a callback return for a variant with no payload. `Holds` is inferred, and serves
/// only to keep the impls from overlapping.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but its variant has no field",
    note = "give the variant a field, or return `()`, `bool`, `Skip` or a `{T}`"
)]
pub trait Returned<T, Holds> {}

/// The `Holds` of a callback that returns a token of its own choice.
pub enum Token {}

impl<T> Returned<T, Token> for T {}
impl<T> Returned<T, ()> for () {}
impl<T> Returned<T, ()> for bool {}
impl<T> Returned<T, ()> for Skip {}
impl<T> Returned<T, ()> for Option<()> {}
impl<T, V> Returned<T, ()> for Filter<V> {}
impl<T, V, F> Returned<T, ()> for Result<V, F> {}
impl<T, V, F> Returned<T, ()> for FilterResult<V, F> {}
