//! What a callback can return, besides a value, an `Option`, a `Result` or a `bool`.

use crate::lexer::{Lex, Lexer};

/// Returned by a callback to skip its match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip;

/// Returned by a callback that either emits or skips its match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// Emits a token with this value.
    Emit(T),
    /// Skips the match.
    Skip,
}

/// Returned by a callback that emits, skips or refuses its match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterResult<T, E> {
    /// Emits a token with this value.
    Emit(T),
    /// Skips the match.
    Skip,
    /// Yields this error.
    Error(E),
}

/// A callback that skips its match, as in `#[regex(" +", lexgen::skip)]`.
#[inline]
pub fn skip<'s, T: Lex<'s>>(_: &mut Lexer<'s, T>) -> Skip {
    Skip
}
