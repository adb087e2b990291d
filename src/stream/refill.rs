//! Fills a stream's window, decides when a starved lexer tries again, and detects the errors that end a
//! stream.
//!
//! A woken lexer starts its token from the beginning. If it were woken for every chunk, a long token that
//! arrives a byte at a time would take quadratic time. So [`Refill::may_retry`] looks at the new text first,
//! and wakes the lexer only when the token may be complete or when a try is cheap:
//!
//! | The lexer waits for | It tries again when |
//! |---|---|
//! | The end of a match | The DFA stops somewhere in the new text, or the text has grown by a quarter |
//! | The closer of `until` | The search, which goes on where it stopped, finds the closer |
//! | The end of an `extend` | A budget for reading the token again allows it |
//! | The end of a margin | A byte arrives that is not a blank, or the text has grown by a quarter |
//! | A borrower's own condition | A line end arrives, or the text has grown by a quarter |
//!
//! For example, 1,000 bytes of a string literal have arrived, and the rest comes a byte at a time. Each byte
//! costs one step of the DFA. The lexer itself runs again only at 1,250 bytes, at 1,562, and so on, and at
//! the closing quote.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::error::StreamError;
use super::streamable::Streamable;
use super::unchecked::Detached;
use crate::lexer::{Automaton, Awaited, ReadAhead, Supply, is_blank};
use crate::scan::{ABSENT, Closer, Guard, Haystack, Search, State, Tables, walk};
use crate::text::{Text, lossy};

const DEFAULT_MAX_TOKEN_LEN: usize = 64 << 20;
/// An `extend` function starts afresh at each try. To keep the time linear, all the tries for one token may
/// together read only this multiple of its length, plus [`EXTEND_FREE_BYTES`].
const EXTEND_REREADS: usize = 64;
const EXTEND_FREE_BYTES: usize = 1 << 20;
/// Code that borrows the lexer is called for every new chunk while the unread text is no longer than this.
const SHORT_LEN: usize = 64;

/// Why a stream has no item: an error, or `None` if it needs more input or has finished.
pub(super) type Stop<T> = Option<StreamError<<T as Streamable>::Failure>>;

/// A stream's state, other than its window and its lexer.
pub(super) struct Refill {
    pub(super) max_token_len: usize,
    /// The offset from which the user wants the input held even after it has been lexed, or `usize::MAX`.
    pub(super) kept_from: usize,
    /// What is known about the token on which the lexer starved. It is `None` once the lexer has been woken.
    wait: Option<Wait>,
    extend_reads: ExtendReads,
    /// Whether input was refused because its offsets would not fit in a `usize`.
    has_overflowed: bool,
    pub(super) is_finished: bool,
}

/// The progress on a token for which the lexer is starved. Lengths count from the token's start, so sliding
/// the window does not affect them.
struct Wait {
    /// How many bytes were there when the lexer last tried.
    tried_len: usize,
    /// The DFA's state after `scanned_len` bytes. Going on from here keeps the time for a long token linear.
    state: State,
    /// How many bytes have been examined while waiting, by the DFA or in the search for a byte.
    scanned_len: usize,
    /// The search for the closer, if the token's rule has `until`.
    until: Option<Until>,
    /// Whether the wait began after a loan. The borrower may recognise an end that the DFA does not.
    was_lent: bool,
}

impl Wait {
    /// Starts to wait for the token at which the lexer stands.
    fn new<T: Streamable>(detached: &Detached<T>, was_lent: bool) -> Self {
        let scanner = &detached.lexer.scanner;
        let (before, unread) = detached.window.text().raw().split_at(scanner.start());
        let state = scanner.tables().machine().start(scanner.start_index(), before);
        let until = Until::of(detached, state);
        Self { tried_len: unread.len(), state, scanned_len: 0, until, was_lent }
    }
}

/// The search for the closer of a rule with `until`. It goes on where it stopped when more text arrives.
struct Until {
    closer: &'static Closer,
    /// The groups of the opening match, which the closer may have to repeat.
    groups: Vec<usize>,
    search: Search,
}

impl Until {
    /// The search in which the lexer starved, if the token's rule has `until`.
    ///
    /// A starved lexer keeps nothing of its match. So this matches the opening again, from the DFA's
    /// `start_state`, to learn the rule and its groups.
    fn of<T: Streamable>(detached: &Detached<T>, start_state: State) -> Option<Self> {
        let passes = <T::Token<'static> as Automaton>::__SECOND_PASSES;
        let scanner = &detached.lexer.scanner;
        let input = detached.window.text().raw();
        if passes.is_empty() || scanner.awaited() != Some(Awaited::Closer) {
            return None;
        }
        let start = scanner.start();
        let mut guard = Guard::none();
        let opening = walk(scanner.tables(), input, start, start_state, &mut guard, true);
        let pass = passes.iter().find(|pass| pass.rule == opening.rule)?;
        let closer = pass.closer.as_ref()?;

        let (before, text) = input.split_at(start);
        let opening_len = opening.end - start;
        let machine = scanner.tables().machine();
        let mut groups = vec![ABSENT; pass.register_count];
        if !pass.groups.locate(before, text, opening_len, machine.stray, &mut groups) {
            return None;
        }
        let search = closer.search(Haystack { text, groups: &groups, machine }, opening_len);
        Some(Self { closer, groups, search })
    }
}

