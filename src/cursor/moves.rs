//! The methods that move a cursor: back to a checkpoint, to another offset, or into another mode.
//!
//! A checkpoint is simply a clone of the cursor. The other moves apply right after the last item that was
//! taken, so they first return the lexer to the cursor's bookmark, which undoes every peek.

use core::fmt::{self, Debug};

use super::queue::Queue;
use super::{Cursor, Stage};
use crate::lexer::{HasLayout, Lex, Lexer, Mode, ModeStack};
use crate::text::Span;

/// A place to which a [`Cursor`] can [`rewind`](Cursor::rewind). Clone it to go there twice.
pub struct Checkpoint<'s, T: Lex<'s>>(Cursor<'s, T>);

impl<'s, T: Lex<'s>> Cursor<'s, T> {
    /// Saves the cursor's place, with its modes, its extras and the items that it has peeked at.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     #[derive(Clone, Debug, PartialEq)]
    ///     enum Token;
    ///
    ///     '(' => Open;
    ///     ')' => Close;
    /// }
    ///
    /// let mut cursor = Token::lexer("()").cursor();
    /// let start = cursor.checkpoint();
    /// assert_eq!(cursor.by_ref().count(), 2);
    ///
    /// cursor.rewind(start);
    /// assert_eq!(cursor.next_token(), Some((Ok(Token::Open), 0..1)));
    /// ```
    pub fn checkpoint(&self) -> Checkpoint<'s, T>
    where
        Self: Clone,
    {
        Checkpoint(self.clone())
    }

    /// Returns to a checkpoint. Text that was lexed after the checkpoint was made will be lexed again.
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
                // The main bookmark is still one item behind, and the lexer is further ahead.
                let mut bookmark = self.bookmark.clone();
                bookmark.advance(next.bookmark.clone());
                scanner.snapshot_of(&bookmark, self.last_span())
            }
            (Stage::Seeking | Stage::Peeked, _) => {
                scanner.snapshot_of(&self.bookmark, self.last_span())
            }
        }
    }

    /// Like [`Lexer::seek`], in the mode that held after the last item that was taken. Peeked items are
    /// dropped.
    pub fn seek(&mut self, offset: usize) {
        self.move_lexer(|lexer| lexer.seek(offset));
    }

    /// Closes every bracket that `layout` counts as open, right after the last item that was taken. A parser
    /// calls it when it has given up on a bracket, so that line ends and margins count again. Peeked items are
    /// lexed again.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     #[derive(Clone, Debug, PartialEq)]
    ///     #[lexer(layout(newline = Newline, indent = In, dedent = Out, open = [Open], close = [Close]))]
    ///     enum Token;
    ///
    ///     ['a'-'z'] => Name;
    ///     '(' => Open;
    ///     ')' => Close;
    ///     '\n' => Newline;
    ///     In;
    ///     Out;
    /// }
    ///
    /// let mut cursor = Token::lexer("(a\nb").cursor();
    /// cursor.nth(1);
    /// assert_eq!(cursor.peek(), Some(&(Ok(Token::Name), 3..4)));
    ///
    /// cursor.close_brackets();
    /// assert_eq!(cursor.peek(), Some(&(Ok(Token::Newline), 2..3)));
    /// ```
    pub fn close_brackets(&mut self)
    where
        T::__History: HasLayout,
    {
        self.move_lexer(|lexer| lexer.scanner.close_brackets());
    }

    /// Undoes every peek, applies `change` to the lexer, and bookmarks the result.
    fn move_lexer(&mut self, change: impl FnOnce(&mut Lexer<'s, T>)) {
        self.undo_peeks();
        change(&mut self.lexer);
        self.stage = self.move_bookmark();
    }

    /// Returns the lexer to just after the last item that was taken, and empties the queue.
    fn undo_peeks(&mut self) {
        if self.stage == Stage::Taken {
            if self.further.len() == 0 {
                return;
            }
            self.move_bookmark();
        }
        self.complete_bookmark();
        self.lexer.scanner.return_to(&self.bookmark, self.last_span());
        self.further = Queue::EMPTY;
    }

    /// Call this before the lexer goes further than the next item, or returns from it. A bookmark that comes
    /// from the queue is complete already.
    #[inline]
    pub(super) fn complete_bookmark(&mut self) {
        if self.further.len() == 0 {
            self.lexer.scanner.complete_bookmark(&mut self.bookmark);
        }
    }

    #[inline]
    fn last_span(&self) -> Span {
        self.last_token().map(|(_, span)| span.clone()).unwrap_or_default()
    }
}

/// Each of these applies right after the last item that was taken. Items that were peeked at are lexed again,
/// and their own changes of mode are undone first. Changes that their callbacks made to the extras remain.
impl<'s, T, M, const DEPTH: usize> Cursor<'s, T>
where
    T: Lex<'s, Mode = M, __Modes = ModeStack<M, DEPTH>>,
    M: Mode,
{
    /// Like [`Lexer::push_mode`], right after the last item that was taken.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     #[derive(Clone, Debug, PartialEq)]
    ///     #[lexer(entry_modes(Hex))]
    ///     enum Token;
    ///
    ///     ['a'-'z'] => Letter;
    ///     mode Hex {
    ///         ['0'-'9' 'a'-'f'] => Digit;
    ///     }
    /// }
    ///
    /// let mut cursor = Token::lexer("a").cursor();
    /// assert_eq!(cursor.peek(), Some(&(Ok(Token::Letter), 0..1)));
    ///
    /// // The peeked text is lexed again in the new mode.
    /// cursor.push_mode(TokenMode::Hex);
    /// assert_eq!(cursor.peek(), Some(&(Ok(Token::Digit), 0..1)));
    /// ```
    pub fn push_mode(&mut self, mode: M) {
        self.move_lexer(|lexer| lexer.push_mode(mode));
    }

    /// Like [`Lexer::pop_mode`], right after the last item that was taken.
    pub fn pop_mode(&mut self) {
        self.move_lexer(Lexer::pop_mode);
    }

    /// Like [`Lexer::switch_mode`], right after the last item that was taken.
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
