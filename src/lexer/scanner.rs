//! The state of a lexer, but for its extras.

use core::cell::Cell;
use core::marker::PhantomData;

use super::automaton::{Automaton, Compiled};
use super::history::History;
use super::modes::Modes;
use crate::error::ErrorKind;
use crate::scan::{Guard, Tables};
use crate::text::{Landmark, Position, Span, Text};

/// The scanner of a compiled lexer.
pub type CompiledScanner<'s, S, A> =
    Scanner<'s, S, Compiled<A>, <A as Automaton>::Modes, <A as Automaton>::History>;

/// The part of a lexer that holds nothing of the user's. `lexgen-logos` has a lexer around it too,
/// and `lexgen run` drives one over tables that it builds.
///
/// Its public methods that take `&self` change none of its cells.
// The fields of every token come first, where short instructions reach them. `start` and `end` lie
// apart, or `span` would load as one vector what was stored as two words, and stall.
#[repr(C)]
pub struct Scanner<'s, S: ?Sized, T: Tables, M, H> {
    pub(crate) start: usize,
    /// What the shortcuts may read: the source, or nothing while the table walk must take over.
    /// Their one bounds check thus also stands for every rare condition.
    pub(crate) open: &'s [u8],
    pub(crate) end: usize,
    pub(crate) source: &'s S,
    /// The offset of `source` in the whole input. Only a stream's is not 0.
    pub(crate) origin: usize,
    pub(crate) landmark: Cell<Landmark>,
    pub(crate) supply: Supply,
    pub(crate) interruption: Option<Interruption>,
    pub(crate) keeps_trivia: bool,
    pub(super) has_ended: bool,
    /// Tells a step that skipped from one that found nothing. It is cleared at once.
    pub(super) has_skipped: bool,
    pub(crate) read_ahead: Cell<ReadAhead>,
    /// A stream's `source`, and one character that stands for the input to come.
    pub(crate) padded: Option<&'s S>,
    /// The mode stack.
    pub modes: M,
    pub(crate) history: H,
    pub(crate) guard: Guard<T>,
    pub(crate) tables: T,
}

/// Where a scanner stood, but for its modes.
#[derive(Clone, Copy)]
pub(crate) struct Place<H> {
    start: usize,
    end: usize,
    interruption: Option<Interruption>,
    has_ended: bool,
    history: H,
}

/// How much of the input `source` is.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(crate) enum Supply {
    Whole,
    /// The start of the input, and no more will be added.
    Prefix,
    /// Part of a stream, and more may follow.
    More,
    /// The last part of a stream.
    Last,
    /// The last part of a stream before bytes that are not UTF-8.
    Cut,
}

impl Supply {
    /// Whether a stream owns the lexer, and so checks what callbacks read.
    #[inline(always)]
    pub(crate) fn is_stream(self) -> bool {
        !matches!(self, Self::Whole | Self::Prefix)
    }

    /// Whether the input goes on after `source`, or may.
    #[inline(always)]
    pub(crate) fn may_grow(self) -> bool {
        matches!(self, Self::Prefix | Self::More)
    }
}

/// The most that has been done to input that a stream may not hold.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ReadAhead {
    No,
    Moved,
    Looked,
}

/// Why the lexer cannot simply go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Interruption {
    /// It was asked for something impossible, and owes an error.
    Fault(ErrorKind),
    /// The match depends on input that a stream has yet to supply.
    MatchStarved,
    /// So does the end that `extend` or `until` looks for.
    ExtendStarved,
}

impl<'s, S: Text + ?Sized, A: Automaton> CompiledScanner<'s, S, A> {
    /// A scanner at the start of a whole input.
    #[inline]
    pub fn new(source: &'s S) -> Self {
        Self::with_tables(source, Compiled(PhantomData))
    }

    /// A scanner that finds no match where more input could change it.
    #[inline]
    pub fn partial(source: &'s S) -> Self {
        Self { supply: Supply::Prefix, ..Self::new(source) }
    }

    /// The same place, for the first mode of another automaton.
    pub fn morph<B: Automaton>(self) -> CompiledScanner<'s, S, B> {
        let Self {
            source, start, end, origin, supply, interruption, keeps_trivia, landmark, ..
        } = self;
        let fresh = CompiledScanner::<S, B>::new(source);
        let mut morphed =
            Scanner { start, end, origin, supply, interruption, keeps_trivia, landmark, ..fresh };
        morphed.reopen();
        morphed
    }
}

