//! What enters a stream's window, what leaves it, and when a starved lexer tries again.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::error::StreamError;
use super::streamable::Streamable;
use super::unchecked::Parts;
use crate::lexer::{Automaton, Awaited, ReadAhead, Supply};
use crate::scan::{ABSENT, Closer, Guard, Search, State, Tables, walk};
use crate::text::{Text, lossy};

const DEFAULT_MAX_TOKEN_LEN: usize = 64 << 20;
/// `extend` starts afresh at each try, so over all tries it may read only this multiple of the
/// token, and a fixed amount on top. That keeps the time linear.
const EXTEND_REREADS: usize = 64;
const EXTEND_FREE_BYTES: usize = 1 << 20;
/// Text up to this length may be read again for each byte that arrives, by code that borrows the lexer.
const SHORT_LEN: usize = 64;

pub(super) type Stop<F> = Option<StreamError<<F as Streamable>::Failure>>;

pub(super) struct Refill {
    pub(super) max_token_len: usize,
    /// The offset from which the user wants the input held, though it has been lexed.
    pub(super) kept_from: usize,
    wait: Option<Wait>,
    /// The offset of the token that `extend` last starved on, and what it has read for it.
    extend_reads: (usize, usize),
    has_overflowed: bool,
    pub(super) is_finished: bool,
}

/// A starved token. Lengths count from its start, so dropping what precedes it changes nothing.
struct Wait {
    /// How much of it there was at the last try.
    tried_len: usize,
    /// Where the automaton has got to. It goes on from here, which keeps a long token linear.
    state: State,
    scanned_len: usize,
    /// Likewise, where the search of an `until` has got to.
    until: Option<Until>,
    /// Whether the lexer was on loan. The borrower may see an end that the automaton does not.
    was_lent: bool,
}

impl Wait {
    fn new<F: Streamable>(parts: &Parts<F>, was_lent: bool) -> Self {
        let scanner = &parts.lexer.scanner;
        let (before, unread) = parts.window.text().raw().split_at(scanner.start());
        Self {
            tried_len: unread.len(),
            state: scanner.tables().machine().start(scanner.start_index(), before),
            scanned_len: 0,
            until: Until::of(parts),
            was_lent,
        }
    }
}

struct Until {
    closer: &'static Closer,
    groups: Vec<usize>,
    search: Search,
}

impl Until {
    /// The search that the current token starved in, if its rule has `until`.
    fn of<F: Streamable>(Parts { window, lexer }: &Parts<F>) -> Option<Self> {
        let passes = <F::Token<'static> as Automaton>::SECOND_PASSES;
        let (scanner, input) = (&lexer.scanner, window.text().raw());
        if passes.is_empty() || scanner.awaited() != Some(Awaited::Closer) {
            return None;
        }
        let start = scanner.start();
        let mut guard = Guard::NONE;
        let state = scanner.tables().machine().start(scanner.start_index(), &input[..start]);
        let opening = walk(scanner.tables(), input, start, state, &mut guard, true);
        let pass = passes.iter().find(|pass| pass.rule == opening.rule)?;
        let (closer, mut groups) = (pass.closer.as_ref()?, vec![ABSENT; pass.register_count]);
        let stray = scanner.tables().machine().stray;
        pass.groups.locate(
            &input[..start],
            &input[start..],
            opening.end - start,
            stray,
            &mut groups,
        );
        let search = closer.search(&input[start..], opening.end - start, &groups);
        Some(Self { closer, groups, search })
    }
}

impl Refill {
    pub(super) fn new() -> Self {
        Self {
            max_token_len: DEFAULT_MAX_TOKEN_LEN,
            kept_from: usize::MAX,
            wait: None,
            extend_reads: (0, 0),
            has_overflowed: false,
            is_finished: false,
        }
    }

    pub(super) fn feed<F: Streamable>(&mut self, parts: &mut Parts<F>, chunk: &[u8]) {
        if parts.lexer.scanner.supply() == Supply::More && !self.is_finished && !self.has_overflowed
        {
            self.make_room(parts, chunk.len()).copy_from_slice(chunk);
            self.receive(parts, chunk.len());
        }
    }

    /// Takes in `len` bytes that were written where `make_room` said.
    pub(super) fn receive<F: Streamable>(&mut self, parts: &mut Parts<F>, len: usize) {
        if received(parts).checked_add(len).is_none() {
            self.has_overflowed = true;
        } else if parts.window.buffer.receive(len).is_err() {
            parts.lexer.scanner.set_supply(Supply::Cut);
        } else if is_lossy::<F>() {
            // The next chunk decides whether these bytes are stray.
            let unfinished_len = lossy::unfinished_len(parts.window.text().raw());
            parts.window.buffer.hold_back(unfinished_len);
        }
    }

    pub(super) fn end_input<F: Streamable>(&mut self, parts: &mut Parts<F>) {
        if parts.lexer.scanner.supply() == Supply::More && !self.has_overflowed {
            if is_lossy::<F>() {
                // The bytes that were held back are stray after all.
                _ = parts.window.buffer.receive(0);
            }
            let ends_in_character =
                parts.window.buffer.received_len() > parts.window.text().raw().len();
            parts.lexer.scanner.set_supply(if ends_in_character {
                Supply::Cut
            } else {
                Supply::Last
            });
        }
    }

