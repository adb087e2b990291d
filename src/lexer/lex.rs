//! The three types that refer to each other: a token type, its lexer, and where a step's item goes.

use super::automaton::Automaton;
use super::history::{LayoutEffect, Trace};
use super::layout::Marker;
use super::scanner::CompiledScanner;
use crate::error::Error;
use crate::scan::Rule;
use crate::text::Source;

/// A token type, which the macros have made a lexer for input that lives for `'s`.
///
/// Use it as a bound in code that takes any lexer. Only the macros can implement it.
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

    /// Whether any code of the user's is handed the lexer.
    #[doc(hidden)]
    const HAS_CALLBACKS: bool;

    /// The token of a rule up to `Machine::last_fieldless`.
    #[doc(hidden)]
    fn plain_token(rule: Rule) -> Self;

    /// Runs a rule above `Machine::last_skip` on the current match.
    #[doc(hidden)]
    fn act<S: Sink<'s, Self>>(lex: &mut Lexer<'s, Self>, rule: Rule, sink: S) -> S::Output;

    #[doc(hidden)]
    fn convert_error(lex: &mut Lexer<'s, Self>, error: Error) -> Self::Error;

    /// The item for an error: itself, or the `#[fallback]` token.
    #[doc(hidden)]
    fn recover(lex: &Lexer<'s, Self>, error: Self::Error) -> Result<Self, Self::Error>;

    #[doc(hidden)]
    fn eof() -> Option<Self> {
        None
    }

    /// What the token leaves in a lexer's history.
    #[doc(hidden)]
    fn __trace(&self) -> Trace {
        Trace(0, LayoutEffect::Other)
    }

    /// The variant that `layout` names for this.
    #[doc(hidden)]
    fn __marker(_: Marker) -> Option<Self> {
        None
    }
}

/// Yields the tokens of one input. Make one with `Token::lexer(input)`.
///
/// Its tokens, skips and errors cover the input exactly. It allocates nothing, takes time linear in
/// the input, and no input makes it panic.
// `lexgen-logos` relies on this layout: its own lexer has the same two fields.
#[repr(C)]
pub struct Lexer<'s, T: Lex<'s>> {
    pub(crate) scanner: CompiledScanner<'s, T::Source, T>,
    /// The user's own state, for callbacks. Its type is the `extras` option.
    pub extras: T::Extras,
}

/// Where the item of a step goes. The lexer's current token is its span.
pub trait Sink<'s, T: Lex<'s>> {
    /// What the step returns.
    type Output;

    /// Takes a token.
    fn token(self, lex: &mut Lexer<'s, T>, token: T) -> Self::Output;

    /// Takes an error.
    fn error(self, lex: &mut Lexer<'s, T>, error: T::Error) -> Self::Output;

    /// Notes that the match gives no item.
    fn skip(self, lex: &mut Lexer<'s, T>) -> Self::Output;

    /// Notes that there is no match, or none yet.
    fn stop(self) -> Self::Output;
}
