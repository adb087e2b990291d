//! The types that a callback returns to skip its match. It can also return a value, an `Option`, a `Result`
//! or a `bool`, and `generated` turns each of these into a token, a skip or an error.

use crate::lexer::{Lex, Lexer};

/// Returned by a callback to skip its match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip;

/// Returned by a callback that either emits or skips its match. [`FilterResult`] can also yield an error.
///
/// ```
/// use lexgen::{Filter, Lexer};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// enum Token<'s> {
///     #[regex("#[^\n]*", doc_comment)]
///     Doc(&'s str),
///     #[token("\n", lexgen::skip)]
///     Newline,
/// }
///
/// fn doc_comment<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Filter<&'s str> {
///     match lex.slice().strip_prefix("## ") {
///         Some(text) => Filter::Emit(text),
///         None => Filter::Skip,
///     }
/// }
///
/// let tokens: Vec<_> = Token::lexer("# dropped\n## kept\n").collect();
/// assert_eq!(tokens, [Ok(Token::Doc("kept"))]);
/// ```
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
