//! The scanner: a lexer's text, its place in that text, and its state.
//!
//! Its fields are private to this folder. Each file here adds the methods for one job.

mod actions;
mod bookmark;
mod by_table;
mod lines;
mod moves;
#[cfg(feature = "alloc")]
mod resume;
mod second_pass;
#[cfg(feature = "alloc")]
mod window;

use core::cell::Cell;
use core::marker::PhantomData;

use super::automaton::{Automaton, Compiled, Scan, Settings};
use super::history::History;
use super::layout::Line;
use super::modes::Modes;
use super::state::State;
use super::supply::Supply;
use crate::error::ErrorKind;
use crate::scan::{Behind, Guard, Tables};
use crate::text::{CHUNK_LEN, Landmark, Position, Span, Text};
pub(crate) use actions::ReadAhead;
pub(crate) use bookmark::Bookmark;
pub use by_table::Halt;

/// The scanner of a compiled lexer.
pub type CompiledScanner<'s, S, A> =
    Scanner<'s, S, Compiled<A>, <A as Automaton>::Modes, <A as Automaton>::History>;

/// The part of a lexer that holds nothing of the user's. `lexgen-logos` has a lexer around it too,
/// and `lexgen run` drives one over tables that it builds.
///
/// Between steps these invariants hold, and `assert_invariants` checks them:
///
/// - The current token is `start..end`, and `start <= end`.
/// - `open` is the source or it is empty. It is empty whenever `needs_table` holds.
///
/// Its public methods that take `&self` change none of its cells.
// The fields of every token come first, where short instructions reach them. `start` and `end` lie
// apart, or `span` would load as one vector what was stored as two words, and stall.
#[repr(C)]
pub struct Scanner<'s, S: ?Sized, T: Tables, M, H> {
    start: usize,
    /// What the shortcuts may read. Their one bounds check thus also stands for every rare condition.
    open: &'s S,
    end: usize,
    settings: Settings,
    /// Tells a step that skipped from one that found nothing. It is cleared at once.
    has_skipped: bool,
    interruption: Option<Interruption>,
    input: Input<'s, S>,
    state: State<M, H>,
    guard: Guard<T>,
    tables: T,
}

/// The text that a scanner has, and what it knows of the input around that text.
struct Input<'s, S: ?Sized> {
    read_ahead: Cell<ReadAhead>,
    source: &'s S,
    /// The offset of `source` in the whole input. Only a stream's is not 0.
    origin: usize,
    /// A stream's `source`, and one character that stands for the input to come.
    padded: Option<&'s S>,
    seam: Option<Seam>,
    landmark: Cell<Landmark>,
}

/// Where a scanner was resumed. The source before there may be missing, or belong to another input.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
struct Seam {
    offset: usize,
    behind: Behind,
}

/// Why the lexer cannot simply go on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Interruption {
    /// It was asked for something impossible, and owes an error.
    Fault(ErrorKind),
    /// It waits for a stream to supply more input.
    Starved(Awaited),
}

/// What depends on input that has not arrived.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Awaited {
    /// The next match.
    Match,
    /// The end that `extend` or `until` looks for.
    Closer,
    /// Whatever code that has borrowed the lexer looks for. The end of a line is a good guess.
    #[cfg(feature = "alloc")]
    LineEnd,
}

impl<'s, S: Text + ?Sized, A: Automaton> CompiledScanner<'s, S, A> {
    /// A scanner at the start of a whole input.
    #[inline]
    pub fn new(source: &'s S) -> Self {
        Self::with_tables(source, Compiled(PhantomData))
    }

    /// The same place, for the first mode of another automaton.
    pub fn morph<B: Automaton>(self) -> CompiledScanner<'s, S, B> {
        let Self { start, end, settings, interruption, input, .. } = self;
        let fresh = CompiledScanner::<S, B>::new(input.source);
        let mut morphed = Scanner { start, end, settings, interruption, input, ..fresh };
        // A stream's padding belongs to the lexer that the stream owns.
        morphed.input.padded = None;
        // The seam's sample was chosen for the anchors of this automaton.
        morphed.input.seam = None;
        morphed.reopen();
        morphed
    }

    /// Finds the next match, as far as the shortcuts can. It does not become the current token.
    #[inline(always)]
    pub(crate) fn scan(&self) -> Scan {
        #[cfg(test)]
        crate::steps::count_steps(1);
        A::shortcut(self.open.raw(), self.end, self.start_index(), &self.settings)
    }

    /// What the shortcuts may read. A loop that calls them itself must ask again after every action.
    #[inline(always)]
    pub(crate) fn open_bytes(&self) -> &'s [u8] {
        self.open.raw()
    }

    #[inline(always)]
    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }
}

impl<'s, S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'s, S, T, M, H> {
    /// A scanner at the start of a whole input.
    #[inline(always)]
    pub fn with_tables(source: &'s S, tables: T) -> Self {
        let mut scanner = Self {
            start: 0,
            open: source,
            end: 0,
            settings: Settings { supply: Supply::Whole, keeps_trivia: false },
            has_skipped: false,
            interruption: None,
            input: Input {
                read_ahead: Cell::new(ReadAhead::No),
                source,
                origin: 0,
                padded: None,
                seam: None,
                landmark: Cell::new(Landmark::START),
            },
            state: State::new(),
            guard: Guard::NONE,
            tables,
        };
        if const { H::EXISTS } {
            scanner.reopen();
        }
        scanner
    }

