//! [`Streamable`], the trait of token types that can lex a stream, and [`Lexeme`], a token with its place.
//!
//! `Lex<'s>` ties a token type to one input lifetime. But a stream's tokens borrow from a buffer that changes
//! between calls, so each call needs a new lifetime. `Streamable` names the token type for every lifetime.

use core::fmt::{self, Debug};

use crate::lexer::Lex;
use crate::text::{Position, Source, Span};

/// A token type that can lex a stream. Only the macros can implement it.
///
/// They implement it for every token type, unless its extras, error type or bounds name the input's lifetime,
/// or it has a second lifetime.
pub trait Streamable {
    /// `str`, or `[u8]` with `utf8 = false`.
    type Text: Source + ?Sized;
    /// The `extras` option, or `()`.
    type State;
    /// The `error` option, or [`Error`](crate::Error).
    type Failure;
    /// The token type as it borrows from the stream's buffer.
    type Token<'a>: Lex<'a, Source = Self::Text, Extras = Self::State, Error = Self::Failure>;
}

/// A stream's token or lexical error, with its text, span and position.
///
/// While a token borrows from its stream, the stream cannot be asked for the span or the position. A `Lexeme`
/// is the way to have them all at once.
#[non_exhaustive]
pub struct Lexeme<'a, T: Streamable> {
    /// The token, or the lexical error.
    pub token: Result<T::Token<'a>, T::Failure>,
    /// Its text.
    pub text: &'a T::Text,
    /// Where it lies in the whole input, in bytes.
    pub span: Span,
    /// The line and column at which it starts.
    pub position: Position,
}

impl<'a, T: Streamable<Token<'a>: Debug, Failure: Debug, Text: Debug>> Debug for Lexeme<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { token, text, span, position } = self;
        let mut fields = f.debug_struct("Lexeme");
        fields
            .field("token", token)
            .field("text", text)
            .field("span", span)
            .field("position", position)
            .finish()
    }
}
