//! The scanner: a lexer's source, its place in that source, and its state.
//!
//! A match is found in one of two ways. The fast path is the generated shortcuts, which [`Scanner::scan`]
//! calls. The slow path, in `by_table`, runs the DFA's tables and handles everything unusual: a pending
//! error, a stream that waits for input, a margin to measure, or an active linear-time guard.
//!
//! The fast path tests for none of those conditions. Instead, it reads the source through a second reference,
//! `open`, which is set to the empty string while any of them holds. The shortcuts then fail the bounds check
//! that they make anyway, and fall back to the slow path:
//!
//! ```text
//!                   source    open      the next step
//! new lexer         "ab cd"   "ab cd"   takes the fast path
//! a pop_mode fails  "ab cd"   ""        takes the slow path, which yields the error and restores `open`
//! ```
//!
//! The scanner's fields are private to this folder. Each file here adds the methods for one job.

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
    Scanner<'s, S, Compiled<A>, <A as Automaton>::__Modes, <A as Automaton>::__History>;

/// A lexer without the user's extras and token type. `lexgen-logos` builds its own lexer around a scanner,
/// and `lexgen run` drives one over tables that it builds at run time.
///
/// Between steps these invariants hold, and `assert_invariants` checks them:
///
/// - The current token is `start..end`, and `start <= end`.
/// - `open` is either the source or empty. It is empty whenever `needs_table` holds.
///
/// No public method that takes `&self` writes to the scanner's `Cell`s. `lexgen-logos` relies on that to make
/// its lexer `Sync`.
// The fields that every token uses come first, because small offsets have shorter instructions. `start` and
// `end` are kept apart: otherwise `span` would read both with one vector load just after they were stored as
// two words, which stalls the processor.
#[repr(C)]
pub struct Scanner<'s, S: ?Sized, T: Tables, M, H> {
    start: usize,
    /// The text that the shortcuts may read: the source, or nothing if the next step must take the slow path.
    open: &'s S,
    end: usize,
    settings: Settings,
    /// Tells a step that skipped its match from a step that found nothing, since both return `None`. The
    /// step's caller clears it at once, with `take_skip`.
    has_skipped: bool,
    interruption: Option<Interruption>,
    input: Input<'s, S>,
    state: State<M, H>,
    /// The DFA states that are known to fail, which keep backing up from taking quadratic time.
    guard: Guard<T>,
    tables: T,
}

/// The text that a scanner has, and what it knows of the input around that text.
struct Input<'s, S: ?Sized> {
    /// Whether a callback has gone past its token. Only a stream acts on this.
    read_ahead: Cell<ReadAhead>,
    source: &'s S,
    /// The offset of `source` in the whole input. It is 0 except in a stream.
    origin: usize,
    /// In a stream, `source` followed by a NUL that stands for the input to come. `extend` functions read
    /// this.
    padded: Option<&'s S>,
    seam: Option<Seam>,
    /// The last offset whose line and column were computed. The next count starts there.
    landmark: Cell<Landmark>,
}

/// The place where a scanner was resumed from a snapshot.
///
/// The source before `offset` may be missing or belong to another input, so anchors at `offset` see the
/// snapshot's sample, `behind`, in place of that text.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
struct Seam {
    offset: usize,
    behind: Behind,
}

impl<S: ?Sized> Input<'_, S> {
    /// Where in the source the lexer was resumed, if it was.
    #[inline(always)]
    fn seam_offset(&self) -> Option<usize> {
        self.seam.map(|seam| seam.offset)
    }
}

/// Why the lexer cannot go on to the next match.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Interruption {
    /// The user asked for an impossible move, and the lexer has yet to yield this error.
    Fault(ErrorKind),
    /// The lexer is waiting for its stream to supply more input.
    Starved(Awaited),
}

/// What a starved lexer is waiting for. The stream uses this to decide when to let it try again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Awaited {
    /// The end of the next match.
    Match,
    /// The end of a token whose rule has `extend` or `until`.
    Closer,
    /// The end of a line's margin, which `layout` measures before it looks for a match.
    Margin,
    /// Something that only the code which borrowed the lexer knows. The end of a line is a good guess.
    #[cfg(feature = "alloc")]
    LineEnd,
}