    /// Called when the lexer yields nothing, or breaks a rule of streams. Continues once it is worth running again.
    #[inline(never)]
    pub(super) fn until_ready<F: Streamable>(
        &mut self,
        parts: &mut Parts<F>,
        mut pull: impl FnMut(&mut Self, &mut Parts<F>) -> ControlFlow<Stop<F>>,
    ) -> ControlFlow<Stop<F>> {
        while !self.is_finished {
            let lexer = &parts.lexer;
            let offset = lexer.span().start;
            let held_from = self.kept_from.clamp(parts.window.origin(), offset);
            let text_end = parts.window.origin() + parts.window.text().raw().len();
            let is_starved = lexer.scanner.awaited().is_some();
            let error = if lexer.scanner.read_ahead() != ReadAhead::No {
                Some(StreamError::ReadAhead { offset })
            } else if lexer.scanner.end() - lexer.scanner.start() > self.max_token_len {
                Some(StreamError::TokenTooLong { offset, limit: self.max_token_len })
            } else if is_starved && self.may_retry(parts) {
                self.stop_waiting(parts);
                return ControlFlow::Continue(());
            } else if parts.lexer.scanner.supply() == Supply::Cut {
                Some(StreamError::InvalidUtf8 { offset: text_end })
            } else if parts.lexer.scanner.supply() != Supply::More {
                None
            } else if text_end - held_from > self.max_token_len {
                Some(StreamError::TokenTooLong { offset: held_from, limit: self.max_token_len })
            } else if self.has_overflowed {
                Some(StreamError::InputTooLong { offset: held_from })
            } else {
                pull(self, parts)?;
                if self.wait.is_none() {
                    return ControlFlow::Continue(());
                }
                continue;
            };
            self.is_finished = true;
            // A starved lexer yields nothing, so no token has to ask whether the stream has finished.
            parts.lexer.scanner.stop();
            return ControlFlow::Break(error);
        }
        ControlFlow::Break(None)
    }

    /// Has the lexer try its starved token again, from the start.
    pub(super) fn stop_waiting<F: Streamable>(&mut self, parts: &mut Parts<F>) {
        if !self.is_finished {
            self.wait = None;
            parts.lexer.scanner.wake();
        }
    }

    /// Starts to wait, if the borrower of the lexer has run out of text.
    pub(super) fn after_loan<F: Streamable>(&mut self, parts: &Parts<F>) {
        let scanner = &parts.lexer.scanner;
        let is_waiting = scanner.awaited().is_some() && scanner.supply() == Supply::More;
        self.wait = is_waiting.then(|| Wait::new(parts, true));
    }

    /// Where the next `len` bytes of input go.
    pub(super) fn make_room<'p, F: Streamable>(
        &self,
        parts: &'p mut Parts<F>,
        len: usize,
    ) -> &'p mut [u8] {
        parts.lexer.scanner.slide(&mut parts.window, self.kept_from);
        parts.window.buffer.spare(len)
    }

    fn may_retry<F: Streamable>(&mut self, parts: &Parts<F>) -> bool {
        let (lexer, input) = (&parts.lexer, parts.window.text().raw());
        let machine = &<F::Token<'static> as Automaton>::MACHINE;
        let len = input.len() - lexer.scanner.start();
        if lexer.scanner.supply() != Supply::More {
            // Starving now, on the last input, can only be for what invalid bytes have cut off.
            return self.wait.is_some();
        }
        let wait = self.wait.get_or_insert_with(|| Wait::new(parts, false));
        if len == wait.tried_len {
            return false;
        }
        if wait.was_lent && wait.tried_len <= SHORT_LEN {
            return true;
        }
        if let Some(Until { closer, groups, search }) = &mut wait.until {
            return closer.find(search, &input[lexer.scanner.start()..], groups, false).is_some();
        }
        if lexer.scanner.awaited() == Some(Awaited::Closer) {
            let offset = lexer.span().start;
            let read = if self.extend_reads.0 == offset { self.extend_reads.1 } else { 0 } + len;
            let is_affordable =
                read <= len.saturating_mul(EXTEND_REREADS).saturating_add(EXTEND_FREE_BYTES);
            if is_affordable {
                self.extend_reads = (offset, read);
            }
            return is_affordable || len > self.max_token_len;
        }
        // Trying afresh is quicker than the table, and still linear while the token grows by a part of itself.
        if len - wait.tried_len >= wait.tried_len / 4 {
            return true;
        }
        if lexer.scanner.awaited() == Some(Awaited::LineEnd) {
            let seen_len = core::mem::replace(&mut wait.scanned_len, len).max(wait.tried_len);
            let fresh = &input[lexer.scanner.start() + seen_len..];
            return fresh.contains(&b'\n') || fresh.contains(&b'\r') || len > self.max_token_len;
        }
        let (state, end) =
            machine.run_out(input, wait.state, lexer.scanner.start() + wait.scanned_len);
        wait.state = state;
        wait.scanned_len = end - lexer.scanner.start();
        end < input.len() || !machine.can_continue(state)
    }
}

fn is_lossy<F: Streamable>() -> bool {
    <F::Token<'static> as Automaton>::MACHINE.stray.is_some()
}

/// How many bytes have arrived.
pub(super) fn received<F: Streamable>(parts: &Parts<F>) -> usize {
    parts.lexer.scanner.origin() + parts.window.buffer.received_len()
}
