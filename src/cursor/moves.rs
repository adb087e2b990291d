//! Moves a cursor: back to a checkpoint, or from the last item that was taken.

use core::fmt::{self, Debug};

use super::queue::Queue;
use super::{Cursor, Stage};
use crate::lexer::{Lex, Lexer, Mode, ModeStack};
use crate::text::Span;

/// A place to which a [`Cursor`] can [`rewind`](Cursor::rewind). Clone it to go there twice.
pub struct Checkpoint<'s, T: Lex<'s>>(Cursor<'s, T>);

impl<'s, T: Lex<'s>> Cursor<'s, T> {
    /// Notes where it stands, with its modes, its extras and what it has peeked at.
    pub fn checkpoint(&self) -> Checkpoint<'s, T>
    where
        Self: Clone,
    {
        Checkpoint(self.clone())
    }

    /// Becomes as it was at the checkpoint. What has been lexed since is lexed again.
    pub fn rewind(&mut self, checkpoint: Checkpoint<'s, T>) {
        *self = checkpoint.0;
    }

    /// The lexer's state after the last item that was taken, whatever has been peeked at since.
    #[cfg(feature = "alloc")]
    #[inline]
    #[must_use]
    pub fn snapshot(&self) -> crate::lexer::Snapshot {
        let scanner = &self.lexer.scanner;
        match (self.stage, self.further.get(0)) {
            (Stage::Taken, None) => scanner.snapshot(),
            (Stage::Taken, Some(next)) => {
                let mut bookmark = self.bookmark.clone();
                bookmark.advance(next.bookmark.clone());
                scanner.snapshot_of(&bookmark, self.last_span())
            }
            (Stage::Seeking | Stage::Peeked, _) => {
                scanner.snapshot_of(&self.bookmark, self.last_span())
            }
        }
    }

    /// [`Lexer::seek`], in the mode after the last item that was taken. What was peeked at is dropped.
    pub fn seek(&mut self, offset: usize) {
        self.move_lexer(|lexer| lexer.seek(offset));
    }

    /// Undoes every peek, and moves the lexer from right after the last item that was taken.
    fn move_lexer(&mut self, change: impl FnOnce(&mut Lexer<'s, T>)) {
        self.undo_peeks();
        change(&mut self.lexer);
        self.stage = self.move_bookmark();
    }

    fn undo_peeks(&mut self) {
        if self.stage == Stage::Taken {
            if self.further.len() == 0 {
                return;
            }
            self.move_bookmark();
        }
        self.lexer.scanner.return_to(&self.bookmark, self.last_span());
        self.further = Queue::EMPTY;
    }

    #[inline]
    fn last_span(&self) -> Span {
        self.last_token().map(|(_, span)| span.clone()).unwrap_or_default()
    }
}

/// Each applies right after the last item that was taken. What was peeked at is lexed again, and its
/// own changes of mode are undone first. What its callbacks did to the extras stays.
impl<'s, T, M, const DEPTH: usize> Cursor<'s, T>
where
    T: Lex<'s, Mode = M, Modes = ModeStack<M, DEPTH>>,
    M: Mode,
{
    /// See [`Lexer::push_mode`].
    pub fn push_mode(&mut self, mode: M) {
        self.move_lexer(|lexer| lexer.push_mode(mode));
    }

    /// See [`Lexer::pop_mode`].
    pub fn pop_mode(&mut self) {
        self.move_lexer(Lexer::pop_mode);
    }

    /// See [`Lexer::switch_mode`].
    pub fn switch_mode(&mut self, mode: M) {
        self.move_lexer(|lexer| lexer.switch_mode(mode));
    }
}

impl<'s, T: Lex<'s, Error: Clone, Extras: Clone> + Clone> Clone for Checkpoint<'s, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'s, T: Lex<'s>> Debug for Checkpoint<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let last = self.0.last_token().map(|(_, span)| span);
        f.debug_struct("Checkpoint").field("after", &last).finish_non_exhaustive()
    }
}
