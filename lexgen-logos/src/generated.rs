//! What generated actions call in place of the runtime's items of the same names.

use core::fmt::Debug;
use core::marker::PhantomData;

use lexgen::__private::{self as runtime, Outcome};
use lexgen::Lex;

use crate::{Filter, FilterResult, Lexer, Skip, Source, unchecked};

/// A lexgen lexer whose types meet logos' bounds.
pub trait Derived<'s>:
    Lex<'s, Source: Source, Error: Default + Clone + PartialEq + Debug + 's>
{
}

impl<'s, T: Lex<'s, Source: Source, Error: Default + Clone + PartialEq + Debug + 's>> Derived<'s>
    for T
{
}

/// Calls a callback, which takes this crate's lexer.
#[inline]
pub fn call<'s, T: Derived<'s>, R>(
    lex: &mut lexgen::Lexer<'s, T>,
    callback: impl FnOnce(&mut Lexer<'s, T>) -> R,
) -> R {
    callback(unchecked::from_native(lex))
}

/// Gives the outcome of a callback for a variant of `T` that has no payload.
///
/// The runtime also allows an `Option<T>`, which would leave the type of a bare `None` open.
pub struct UnitReturn<T, E>(PhantomData<(T, E)>);

impl<T, E> UnitReturn<T, E> {
    /// What `returned` means. `token` is the rule's own variant.
    #[inline(always)]
    pub fn outcome<R: Returned<T, Holds> + runtime::UnitReturn<T, E>, Holds>(
        returned: R,
        token: T,
    ) -> Outcome<T, E> {
        returned.outcome(token)
    }
}

/// What logos allows there. `Holds` is inferred, and only keeps the impls from overlapping.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but its variant has no field",
    note = "give the variant a field, or return `()`, `bool`, `Skip` or a `{T}`"
)]
pub trait Returned<T, Holds> {}

/// The callback returns a token of its own choice.
pub enum Token {}

impl<T> Returned<T, Token> for T {}
impl<T> Returned<T, ()> for () {}
impl<T> Returned<T, ()> for bool {}
impl<T> Returned<T, ()> for Skip {}
impl<T> Returned<T, ()> for Option<()> {}
impl<T, V> Returned<T, ()> for Filter<V> {}
impl<T, V, F> Returned<T, ()> for Result<V, F> {}
impl<T, V, F> Returned<T, ()> for FilterResult<V, F> {}