    /// From now on it finds no match that more input could change.
    #[inline]
    pub fn make_partial(&mut self) {
        self.settings.supply = Supply::Prefix;
    }

    /// From now on the lexer yields trivia.
    #[inline]
    pub(crate) fn keep_trivia(&mut self) {
        self.settings.keeps_trivia = true;
    }

    #[inline(always)]
    pub(crate) fn keeps_trivia(&self) -> bool {
        self.settings.keeps_trivia
    }

    #[inline(always)]
    pub(crate) fn supply(&self) -> Supply {
        self.settings.supply
    }

    /// Where the current token starts in the source.
    #[inline(always)]
    pub(crate) fn start(&self) -> usize {
        self.start
    }

    /// Where the current token ends in the source.
    #[inline(always)]
    pub(crate) fn end(&self) -> usize {
        self.end
    }

    /// Where the current token lies in the whole input.
    #[inline(always)]
    pub fn span(&self) -> Span {
        self.input.origin + self.start..self.input.origin + self.end
    }

    /// The text of the current token.
    #[inline(always)]
    pub fn slice(&self) -> &'s S {
        self.part(self.start, self.end)
    }

    /// The bytes of the current token.
    #[inline(always)]
    pub(crate) fn token_bytes(&self) -> &'s [u8] {
        self.source().raw().part(self.start..self.end)
    }

    /// The text between two boundaries in the source.
    #[inline(always)]
    pub(crate) fn part(&self, start: usize, end: usize) -> &'s S {
        // A shortcut has just tested these bounds against `open`, so the optimiser can drop some tests.
        match self.open.inner_part(start..end) {
            Some(slice) => slice,
            None => self.input.source.part_aside(start..end),
        }
    }

    /// All its text.
    #[inline(always)]
    pub fn source(&self) -> &'s S {
        self.input.source
    }

    /// Its text after the current token.
    #[inline(always)]
    pub fn remainder(&self) -> &'s S {
        self.input.source.rest(self.end)
    }

    /// What anchors see behind a boundary in the source. It is empty at the start of the input.
    #[inline(always)]
    fn text_before(&self, offset: usize) -> &[u8] {
        match &self.input.seam {
            Some(seam) if seam.offset == offset => seam.behind.as_text(),
            _ => &self.source().raw()[..offset],
        }
    }

    /// Makes a match that was found in the source the current token.
    #[inline(always)]
    pub(crate) fn set_token(&mut self, start: usize, end: usize) {
        self.start = start;
        self.end = end;
    }

    /// Notes that the step which is ending has skipped its match.
    #[inline(always)]
    pub(crate) fn note_skip(&mut self) {
        self.has_skipped = true;
    }

    /// Whether the step that has just ended skipped its match. It answers only once.
    #[inline(always)]
    pub(crate) fn take_skip(&mut self) -> bool {
        let has_skipped = self.has_skipped;
        self.has_skipped = false;
        has_skipped
    }

    /// The line and column of a boundary in the source.
    pub(crate) fn position_at(&self, offset: usize) -> Position {
        let Input { source, origin, landmark, .. } = &self.input;
        landmark.set(landmark.get().moved_to(*source, *origin, offset));
        landmark.get().position
    }

    /// Counts lines up to the current token if the count is far behind. What a clone counts is lost
    /// with it, so without this each clone would count from the same far place.
    pub(crate) fn count_lines_for_clones(&self) {
        if self.start > self.input.landmark.get().offset + CHUNK_LEN {
            self.position_at(self.start);
        }
    }

    /// Whether something has to happen before the next match that the shortcuts know nothing of.
    #[inline(always)]
    fn needs_table(&mut self) -> bool {
        self.interruption.is_some()
            || !self.guard.is_empty()
            || matches!(self.line(), Some(Line::Measuring | Line::Closing))
    }

    /// Lets the shortcuts see the source, unless something needs the table walk.
    #[inline(always)]
    fn reopen(&mut self) {
        self.open = if self.needs_table() { S::EMPTY } else { self.input.source };
    }

    #[inline]
    fn interrupt(&mut self, interruption: Interruption) {
        self.interruption.get_or_insert(interruption);
        self.open = S::EMPTY;
    }

    /// Gives up the current token, since the result is not final.
    #[inline]
    fn wait_for(&mut self, awaited: Awaited) -> Halt {
        self.give_back();
        // No stream will wake a partial lexer, which may be moved and asked again.
        if self.settings.supply.is_stream() {
            self.interrupt(Interruption::Starved(awaited));
        }
        Halt::Nothing
    }

    /// Users run their tests with debug assertions, so only the slow paths call this.
    #[inline]
    fn assert_invariants(&mut self) {
        debug_assert!(self.start <= self.end);
        debug_assert!(self.open.raw().is_empty() || core::ptr::eq(self.open, self.source()));
        debug_assert!(self.open.raw().is_empty() || !self.needs_table());
    }
}

impl<S: ?Sized, T: Tables, M: Clone, H: Clone> Clone for Scanner<'_, S, T, M, H> {
    fn clone(&self) -> Self {
        let input = Input {
            read_ahead: self.input.read_ahead.clone(),
            landmark: self.input.landmark.clone(),
            ..self.input
        };
        Self { input, state: self.state.clone(), guard: self.guard.clone(), ..*self }
    }
}
