//! Look-ahead, one item of memory, and backtracking, for parsers written by hand.
//!
//! The lexer stands after the last item that was peeked at. So that a parser can still move it from
//! the last item that was *taken*, the cursor notes where the lexer stood before each peeked one.

mod expect;
mod moves;
mod queue;
mod slots;

use core::fmt::{self, Debug};

use crate::lexer::{Automaton, Bookmark, Lex, Lexer, Modes};
use crate::text::{Position, Span};
pub use expect::Unexpected;
pub use moves::Checkpoint;
use queue::Queue;
use slots::Slots;

type Spanned<T, E> = (Result<T, E>, Span);
type FurtherOf<'s, T> = Further<
    T,
    <T as Lex<'s>>::Error,
    Bookmark<<<T as Automaton>::Modes as Modes>::Difference, <T as Automaton>::History>,
>;

/// A lexer that can peek at its next items and recall its last. See [`Lexer::cursor`].
///
/// Each item is a token or an error, with its span.
// With the lexer first, one register points to both.
#[repr(C)]
pub struct Cursor<'s, T: Lex<'s>> {
    lexer: Lexer<'s, T>,
    stage: Stage,
    slots: Slots<T, T::Error>,
    /// Where the lexer stood after the last item that was taken, unless the stage is `Taken`.
    bookmark: Bookmark<T::Modes, T::History>,
    further: Queue<FurtherOf<'s, T>>,
}

/// How far a cursor has got with its next item.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// It has done nothing since it took the last item.
    Taken,
    /// It has set its bookmark, and has found nothing but skips since.
    Seeking,
    /// The next item, or the lack of one, is in its slot.
    Peeked,
}

/// An item after the next, or the end of the input.
#[derive(Clone)]
struct Further<T, E, B> {
    item: Option<Spanned<T, E>>,
    /// Where the lexer stood before it.
    bookmark: B,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// A cursor, which can also peek at the next tokens and recall the last.
    #[inline]
    pub fn cursor(self) -> Cursor<'s, T> {
        Cursor {
            bookmark: self.scanner.bookmark(),
            lexer: self,
            stage: Stage::Seeking,
            slots: Slots::EMPTY,
            further: Queue::EMPTY,
        }
    }
}

impl<'s, T: Lex<'s>> Cursor<'s, T> {
    /// The next item, without taking it. Its callback runs now, and only once.
    #[inline]
    pub fn peek(&mut self) -> Option<&(Result<T, T::Error>, Span)> {
        while !matches!(self.stage, Stage::Peeked) {
            self.stage = self.step();
        }
        self.slots.next()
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
        let Some(index) = n.checked_sub(1) else { return self.peeked() };
        while self.further.len() <= index {
            let newest = self.further.len().checked_sub(1).and_then(|it| self.further.get(it));
            if newest.is_some_and(|it| it.item.is_none()) {
                return None;
            }
            let bookmark = self.lexer.scanner.next_bookmark();
            let item = self.lex_further();
            self.further.push(Further { item, bookmark });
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
        let item = self.peek()?.clone();
        self.take_peeked();
        Some(item)
    }

    /// The item that [`next_token`](Self::next_token) gave last.
    #[inline]
    pub fn last_token(&self) -> Option<&(Result<T, T::Error>, Span)> {
        self.slots.last()
    }

    /// The lexer. It stands at the furthest item that was peeked at.
    #[inline]
    pub fn lexer(&self) -> &Lexer<'s, T> {
        &self.lexer
    }

    /// The line and column of the item that [`peek`](Self::peek) or `next_token` gave last.
    pub fn position(&mut self) -> Position {
        match self.peeked().or(self.last_token()) {
            Some((_, span)) if self.further.len() > 0 => self.lexer.position_at(span.start),
            _ => self.lexer.position(),
        }
    }

    /// The lexer's extras.
    #[inline]
    pub fn extras_mut(&mut self) -> &mut T::Extras {
        &mut self.lexer.extras
    }

    /// The next item, if it has been peeked at.
    #[inline]
    fn peeked(&self) -> Option<&Spanned<T, T::Error>> {
        match self.stage {
            Stage::Peeked => self.slots.next(),
            Stage::Taken | Stage::Seeking => None,
        }
    }

    /// Makes the item that was peeked at the last one.
    #[inline(always)]
    fn take_peeked(&mut self) {
        self.slots.swap();
        self.stage = Stage::Taken;
    }

    /// Works toward the next item. A parser peeks in many places, and they all share this one copy.
    #[inline(never)]
    fn step(&mut self) -> Stage {
        if !matches!(self.stage, Stage::Taken) {
            crate::hint::cold_path();
        } else if self.further.len() > 0
            || !self.lexer.scanner.try_move_bookmark(&mut self.bookmark)
        {
            crate::hint::cold_path();
            return self.move_bookmark();
        }
        self.lexer.conclude(self.lexer.scanner.scan(), self.slots.sink())
    }

    /// Lexes one more item after those that were peeked at. It borrows the slot of the next item, so
    /// that the lexer's code need not be there twice.
    fn lex_further(&mut self) -> Option<Spanned<T, T::Error>> {
        debug_assert!(self.stage == Stage::Peeked);
        let next = self.slots.next_mut().take();
        while self.step() != Stage::Peeked {}
        core::mem::replace(self.slots.next_mut(), next)
    }

    /// Moves the bookmark to the last item that was taken. If the next item has already been lexed, this
    /// also moves it from the queue into its slot.
    #[inline(never)]
    fn move_bookmark(&mut self) -> Stage {
        let Some(Further { item, bookmark }) = self.further.pop() else {
            self.lexer.scanner.move_bookmark(&mut self.bookmark);
            return Stage::Seeking;
        };
        *self.slots.next_mut() = item;
        self.bookmark.advance(bookmark);
        Stage::Peeked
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
            stage: self.stage,
            slots: self.slots.clone(),
            bookmark: self.bookmark.clone(),
            further: self.further.clone(),
        }
    }
}

impl<'s, T: Lex<'s, Error: Debug, Extras: Debug> + Debug> Debug for Cursor<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cursor")
            .field("lexer", &self.lexer)
            .field("peeked", &self.peeked())
            .field("last", &self.last_token())
            .finish()
    }
}
