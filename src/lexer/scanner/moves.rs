//! Moves a scanner other than by a match: through its source, and between modes.

use super::{Interruption, Scanner};
use crate::error::ErrorKind;
use crate::lexer::history::History;
use crate::lexer::modes::{ModeChange, Modes};
use crate::lexer::state::Ending;
use crate::scan::{Guard, Tables};
use crate::text::{Span, Text};

impl<S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'_, S, T, M, H> {
    /// Lengthens the current token, if that leaves its end on a boundary. Returns whether it did.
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

    /// Lengthens the current token. If the new end is no boundary, the lexer owes an error.
    #[inline(always)]
    pub(crate) fn extend_by(&mut self, bytes: usize) {
        if !self.try_extend_by(bytes) {
            self.end_at(self.end.saturating_add(bytes));
        }
    }

    /// Takes some units off the end of the current token. If it has too few, the lexer owes an error.
    pub(crate) fn shorten_by(&mut self, units: usize) {
        let before = |end, _| self.source().boundary_before(end).filter(|&end| end >= self.start);
        match (0..units).try_fold(self.end, before) {
            Some(end) => self.end = end,
            None => self.interrupt(Interruption::Fault(ErrorKind::BadOffset)),
        }
    }

    /// Makes the current token the next to be lexed.
    #[inline]
    pub fn give_back(&mut self) {
        self.end = self.start;
    }

    /// Goes on at another offset, in the same state.
    pub(crate) fn seek(&mut self, offset: usize) {
        if offset < self.start {
            self.guard = Guard::NONE;
        }
        self.input.seam.take_if(|seam| offset < seam.offset);
        let has_moved = offset != self.end;
        self.end_at(offset);
        self.start = self.end;
        if has_moved {
            self.state.ending = Ending::Ahead;
            self.restart_margin();
        } else {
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

    /// Changes the mode at the current token. If that is impossible, the lexer owes an error.
    #[inline(always)]
    pub(crate) fn change_mode_or_owe(&mut self, change: ModeChange<M::Mode>) {
        if let Err(kind) = self.change_mode(change) {
            self.interrupt(Interruption::Fault(kind));
        }
    }

    /// Leaves every pushed mode, and returns where the innermost was opened.
    #[inline]
    pub(crate) fn unwind_modes(&mut self) -> Option<Span> {
        self.state.modes.unwind()
    }

    #[cold]
    fn end_at(&mut self, offset: usize) {
        self.end = self.source().boundary_from(offset);
        if self.end != offset {
            self.interrupt(Interruption::Fault(ErrorKind::BadOffset));
        }
    }
}
