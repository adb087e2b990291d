//! Moving the lexer by hand: through the input, and between modes.
//!
//! No move panics. One that is impossible is cut short, and becomes an error: of the current token
//! in a callback, and otherwise the next item.

use super::{Interruption, Lexer};
use crate::modes::{Mode, ModeStack};
use crate::scan::FailedStates;
use crate::source::Text;
use crate::{ErrorKind, Lex};

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Extends the current token by `bytes` bytes.
    ///
    /// Past the end of the input, or into a character, it is an [`ErrorKind::BadOffset`] error.
    #[inline]
    pub fn bump(&mut self, bytes: usize) {
        self.has_read_ahead.set(true);
        self.extend_by(bytes);
    }

    /// Gives back the last `characters` characters of the current token, to be lexed again. A byte
    /// lexer counts bytes.
    ///
    /// More than the token has is an [`ErrorKind::BadOffset`] error. A callback must keep at least
    /// one, or it is an [`ErrorKind::NoProgress`] error.
    pub fn unread(&mut self, characters: usize) {
        let before = |end, _| self.source.boundary_before(end).filter(|&end| end >= self.start);
        match (0..characters).try_fold(self.end, before) {
            Some(end) => self.end = end,
            None => self.interrupt(Interruption::Fault(ErrorKind::BadOffset)),
        }
    }

    /// Goes on at a byte offset, in the same mode.
    ///
    /// Past the end of the input, or into a character, it is an [`ErrorKind::BadOffset`] error.
    pub fn seek(&mut self, offset: usize) {
        self.has_read_ahead.set(true);
        if offset < self.start {
            self.guard = T::Guard::NONE;
        }
        self.end_at(offset);
        self.start = self.end;
        self.has_ended = false;
    }

    #[inline(always)]
    pub(crate) fn extend_by(&mut self, bytes: usize) {
        let (input, end) = (self.source.raw(), self.end.wrapping_add(bytes));
        if end >= self.end && end < input.len() && T::Source::starts_unit(input[end]) {
            self.end = end;
        } else {
            self.end_at(self.end.saturating_add(bytes));
        }
    }

    #[cold]
    fn end_at(&mut self, offset: usize) {
        self.end = self.source.boundary_from(offset);
        if self.end != offset {
            self.interrupt(Interruption::Fault(ErrorKind::BadOffset));
        }
    }
}

impl<'s, T, M, const DEPTH: usize> Lexer<'s, T>
where
    T: Lex<'s, Mode = M, Modes = ModeStack<M, DEPTH>>,
    M: Mode,
{
    /// The current mode.
    #[inline]
    pub fn mode(&self) -> M {
        self.modes.current
    }

    /// How many pushed modes are open.
    #[inline]
    pub fn mode_depth(&self) -> usize {
        self.modes.depth
    }

    /// Enters `mode`, and remembers the current one for [`pop_mode`](Self::pop_mode).
    ///
    /// Past `max_mode_depth` it is an [`ErrorKind::ModeTooDeep`] error.
    #[inline]
    pub fn push_mode(&mut self, mode: M) {
        if let Err(kind) = self.modes.push(mode, self.span()) {
            self.interrupt(Interruption::Fault(kind));
        }
    }

    /// Returns to the mode before the last push.
    ///
    /// With none it is an [`ErrorKind::NothingToPop`] error.
    #[inline]
    pub fn pop_mode(&mut self) {
        if let Err(kind) = self.modes.pop() {
            self.interrupt(Interruption::Fault(kind));
        }
    }

    /// Replaces the current mode.
    #[inline]
    pub fn switch_mode(&mut self, mode: M) {
        self.modes.current = mode;
    }
}