/// How much text the `extend` function of one token has been given, over all its tries.
struct ExtendReads {
    /// Where that token starts in the whole input.
    offset: usize,
    total_len: usize,
}

impl ExtendReads {
    /// Counts another try on the `len` bytes at `offset`, if the budget allows it. Returns whether it does.
    fn try_spend(&mut self, offset: usize, len: usize) -> bool {
        let earlier_len = if self.offset == offset { self.total_len } else { 0 };
        let total_len = earlier_len + len;
        let budget = len.saturating_mul(EXTEND_REREADS).saturating_add(EXTEND_FREE_BYTES);
        let is_affordable = total_len <= budget;
        if is_affordable {
            *self = Self { offset, total_len };
        }
        is_affordable
    }
}

impl Refill {
    pub(super) fn new() -> Self {
        Self {
            max_token_len: DEFAULT_MAX_TOKEN_LEN,
            kept_from: usize::MAX,
            wait: None,
            extend_reads: ExtendReads { offset: 0, total_len: 0 },
            has_overflowed: false,
            is_finished: false,
        }
    }

    /// Appends a chunk to the window, unless the input or the stream has ended.
    pub(super) fn feed<T: Streamable>(&mut self, detached: &mut Detached<T>, chunk: &[u8]) {
        let expects_more = detached.lexer.scanner.supply() == Supply::More;
        if expects_more && !self.is_finished && !self.has_overflowed {
            self.make_room(detached, chunk.len()).copy_from_slice(chunk);
            self.receive(detached, chunk.len());
        }
    }

    /// Accepts as input the first `len` bytes of the room that `make_room` returned.
    pub(super) fn receive<T: Streamable>(&mut self, detached: &mut Detached<T>, len: usize) {
        if received(detached).checked_add(len).is_none() {
            self.has_overflowed = true;
        } else if detached.window.buffer.receive(len).is_err() {
            detached.lexer.scanner.set_supply(Supply::Cut);
        } else if is_lossy::<T>() {
            // Only the next chunk can tell whether an unfinished UTF-8 sequence is a character or stray
            // bytes.
            let unfinished_len = lossy::unfinished_len(detached.window.text().raw());
            detached.window.buffer.hold_back(unfinished_len);
        }
    }

    /// Tells the lexer that no more input will come.
    pub(super) fn end_input<T: Streamable>(&mut self, detached: &mut Detached<T>) {
        if detached.lexer.scanner.supply() == Supply::More && !self.has_overflowed {
            if is_lossy::<T>() {
                // The bytes that were held back are stray after all.
                _ = detached.window.buffer.receive(0);
            }
            let ends_in_character =
                detached.window.buffer.received_len() > detached.window.text().raw().len();
            let supply = if ends_in_character { Supply::Cut } else { Supply::Last };
            detached.lexer.scanner.set_supply(supply);
        }
    }

    /// Called when the lexer has yielded nothing, or an item that a stream does not allow.
    ///
    /// It calls `pull` for more input until the lexer is worth running again, and then returns `Continue`. It
    /// returns `Break` if `pull` does, or if the stream ends. The order of the tests decides which error is
    /// reported when several apply.
    #[inline(never)]
    pub(super) fn until_ready<T: Streamable>(
        &mut self,
        detached: &mut Detached<T>,
        mut pull: impl FnMut(&mut Self, &mut Detached<T>) -> ControlFlow<Stop<T>>,
    ) -> ControlFlow<Stop<T>> {
        while !self.is_finished {
            let lexer = &detached.lexer;
            let offset = lexer.span().start;
            let held_from = self.kept_from.clamp(detached.window.origin(), offset);
            let text_end = detached.window.origin() + detached.window.text().raw().len();
            let is_starved = lexer.scanner.awaited().is_some();
            let error = if lexer.scanner.read_ahead() != ReadAhead::No {
                Some(StreamError::ReadAhead { offset })
            } else if lexer.scanner.end() - lexer.scanner.start() > self.max_token_len {
                Some(StreamError::TokenTooLong { offset, limit: self.max_token_len })
            } else if is_starved && self.may_retry(detached) {
                self.stop_waiting(detached);
                return ControlFlow::Continue(());
            } else if detached.lexer.scanner.supply() == Supply::Cut {
                Some(StreamError::InvalidUtf8 { offset: text_end })
            } else if detached.lexer.scanner.supply() != Supply::More {
                None
            } else if text_end - held_from > self.max_token_len {
                Some(StreamError::TokenTooLong { offset: held_from, limit: self.max_token_len })
            } else if self.has_overflowed {
                Some(StreamError::InputTooLong { offset: held_from })
            } else {
                pull(self, detached)?;
                // If `pull` has woken the lexer, or it was not waiting, there is no try to put off.
                if self.wait.is_none() {
                    return ControlFlow::Continue(());
                }
                continue;
            };
            self.is_finished = true;
            // A starved lexer yields nothing, so the path of each token needs no test of `is_finished`.
            detached.lexer.scanner.stop();
            return ControlFlow::Break(error);
        }
        ControlFlow::Break(None)
    }

