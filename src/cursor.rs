//! One token of look-ahead and one of memory, for parsers written by hand.

use core::fmt::{self, Debug};

use crate::lexer::{Lex, Lexer};
use crate::text::{Position, Span};

type Spanned<T, E> = (Result<T, E>, Span);

/// A lexer that can peek at its next item and recall its last. See [`Lexer::cursor`].
///
/// Each item is a token or an error, with its span.
pub struct Cursor<'s, T: Lex<'s>> {
    lexer: Lexer<'s, T>,
    peeked: Option<Spanned<T, T::Error>>,
    last: Option<Spanned<T, T::Error>>,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// A cursor, which can also peek at the next token and recall the last.
    #[inline]
    pub fn cursor(self) -> Cursor<'s, T> {
        Cursor { lexer: self, peeked: None, last: None }
    }
}

impl<'s, T: Lex<'s>> Cursor<'s, T> {
    /// The next item, without taking it. Its callback runs now, and only once.
    #[inline]
    pub fn peek(&mut self) -> Option<&(Result<T, T::Error>, Span)> {
        if self.peeked.is_none() {
            self.lex_ahead();
        }
        self.peeked.as_ref()
    }

    /// Takes the next item.
    #[inline]
    pub fn next_token(&mut self) -> Option<(Result<T, T::Error>, Span)>
    where
        T: Clone,
        T::Error: Clone,
    {
        self.peek()?;
        self.last = self.peeked.take();
        self.last.clone()
    }

    /// The item that [`next_token`](Self::next_token) gave last.
    #[inline]
    pub fn last_token(&self) -> Option<&(Result<T, T::Error>, Span)> {
        self.last.as_ref()
    }

    /// The lexer. After a [`peek`](Self::peek) it stands at the peeked item.
    #[inline]
    pub fn lexer(&self) -> &Lexer<'s, T> {
        &self.lexer
    }

    /// The line and column of the item that was last peeked at or taken.
    pub fn position(&mut self) -> Position {
        self.lexer.position()
    }

    /// The lexer's extras.
    #[inline]
    pub fn extras_mut(&mut self) -> &mut T::Extras {
        &mut self.lexer.extras
    }

    /// A parser peeks in many places, and they all share this one copy of the item's moves.
    #[inline(never)]
    fn lex_ahead(&mut self) {
        self.peeked = self.lexer.next_token().map(|item| (item, self.lexer.span()));
    }
}

impl<'s, T: Lex<'s, Error: Clone> + Clone> Iterator for Cursor<'s, T> {
    type Item = (Result<T, T::Error>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_token()
    }
}

impl<'s, T: Lex<'s, Error: Clone, Extras: Clone> + Clone> Clone for Cursor<'s, T> {
    fn clone(&self) -> Self {
        Self { lexer: self.lexer.clone(), peeked: self.peeked.clone(), last: self.last.clone() }
    }
}

impl<'s, T: Lex<'s, Error: Debug, Extras: Debug> + Debug> Debug for Cursor<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { lexer, peeked, last } = self;
        f.debug_struct("Cursor")
            .field("lexer", lexer)
            .field("peeked", peeked)
            .field("last", last)
            .finish()
    }
}
