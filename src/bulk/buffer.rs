//! Tokens, spans and errors, each in an array of their own.

use alloc::vec::Vec;
use core::fmt;

use crate::{Error, Span};

/// The tokens and errors of one input, filled by [`Lexer::drain_into`](crate::Lexer::drain_into).
///
/// Reuse it: it keeps its memory, and the tables that it built for the lexer.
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
    pub(super) lanes: super::lanes::Lanes,
}

#[derive(Clone)]
pub(super) struct Items<T, E> {
    pub(super) tokens: Vec<T>,
    /// The start and end of each token, unless the input is too long for that.
    pub(super) narrow_spans: Vec<[u32; 2]>,
    wide_spans: Vec<Span>,
    pub(super) is_wide: bool,
    origin: usize,
    errors: Vec<E>,
    error_spans: Vec<Span>,
}

impl<T, E> TokenBuffer<T, E> {
    /// An empty buffer. It allocates nothing yet.
    #[must_use]
    pub const fn new() -> Self {
        Self {
            items: Items::new(),
            #[cfg(lanes)]
            lanes: super::lanes::Lanes::new(super::Tuning::DEFAULT),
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

    /// The text that the error at `index` covers.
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

    /// An empty buffer with this one's memory, for tokens that borrow from another input.
    #[must_use]
    pub fn recycle<U, F>(mut self) -> TokenBuffer<U, F> {
        self.items.reset(0, 0);
        // Collecting in place keeps the allocation when the two layouts agree.
        let tokens = self.items.tokens.into_iter().filter_map(|_| None).collect();
        TokenBuffer {
            items: Items { tokens, narrow_spans: self.items.narrow_spans, ..Items::new() },
            #[cfg(lanes)]
            lanes: self.lanes,
        }
    }
}

impl<T, E> Items<T, E> {
    const fn new() -> Self {
        Self {
            tokens: Vec::new(),
            narrow_spans: Vec::new(),
            wide_spans: Vec::new(),
            is_wide: false,
            origin: 0,
            errors: Vec::new(),
            error_spans: Vec::new(),
        }
    }

    /// Empties it, for a source of `len` bytes that lies at `origin` in the whole input.
    pub(super) fn reset(&mut self, origin: usize, len: usize) {
        self.tokens.clear();
        self.narrow_spans.clear();
        self.wide_spans.clear();
        self.errors.clear();
        self.error_spans.clear();
        self.origin = origin;
        self.is_wide = origin > 0 || u32::try_from(len).is_err();
    }

    /// Adds a token. It is made once there is room, so that it is made in its place.
    #[inline(always)]
    pub(super) fn push_token(&mut self, token: impl FnOnce() -> T, Span { start, end }: Span) {
        if self.is_wide {
            crate::hint::cold_path();
            self.wide_spans.push(self.origin + start..self.origin + end);
        } else {
            self.narrow_spans.push([start as u32, end as u32]);
        }
        if cfg!(unoptimised) {
            self.tokens.push(token());
        } else {
            crate::unchecked::push_with(&mut self.tokens, token);
        }
    }

    #[cold]
    pub(super) fn push_error(&mut self, error: E, Span { start, end }: Span) {
        self.errors.push(error);
        self.error_spans.push(self.origin + start..self.origin + end);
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