    /// Wakes the lexer, which then tries its token again from the start.
    pub(super) fn stop_waiting<T: Streamable>(&mut self, detached: &mut Detached<T>) {
        if !self.is_finished {
            self.wait = None;
            detached.lexer.scanner.wake();
        }
    }

    /// Starts to wait, if the borrower of the lexer has run out of text.
    pub(super) fn after_loan<T: Streamable>(&mut self, detached: &Detached<T>) {
        let scanner = &detached.lexer.scanner;
        let is_waiting = scanner.awaited().is_some() && scanner.supply() == Supply::More;
        self.wait = is_waiting.then(|| Wait::new(detached, true));
    }

    /// Slides the window if that is worthwhile, and returns room for the next `len` bytes of input.
    pub(super) fn make_room<'p, T: Streamable>(
        &self,
        detached: &'p mut Detached<T>,
        len: usize,
    ) -> &'p mut [u8] {
        detached.lexer.scanner.slide(&mut detached.window, self.kept_from);
        detached.window.buffer.spare(len)
    }

    /// Whether the starved lexer should try its token again. The module's comment lists the cases.
    fn may_retry<T: Streamable>(&mut self, detached: &Detached<T>) -> bool {
        let scanner = &detached.lexer.scanner;
        if scanner.supply() != Supply::More {
            // No more text will come, so a waiting lexer gets one last try, which clears `wait`. If it
            // starves again, invalid bytes have cut its token short, and another try would not help.
            return self.wait.is_some();
        }
        let input = detached.window.text().raw();
        let start = scanner.start();
        let len = input.len() - start;
        let wait = self.wait.get_or_insert_with(|| Wait::new(detached, false));
        if len == wait.tried_len {
            return false;
        }
        if wait.was_lent && wait.tried_len <= SHORT_LEN {
            return true;
        }
        let machine = &<T::Token<'static> as Automaton>::__MACHINE;
        if let Some(Until { closer, groups, search }) = &mut wait.until {
            let haystack = Haystack { text: &input[start..], groups, machine };
            return closer.find(search, haystack, false).is_some();
        }
        // Before the stream fails for a token that seems too long, the lexer must see all the text.
        let is_over_limit = len > self.max_token_len;
        if scanner.awaited() == Some(Awaited::Closer) {
            return self.extend_reads.try_spend(scanner.span().start, len) || is_over_limit;
        }
        // The lexer's fast path is quicker than the tables below. Starting afresh is still linear in all
        // if the text has grown by a fixed fraction each time.
        if len - wait.tried_len >= wait.tried_len / 4 {
            return true;
        }
        let ends_wait: Option<fn(&u8) -> bool> = match scanner.awaited() {
            Some(Awaited::LineEnd) => Some(|byte| matches!(byte, b'\n' | b'\r')),
            Some(Awaited::Margin) => Some(|&byte| !is_blank(byte)),
            Some(Awaited::Match | Awaited::Closer) | None => None,
        };
        if let Some(ends_wait) = ends_wait {
            let seen_len = wait.scanned_len.max(wait.tried_len);
            wait.scanned_len = len;
            return input[start + seen_len..].iter().any(ends_wait) || is_over_limit;
        }
        let (state, end) = machine.run_out(input, wait.state, start + wait.scanned_len);
        wait.state = state;
        wait.scanned_len = end - start;
        end < input.len() || !machine.can_continue(state)
    }
}

/// Whether the lexer has the `lossy` option, and so reads bytes that are not UTF-8 as a chosen character.
fn is_lossy<T: Streamable>() -> bool {
    <T::Token<'static> as Automaton>::__MACHINE.stray.is_some()
}

/// How many bytes of the whole input have arrived.
pub(super) fn received<T: Streamable>(detached: &Detached<T>) -> usize {
    detached.lexer.scanner.origin() + detached.window.buffer.received_len()
}