impl<'s, S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'s, S, T, M, H> {
    /// A scanner at the start of a whole input.
    #[inline(always)]
    pub fn with_tables(source: &'s S, tables: T) -> Self {
        Self {
            source,
            // A history may have work to do before the first match.
            open: if H::EXISTS { &[] } else { source.raw() },
            start: 0,
            end: 0,
            origin: 0,
            supply: Supply::Whole,
            interruption: None,
            keeps_trivia: false,
            has_ended: false,
            has_skipped: false,
            read_ahead: Cell::new(ReadAhead::No),
            landmark: Cell::new(Landmark::START),
            padded: None,
            modes: M::new(),
            history: H::START,
            guard: Guard::NONE,
            tables,
        }
    }

    /// Where the current token lies.
    #[inline(always)]
    pub fn span(&self) -> Span {
        self.origin + self.start..self.origin + self.end
    }

    /// The text of the current token.
    #[inline(always)]
    pub fn slice(&self) -> &'s S {
        self.source.part(self.start..self.end)
    }

    /// All its text.
    #[inline(always)]
    pub fn source(&self) -> &'s S {
        self.source
    }

    /// Its text after the current token.
    #[inline(always)]
    pub fn remainder(&self) -> &'s S {
        self.source.rest(self.end)
    }

    /// Lengthens the current token, if that leaves its end on a boundary. Returns whether it did.
    #[inline(always)]
    pub fn try_extend_by(&mut self, bytes: usize) -> bool {
        let (input, end) = (self.source.raw(), self.end.wrapping_add(bytes));
        let is_boundary = end >= self.end
            && if end < input.len() { S::starts_unit(input[end]) } else { end == input.len() };
        if is_boundary {
            self.end = end;
        }
        is_boundary
    }

    /// Makes the current token the next to be lexed.
    pub fn give_back(&mut self) {
        self.end = self.start;
    }

    #[inline(always)]
    pub(crate) fn extend_by(&mut self, bytes: usize) {
        if !self.try_extend_by(bytes) {
            self.end_at(self.end.saturating_add(bytes));
        }
    }

    #[cold]
    pub(super) fn end_at(&mut self, offset: usize) {
        self.end = self.source.boundary_from(offset);
        if self.end != offset {
            self.interrupt(Interruption::Fault(ErrorKind::BadOffset));
        }
    }

    #[inline(always)]
    pub(crate) fn place(&self) -> Place<H> {
        let Self { start, end, interruption, has_ended, history, .. } = *self;
        Place { start, end, interruption, has_ended, history }
    }

    pub(crate) fn return_to(&mut self, place: Place<H>) {
        // What the guard knows still holds, but each walk would go unchecked until it got there.
        const MAX_GUARD_LEAD: usize = 256;
        if self.end > place.end + MAX_GUARD_LEAD {
            self.guard = Guard::NONE;
        }
        Place {
            start: self.start,
            end: self.end,
            interruption: self.interruption,
            has_ended: self.has_ended,
            history: self.history,
        } = place;
        self.reopen();
    }

    pub(crate) fn start_position(&self) -> Position {
        self.position_at(self.start)
    }

    #[inline]
    pub(crate) fn note(&self, read_ahead: ReadAhead) {
        self.read_ahead.set(self.read_ahead.get().max(read_ahead));
    }

    #[inline]
    pub(crate) fn has_read_ahead(&self) -> bool {
        self.read_ahead.get() != ReadAhead::No
    }

    pub(super) fn position_at(&self, offset: usize) -> Position {
        self.landmark.set(self.landmark.get().moved_to(self.source, self.origin, offset));
        self.landmark.get().position
    }

    /// Lets the shortcuts see the source, unless something needs the table walk.
    #[inline(always)]
    pub(crate) fn reopen(&mut self) {
        let is_clear = self.interruption.is_none()
            && self.guard.is_empty()
            && self.history.layout().is_none_or(|layout| !layout.is_busy());
        self.open = if is_clear { self.source.raw() } else { &[] };
    }

    #[inline]
    pub(crate) fn interrupt(&mut self, interruption: Interruption) {
        self.interruption.get_or_insert(interruption);
        self.open = &[];
    }
}

impl<S: ?Sized, T: Tables, M: Clone, H: Copy> Clone for Scanner<'_, S, T, M, H> {
    fn clone(&self) -> Self {
        Self {
            read_ahead: self.read_ahead.clone(),
            landmark: self.landmark.clone(),
            modes: self.modes.clone(),
            guard: self.guard.clone(),
            ..*self
        }
    }
}