impl<'s, S: Text + ?Sized, A: Automaton> CompiledScanner<'s, S, A> {
    /// A scanner at the start of a whole input.
    #[inline]
    pub fn new(source: &'s S) -> Self {
        Self::with_tables(source, Compiled(PhantomData))
    }

    /// A scanner at the same place for another automaton, in that automaton's initial state.
    pub fn morph<B: Automaton>(self) -> CompiledScanner<'s, S, B> {
        let Self { start, end, settings, interruption, input, .. } = self;
        let fresh = CompiledScanner::<S, B>::new(input.source);
        let mut morphed = Scanner { start, end, settings, interruption, input, ..fresh };
        // Only the lexer that a stream owns may use the stream's padding.
        morphed.input.padded = None;
        // The seam's sample was chosen for the old automaton's anchors, and may mislead those of the new one.
        morphed.input.seam = None;
        morphed.reopen();
        morphed
    }

    /// Looks for the next match with the shortcuts. The caller must make it the current token.
    #[inline(always)]
    pub(crate) fn scan(&self) -> Scan {
        #[cfg(test)]
        crate::steps::count_steps(1);
        A::__shortcut(self.open.raw(), self.end, self.start_index(), &self.settings)
    }

    /// The bytes that the shortcuts may read. A loop that calls the shortcuts itself must ask again after
    /// every action, since an action can force the slow path.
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
            guard: Guard::none(),
            tables,
        };
        if const { H::EXISTS } {
            scanner.reopen();
        }
        scanner
    }

    /// Marks the source as only the start of the input, so that no match is made that more input could
    /// change.
    #[inline]
    pub fn make_partial(&mut self) {
        self.settings.supply = Supply::Prefix;
    }

    /// Makes the lexer yield trivia instead of skipping it.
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

    /// The text between two character boundaries in the source.
    #[inline(always)]
    pub(crate) fn part(&self, start: usize, end: usize) -> &'s S {
        // Slicing `open` first lets the optimiser drop some bounds checks, since a shortcut has just made
        // them.
        match self.open.inner_part(start..end) {
            Some(slice) => slice,
            None => self.input.source.part_aside(start..end),
        }
    }

    /// All the text that the scanner has.
    #[inline(always)]
    pub fn source(&self) -> &'s S {
        self.input.source
    }

    /// The source after the current token.
    #[inline(always)]
    pub fn remainder(&self) -> &'s S {
        self.input.source.rest(self.end)
    }

    /// The text that anchors see before `offset` in the source. It is empty at the start of the input.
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

    /// Whether the step that has just ended skipped its match. This clears the flag.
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

    /// Counts lines up to the current token, if the count is far behind. Call this before cloning.
    ///
    /// A clone's count is lost when the clone is dropped. Without this, every clone that is asked for a
    /// position would count again from the same distant place, which takes quadratic time.
    pub(crate) fn count_lines_for_clones(&self) {
        if self.start > self.input.landmark.get().offset + CHUNK_LEN {
            self.position_at(self.start);
        }
    }

    /// Whether the next step must take the slow path, to handle something that the shortcuts do not know
    /// about.
    #[inline(always)]
    fn needs_table(&mut self) -> bool {
        self.interruption.is_some()
            || !self.guard.is_empty()
            || matches!(
                self.line(),
                Some(Line::Detached | Line::DetachedPastMargin | Line::Measuring | Line::Closing)
            )
    }

    /// Lets the shortcuts read the source again, unless the next step needs the slow path.
    #[inline(always)]
    fn reopen(&mut self) {
        self.open = if self.needs_table() { S::EMPTY } else { self.input.source };
    }

    /// Records an interruption, unless there already is one, and forces the slow path.
    #[inline]
    fn interrupt(&mut self, interruption: Interruption) {
        self.interruption.get_or_insert(interruption);
        self.open = S::EMPTY;
    }

    /// Gives up the current match because more input could change it. A stream's lexer then starves.
    #[inline]
    fn wait_for(&mut self, awaited: Awaited) -> Halt {
        self.give_back();
        // A partial lexer must not starve: no stream would wake it, and the user may move it and ask again.
        if self.settings.supply.is_stream() {
            self.interrupt(Interruption::Starved(awaited));
        }
        Halt::Nothing
    }

    /// Checks the invariants of [`Scanner`]. Only slow paths call this, because users run their tests with
    /// debug assertions on.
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
