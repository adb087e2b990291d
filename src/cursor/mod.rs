//! Look-ahead, one item of memory, and backtracking, for parsers written by hand.
//!
//! The lexer stands after the last item that was peeked at. So that a parser can still move it from
//! the last item that was *taken*, the cursor notes where the lexer stood before each peeked one.

mod expect;
mod moves;
mod queue;

use core::fmt::{self, Debug};

use crate::lexer::{Automaton, Lex, Lexer, Modes, Place};
use crate::text::{Position, Span};
pub use expect::Unexpected;
pub use moves::Checkpoint;
use queue::Queue;

type Spanned<T, E> = (Result<T, E>, Span);
type FurtherOf<'s, T> = Further<
    T,
    <T as Lex<'s>>::Error,
    <T as Automaton>::History,
    <<T as Automaton>::Modes as Modes>::Change,
>;

/// A lexer that can peek at its next items and recall its last. See [`Lexer::cursor`].
///
/// Each item is a token or an error, with its span.
pub struct Cursor<'s, T: Lex<'s>> {
    lexer: Lexer<'s, T>,
    peeked: Option<Spanned<T, T::Error>>,
    last: Option<Spanned<T, T::Error>>,
    /// Where the lexer stood before `peeked`, once that has been lexed, even if it is `None`.
    resume: Option<Place<T::History>>,
    /// Its modes there.
    modes: T::Modes,
    further: Queue<FurtherOf<'s, T>>,
}

/// An item after the next, or the end of the input.
#[derive(Clone)]
struct Further<T, E, History, Change> {
    item: Option<Spanned<T, E>>,
    /// Where the lexer stood before it.
    resume: Place<History>,
    /// What lexing the item before it did to the modes.
    change: Change,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// A cursor, which can also peek at the next tokens and recall the last.
    #[inline]
    pub fn cursor(self) -> Cursor<'s, T> {
        let modes = self.scanner.modes.clone();
        Cursor { lexer: self, peeked: None, last: None, resume: None, modes, further: Queue::EMPTY }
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

    /// The item `n` places after the next, without taking any. `peek_nth(0)` is `peek()`.
    ///
    /// It allocates only for `n` above 3, or to get past an item that enters several modes.
    ///
    /// # Panics
    ///
    /// In those two cases, without the `alloc` feature.
    pub fn peek_nth(&mut self, n: usize) -> Option<&(Result<T, T::Error>, Span)> {
        self.peek()?;
        let Some(index) = n.checked_sub(1) else { return self.peeked.as_ref() };
        while self.further.len() <= index {
            let newest = self.further.len().checked_sub(1).and_then(|it| self.further.get(it));
            if newest.is_some_and(|it| it.item.is_none()) {
                return None;
            }
            let scanner = &mut self.lexer.scanner;
            let (resume, change) = (scanner.place(), scanner.modes.take_change());
            let item = self.lexer.next_token().map(|item| (item, self.lexer.span()));
            self.further.push(Further { item, resume, change });
        }
        self.further.get(index)?.item.as_ref()
    }

    /// Takes the next item.
    #[inline]
    pub fn next_token(&mut self) -> Option<(Result<T, T::Error>, Span)>
    where
        T: Clone,
        T::Error: Clone,
    {
        self.peek()?;
        (self.last, self.resume) = (self.peeked.take(), None);
        self.last.clone()
    }

    /// The item that [`next_token`](Self::next_token) gave last.
    #[inline]
    pub fn last_token(&self) -> Option<&(Result<T, T::Error>, Span)> {
        self.last.as_ref()
    }

    /// The lexer. It stands at the furthest item that was peeked at.
    #[inline]
    pub fn lexer(&self) -> &Lexer<'s, T> {
        &self.lexer
    }

    /// The line and column of the item that [`peek`](Self::peek) or `next_token` gave last.
    pub fn position(&mut self) -> Position {
        match self.peeked.as_ref().or(self.last.as_ref()).filter(|_| self.further.len() > 0) {
            Some((_, span)) => self.lexer.position_at(span.start),
            None => self.lexer.position(),
        }
    }

    /// The lexer's extras.
    #[inline]
    pub fn extras_mut(&mut self) -> &mut T::Extras {
        &mut self.lexer.extras
    }

    /// A parser peeks in many places, and they all share this one copy of the item's moves.
    #[inline(never)]
    fn lex_ahead(&mut self) {
        if self.further.len() > 0 {
            return self.move_up();
        }
        if self.resume.is_none() {
            self.resume = Some(self.lexer.scanner.place());
            self.lexer.scanner.modes.update(&mut self.modes);
        }
        self.peeked = self.lexer.next_token().map(|item| (item, self.lexer.span()));
    }

    /// Makes the first of the further items the next.
    #[inline(never)]
    fn move_up(&mut self) {
        if let Some(Further { item, resume, change }) = self.further.pop() {
            (self.peeked, self.resume) = (item, Some(resume));
            self.modes.apply(change);
        }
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
        Self {
            lexer: self.lexer.clone(),
            peeked: self.peeked.clone(),
            last: self.last.clone(),
            resume: self.resume,
            modes: self.modes.clone(),
            further: self.further.clone(),
        }
    }
}

impl<'s, T: Lex<'s, Error: Debug, Extras: Debug> + Debug> Debug for Cursor<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { lexer, peeked, last, .. } = self;
        f.debug_struct("Cursor")
            .field("lexer", lexer)
            .field("peeked", peeked)
            .field("last", last)
            .finish()
    }
}
