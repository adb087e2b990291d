//! Moves a scanner other than by a match: through its source, and between modes.
//!
//! The scanner's offsets always stay on character boundaries within the source. A move that is impossible
//! records a *fault*: a pending error, which the lexer yields as soon as it can.

use super::{Interruption, Scanner};
use crate::error::ErrorKind;
use crate::lexer::history::History;
use crate::lexer::modes::{ModeChange, Modes};
use crate::lexer::state::Ending;
use crate::scan::{Guard, Tables};
use crate::text::Text;

impl<S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'_, S, T, M, H> {
    /// Lengthens the current token, if its new end is a character boundary in the source. Returns whether it
    /// did.
    #[inline(always)]
    pub fn try_extend_by(&mut self, bytes: usize) -> bool {
        let input = self.input.source.raw();
        let end = self.end.wrapping_add(bytes);
        let is_boundary = end >= self.end
            && if end < input.len() { S::starts_unit(input[end]) } else { end == input.len() };
        if is_boundary {
            self.end = end;
        }
        is_boundary
    }

    /// Lengthens the current token. If the new end is not a boundary, this goes on to the next one, or stops
    /// at the end of the source, and records a fault.
    #[inline(always)]
    pub(crate) fn extend_by(&mut self, bytes: usize) {
        if !self.try_extend_by(bytes) {
            self.end_at(self.end.saturating_add(bytes));
        }
    }

    /// Takes characters (or bytes, in a byte lexer) off the end of the current token. If the token has too
    /// few, it stays as it is and this records a fault.
    pub(crate) fn shorten_by(&mut self, units: usize) {
        let step_back =
            |end, _| self.source().boundary_before(end).filter(|&end| end >= self.start);
        match (0..units).try_fold(self.end, step_back) {
            Some(end) => self.end = end,
            None => self.interrupt(Interruption::Fault(ErrorKind::BadOffset)),
        }
    }

    /// Empties the current token, so that the next step lexes its text again.
    #[inline]
    pub fn give_back(&mut self) {
        self.end = self.start;
    }

    /// Continues at another offset, with the same modes and history.
    pub(crate) fn seek(&mut self, offset: usize) {
        // The guard only moves forward, so it is of no use behind the current token.
        if offset < self.start {
            self.guard = Guard::none();
        }
        self.input.seam.take_if(|seam| offset < seam.offset);
        let has_moved = offset != self.end;
        self.end_at(offset);
        self.start = self.end;
        if has_moved {
            self.state.ending = Ending::Ahead;
            self.restart_margin();
        } else {
            // Without a move, an empty match at the end must not repeat. The `#[eof]` token may.
            self.state.ending = self.state.ending.min(Ending::Matched);
        }
    }

    /// The mode stack.
    #[inline(always)]
    pub fn modes(&self) -> &M {
        &self.state.modes
    }

    /// Changes the mode at the current token.
    #[inline(always)]
    pub fn change_mode(&mut self, change: ModeChange<M::Mode>) -> Result<(), ErrorKind> {
        self.state.modes.change(change, self.span())
    }

    /// Changes the mode at the current token, if that takes only a few stores. Returns whether it did.
    #[inline(always)]
    pub(crate) fn try_change_mode(&mut self, change: ModeChange<M::Mode>) -> bool {
        self.state.modes.try_change(change, self.span())
    }

    /// Changes the mode at the current token. If that is impossible, this records a fault.
    #[inline(always)]
    pub fn change_mode_or_owe(&mut self, change: ModeChange<M::Mode>) {
        if let Err(kind) = self.change_mode(change) {
            self.interrupt(Interruption::Fault(kind));
        }
    }

    /// Pops until `mode` is the current mode. If it is not on the stack, this records a fault.
    #[inline]
    pub fn pop_to_or_owe(&mut self, mode: M::Mode) {
        if let Err(kind) = self.state.modes.pop_to(mode) {
            self.interrupt(Interruption::Fault(kind));
        }
    }

    /// Pops until at most `depth` modes are pushed.
    #[inline]
    pub(crate) fn truncate_modes(&mut self, depth: usize) {
        self.state.modes.truncate(depth);
    }

    /// Makes sure that an empty match has made progress, by leaving fewer than `depth` modes pushed. If it has
    /// not, it would be found again and again, so it takes in the next character and becomes an error.
    #[inline]
    pub fn require_progress(&mut self, depth: usize) {
        if self.start < self.end {
            return;
        }
        if self.state.modes.depth() < depth {
            // At the end of the input, the mode that is now current may have an empty match too.
            self.state.ending = Ending::Ahead;
        } else {
            self.end = self.source().boundary_from(self.start + 1);
            self.interrupt(Interruption::Fault(ErrorKind::NoProgress));
        }
    }

    /// Ends the current token at the first boundary from `offset` on, or at the end of the source. If that is
    /// not `offset` itself, this records a fault.
    #[cold]
    fn end_at(&mut self, offset: usize) {
        self.end = self.source().boundary_from(offset);
        if self.end != offset {
            self.interrupt(Interruption::Fault(ErrorKind::BadOffset));
        }
    }
}
