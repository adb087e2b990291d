//! The token trait [`Lex`], the [`Lexer`] struct, and the [`Sink`] that receives a step's item.
//!
//! They share a file because each one's definition names the others. The methods of `Lexer` are in the
//! neighbouring modules.

use core::panic::{RefUnwindSafe, UnwindSafe};

use super::automaton::Automaton;
use super::history::{LayoutEffect, Trace};
use super::layout::Marker;
use super::scanner::CompiledScanner;
use crate::error::Error;
use crate::scan::Rule;
use crate::text::{Source, Span};

/// A token type for which the macros have generated a lexer. `'s` is the lifetime of the input.
///
/// Only the macros can implement it. Use it as a bound in code that works with any lexer:
///
/// ```
/// use lexgen::Lex;
///
/// fn count_errors<'s, T: Lex<'s, Extras: Default>>(source: &'s T::Source) -> usize {
///     T::lexer(source).filter(Result::is_err).count()
/// }
///
/// lexgen::lexer! {
///     enum Token;
///     ['0'-'9']+ => Number;
/// }
/// assert_eq!(count_errors::<Token>("1?2"), 1);
/// ```
pub trait Lex<'s>: Automaton + Sized {
    /// `str`, or `[u8]` with `utf8 = false`.
    type Source: Source + ?Sized;
    /// The type of [`Lexer::extras`]: the `extras` option, or `()`.
    type Extras;
    /// The `error` option, or [`Error`].
    type Error;
    /// The enum of its modes, named after the token type as in `TokenMode`, or `()`.
    type Mode: Copy;

    /// A lexer at the start of `source`.
    #[inline]
    fn lexer(source: &'s Self::Source) -> Lexer<'s, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// A lexer at the start of `source`, with these extras.
    #[inline]
    fn lexer_with_extras(source: &'s Self::Source, extras: Self::Extras) -> Lexer<'s, Self> {
        Lexer::with_extras(source, extras)
    }

    /// A bit for each kind of token, if the lexer has the `kind` option. A cursor notes there what it has tried.
    #[doc(hidden)]
    type __KindBits: Copy
        + AsRef<[u64]>
        + AsMut<[u64]>
        + Send
        + Sync
        + Unpin
        + UnwindSafe
        + RefUnwindSafe;

    #[doc(hidden)]
    const __NO_KINDS: Self::__KindBits;

    /// Whether any of the user's code receives the lexer, and so could move it or read ahead.
    #[doc(hidden)]
    const __HAS_CALLBACKS: bool;

    /// The token of a rule that yields a variant with no payload: a rule up to `Machine::last_fieldless`.
    #[doc(hidden)]
    fn __plain_token(rule: Rule) -> Self;

    /// Runs the action of a rule above `Machine::last_skip` on the current match.
    #[doc(hidden)]
    fn __act<S: Sink<'s, Self>>(lex: &mut Lexer<'s, Self>, rule: Rule, sink: S) -> S::Output;

    /// Converts one of the lexer's own errors to the user's error type.
    #[doc(hidden)]
    fn __convert_error(lex: &mut Lexer<'s, Self>, error: Error) -> Self::Error;

    /// The item to yield for an error: the `#[fallback]` token if there is one, or else the error itself.
    #[doc(hidden)]
    fn __recover(lex: &Lexer<'s, Self>, error: Self::Error) -> Result<Self, Self::Error>;

    /// The span that an error holds, if its type is [`Error`].
    #[doc(hidden)]
    fn __span_of_error(error: &mut Self::Error) -> Option<Span>;

    /// The `#[eof]` token, if there is one.
    #[doc(hidden)]
    fn __eof() -> Option<Self> {
        None
    }

    /// What the token leaves in a lexer's history.
    #[doc(hidden)]
    fn __trace(&self) -> Trace {
        Trace(0, LayoutEffect::Other)
    }

    /// The variant that the `layout` option names for this marker, if any.
    #[doc(hidden)]
    fn __marker(_: Marker) -> Option<Self> {
        None
    }
}

/// Yields the tokens of one input. Make one with `Token::lexer(input)`.
///
/// Its tokens, skips and errors cover the input exactly. It allocates nothing, takes time linear in the
/// input, and no input makes it panic. It is also an `Iterator`.
///
/// ```
/// # use lexgen::Lexer;
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " +")]
/// enum Token {
///     #[regex("[0-9]+")]
///     Number(u32),
/// }
///
/// let mut lex = Token::lexer("12 ? 3");
/// assert_eq!(lex.next_token(), Some(Ok(Token::Number(12))));
///
/// // Lexing goes on after an error.
/// assert!(lex.next_token().unwrap().is_err());
/// assert_eq!(lex.span(), 3..4);
/// assert_eq!(lex.slice(), "?");
/// assert_eq!(lex.next_token(), Some(Ok(Token::Number(3))));
/// assert_eq!(lex.next_token(), None);
/// ```
// `lexgen-logos` casts between this struct and its own lexer, which has the same two fields in the same
// order.
#[repr(C)]
pub struct Lexer<'s, T: Lex<'s>> {
    pub(crate) scanner: CompiledScanner<'s, T::Source, T>,
    /// The user's own state, for callbacks. Its type is the `extras` option.
    pub extras: T::Extras,
}

/// Receives the result of one step, and passes it to the caller, a cursor's slot or a token buffer.
///
/// A step ends by calling exactly one of these methods. The item's span is the lexer's current token.
pub trait Sink<'s, T: Lex<'s>> {
    /// What the step returns.
    type Output;

    /// The step produced a token.
    fn token(self, lex: &mut Lexer<'s, T>, token: T) -> Self::Output;

    /// The step produced an error.
    fn error(self, lex: &mut Lexer<'s, T>, error: T::Error) -> Self::Output;

    /// The step's match was skipped, so there is no item.
    fn skip(self, lex: &mut Lexer<'s, T>) -> Self::Output;

    /// There is no match: the input has ended, or the lexer must wait for more.
    fn stop(self) -> Self::Output;
}
