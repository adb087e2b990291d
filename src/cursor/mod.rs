//! [`Cursor`]: a lexer with look-ahead, one item of memory, and backtracking, for parsers written by hand.
//!
//! Peeking really lexes, so the lexer stands after the furthest item that was peeked at. But when a parser
//! changes the mode or seeks, it means to do so after the last item that it has *taken*. So the cursor keeps
//! a bookmark there, returns the lexer to it before such a move, and drops the peeked items.
//!
//! On the input `a b c d`, after `next_token()` and `peek_nth(1)`:
//!
//! ```text
//! a           b           c           d
//! last slot   next slot   `further`   not lexed yet
//!  ^ bookmark              ^ lexer
//! ```
//!
//! Most parsers peek only one item ahead. That case uses only the two `slots`, and never the `queue`.

mod expect;
mod moves;
mod queue;
mod slots;

use core::fmt::{self, Debug};

use crate::lexer::{Automaton, Bookmark, Lex, Lexer, Modes};
use crate::text::{Position, Span, Text};
pub use expect::Unexpected;
pub use moves::Checkpoint;
use queue::Queue;
use slots::Slots;

type Spanned<T, E> = (Result<T, E>, Span);
type FurtherOf<'s, T> = Further<
    T,
    <T as Lex<'s>>::Error,
    Bookmark<<<T as Automaton>::__Modes as Modes>::Difference, <T as Automaton>::__History>,
>;

/// A lexer that can peek at its next items and recall its last. See [`Lexer::cursor`].
///
/// Each item is a token or an error, with its span.
///
/// ```
/// lexgen::lexer! {
///     #[derive(Clone, Debug, PartialEq)]
///     enum Token;
///
///     ['a'-'z']+ => Name;
///     '=' => Equals;
/// }
///
/// let mut cursor = Token::lexer("x=y").cursor();
/// assert_eq!(cursor.peek(), Some(&(Ok(Token::Name), 0..1)));
/// assert_eq!(cursor.peek_nth(1), Some(&(Ok(Token::Equals), 1..2)));
///
/// // Peeking has taken nothing.
/// assert_eq!(cursor.next_token(), Some((Ok(Token::Name), 0..1)));
/// assert_eq!(cursor.last_token(), Some(&(Ok(Token::Name), 0..1)));
/// ```
// The lexer comes first, so that one register can point to both the cursor and the lexer.
#[repr(C)]
pub struct Cursor<'s, T: Lex<'s>> {
    lexer: Lexer<'s, T>,
    stage: Stage,
    slots: Slots<T, T::Error>,
    /// Where the lexer stood after the last item that was taken. In the stage `Taken` it is one item behind.
    bookmark: Bookmark<T::__Modes, T::__History>,
    /// The items after the next one that `peek_nth` has lexed.
    further: Queue<FurtherOf<'s, T>>,
    /// The kinds that `eat` and `expect` have tried since the last item was taken.
    tried: T::__KindBits,
}

/// How far a cursor has got with its next item.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    /// The cursor has just taken an item, and has not yet moved its bookmark past that item.
    Taken,
    /// The bookmark is up to date, and the lexer has found nothing but skips since.
    Seeking,
    /// The next slot holds the next item, or `None` at the end of the input.
    Peeked,
}

/// An item that lies beyond the next one, or the end of the input.
#[derive(Clone)]
struct Further<T, E, B> {
    item: Option<Spanned<T, E>>,
    /// Where the lexer stood before this item.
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
            tried: T::__NO_KINDS,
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

    /// The item `n` places after the next one, without taking any. `peek_nth(0)` is `peek()`.
    ///
    /// It allocates only if `n` is above 3, or to get past a single item that pushes several modes.
    ///
    /// # Panics
    ///
    /// In those two cases, if the `alloc` feature is off.
    pub fn peek_nth(&mut self, n: usize) -> Option<&(Result<T, T::Error>, Span)> {
        self.peek()?;
        let Some(index) = n.checked_sub(1) else { return self.peeked() };
        while self.further.len() <= index {
            let has_reached_end = self.further.last().is_some_and(|newest| newest.item.is_none());
            if has_reached_end {
                return None;
            }
            self.complete_bookmark();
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

    /// Whether a line end lies between the last item that was taken and the next, or the end of the input. LF and
    /// CR each end a line. The first item of the input starts a line too. If no item has been taken, or after
    /// a seek backwards, the text counts from the character before the place where the cursor was put.
    ///
    /// It peeks, and then reads the text between the two. So a parser that never asks pays nothing.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     #[derive(Clone)]
    ///     enum Token;
    ///
    ///     skip ' ' | "/*" [^'*']* "*/";
    ///     ['a'-'z'] => Name;
    /// }
    ///
    /// let mut cursor = Token::lexer("a b /*\n*/ c").cursor();
    /// cursor.next_token();
    /// assert!(!cursor.starts_line());
    /// cursor.next_token();
    /// assert!(cursor.starts_line());
    /// ```
    #[inline]
    pub fn starts_line(&mut self) -> bool {
        let next_start = self.peek().map(|(_, span)| span.start);
        let source = self.lexer.scanner.source().raw();
        let next_start = next_start.unwrap_or(source.len());
        let between = match self.last_token() {
            Some((_, last)) if last.end <= next_start => &source[last.end..next_start],
            // No item has been taken, or a seek has gone back. The byte before shows whether a line starts here.
            _ => match self.bookmark.offset().checked_sub(1) {
                Some(before) => source.get(before..next_start).unwrap_or_default(),
                None => return true,
            },
        };
        between.iter().any(|byte| matches!(byte, b'\n' | b'\r'))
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

    /// Takes the item that was peeked at, which becomes the last item.
    #[inline(always)]
    fn take_peeked(&mut self) {
        self.slots.swap();
        self.tried = T::__NO_KINDS;
        self.stage = Stage::Taken;
    }

    /// Takes one step toward the next item, and returns the new stage. The usual case is the stage `Taken`
    /// with an empty queue: it moves the bookmark and lexes one match.
    ///
    /// It is never inlined, so that the many places where a parser peeks share one copy of the lexer's code.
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

    /// Lexes one more item after those that were peeked at.
    ///
    /// It sets the next item aside and lets `step` fill that slot, which avoids a second copy of the lexer's
    /// code.
    fn lex_further(&mut self) -> Option<Spanned<T, T::Error>> {
        debug_assert!(self.stage == Stage::Peeked);
        let next = self.slots.next_mut().take();
        while self.step() != Stage::Peeked {}
        core::mem::replace(self.slots.next_mut(), next)
    }

    /// Moves the bookmark to just after the last item that was taken, and returns the new stage. If the next
    /// item has already been lexed, this also moves that item from the queue into its slot.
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
            tried: self.tried,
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
