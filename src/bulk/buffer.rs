//! The public face of bulk lexing: a buffer of tokens, which also caches the lanes' table between inputs.

use core::fmt;

use super::items::Items;
#[cfg(lanes)]
use super::lanes::Lanes;
use crate::error::Error;
use crate::text::Span;

/// The tokens and errors of one input, filled by [`Lexer::drain_into`](crate::Lexer::drain_into).
///
/// Reuse one buffer for many inputs. It keeps its memory, and the tables that it has built for the lexer.
///
/// ```
/// # use lexgen::{Lexer, TokenBuffer};
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " +")]
/// enum Token {
///     #[regex("[0-9]+")]
///     Num(u32),
/// }
///
/// let mut buffer = TokenBuffer::new();
/// Token::lexer("1 ? 23").drain_into(&mut buffer);
/// assert_eq!(buffer.tokens(), [Token::Num(1), Token::Num(23)]);
/// assert_eq!(buffer.span(1), 4..6);
/// assert_eq!(buffer.errors()[0].span(), 2..3);
/// ```
#[derive(Clone)]
pub struct TokenBuffer<T, E = Error> {
    pub(super) items: Items<T, E>,
    #[cfg(lanes)]
    pub(super) lanes: Lanes,
}

/// An empty buffer that uses the lanes wherever it can, even where they are slower. An ordinary buffer lets a clock
/// choose, which would make a test unrepeatable.
pub fn buffer_forcing_lanes<T, E>() -> TokenBuffer<T, E> {
    TokenBuffer {
        items: Items::new(),
        #[cfg(lanes)]
        lanes: Lanes::forced(),
    }
}

impl<T, E> TokenBuffer<T, E> {
    /// An empty buffer. It allocates nothing yet.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            items: Items::new(),
            #[cfg(lanes)]
            lanes: Lanes::new(),
        }
    }

    /// The tokens, in order.
    #[inline]
    pub fn tokens(&self) -> &[T] {
        &self.items.tokens
    }

    /// The span of the token at `index`.
    ///
    /// # Panics
    ///
    /// If there is no such token.
    #[inline]
    pub fn span(&self, index: usize) -> Span {
        match self.items.narrow_spans.get(index) {
            Some(&[start, end]) => start as usize..end as usize,
            None => self.items.wide_spans[index].clone(),
        }
    }

    /// The errors, in order.
    #[inline]
    pub fn errors(&self) -> &[E] {
        &self.items.errors
    }

    /// The span of the text that the error at `index` covers.
    ///
    /// # Panics
    ///
    /// If there is no such error.
    pub fn error_span(&self, index: usize) -> Span {
        self.items.error_spans[index].clone()
    }

    /// How many tokens it holds.
    #[inline]
    pub fn len(&self) -> usize {
        self.items.tokens.len()
    }

    /// Whether it holds no tokens.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.items.tokens.is_empty()
    }

    /// Turns this buffer into an empty one for another token type, and keeps its memory where possible.
    ///
    /// Tokens that borrow from their input tie the buffer to that input's lifetime. Recycling ends the
    /// borrow, so that one buffer can serve inputs that do not outlive each other.
    ///
    /// ```
    /// # use lexgen::{Lexer, TokenBuffer};
    /// #[derive(Lexer)]
    /// #[lexer(skip " +")]
    /// enum Token<'s> {
    ///     #[regex("[a-z]+")]
    ///     Word(&'s str),
    /// }
    ///
    /// let mut spare: TokenBuffer<Token<'static>> = TokenBuffer::new();
    /// for count in 1..4 {
    ///     let input = "word ".repeat(count);
    ///     let mut buffer = spare.recycle();
    ///     Token::lexer(&input).drain_into(&mut buffer);
    ///     assert_eq!(buffer.len(), count);
    ///     spare = buffer.recycle();
    /// }
    /// ```
    #[must_use]
    pub fn recycle<U, F>(mut self) -> TokenBuffer<U, F> {
        self.items.reset(0, 0);
        // `collect` reuses the vector's allocation if the layouts of the two token types allow it.
        let tokens = self.items.tokens.into_iter().filter_map(|_| None).collect();
        TokenBuffer {
            items: Items { tokens, narrow_spans: self.items.narrow_spans, ..Items::new() },
            #[cfg(lanes)]
            lanes: self.lanes,
        }
    }
}

impl<T, E> Default for TokenBuffer<T, E> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for TokenBuffer<T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TokenBuffer")
            .field("tokens", &self.tokens())
            .field("errors", &self.errors())
            .finish_non_exhaustive()
    }
}

#[cfg(all(test, target_pointer_width = "64"))]
mod tests {
    use super::*;

    #[test]
    fn offsets_past_four_gibibytes_do_not_wrap() {
        let mut buffer = TokenBuffer::<char>::new();
        buffer.items.reset(0, 5 << 30);
        buffer.items.push_token(|| 'a', 0..1);
        buffer.items.push_token(|| 'b', (1 << 32) - 1..(1 << 32) + 7);
        assert_eq!([buffer.span(0), buffer.span(1)], [0..1, (1 << 32) - 1..(1 << 32) + 7]);
    }
}
