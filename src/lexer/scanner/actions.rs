//! Keeps the scanner in order around the user's code, which may move it in any way.

use super::{Interruption, Scanner};
use crate::error::ErrorKind;
use crate::lexer::history::History;
use crate::lexer::modes::Modes;
use crate::scan::Tables;
use crate::text::{Span, Text};

/// Records whether a callback went past its token. A stream may not have buffered that text yet, so
/// it reports an error.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ReadAhead {
    No,
    /// A callback lengthened its token without reading what it passed.
    Moved,
    /// A callback read, lexed or sought beyond its token.
    Looked,
    /// The stream has lent the lexer to code that knows where the text ends, so anything is allowed.
    #[cfg(feature = "alloc")]
    Allowed,
}

/// What the callback of the `error` option may not change.
pub(crate) struct BeforeError {
    token: Span,
    interruption: Option<Interruption>,
}

impl<S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'_, S, T, M, H> {
    #[inline]
    pub(crate) fn note(&self, read_ahead: ReadAhead) {
        self.input.read_ahead.set(self.read_ahead().max(read_ahead));
    }

    #[inline(always)]
    pub(crate) fn read_ahead(&self) -> ReadAhead {
        self.input.read_ahead.get()
    }

    /// Call this before a rule's callback. It returns the match.
    #[inline(always)]
    pub(crate) fn begin_action(&mut self) -> Span {
        // Nothing matches while the lexer is interrupted. Told so, the optimiser drops each test in
        // `is_disturbed` for a callback that leaves that part of the lexer alone.
        debug_assert!(self.interruption.is_none());
        self.interruption = None;
        self.start..self.end
    }

    /// Whether a callback has done more to the match than lengthen it.
    #[inline(always)]
    pub(crate) fn is_disturbed(&self, matched: &Span) -> bool {
        self.start != matched.start || self.end < matched.end || self.interruption.is_some()
    }

    /// Makes the current token start where the match did, and have some text. Returns the error that
    /// the lexer owes.
    #[cold]
    #[inline(never)]
    pub(crate) fn mend(&mut self, matched: Span) -> Option<ErrorKind> {
        if self.start != matched.start {
            // The callback lexed or sought. All that it passed belongs to this token.
            self.note(ReadAhead::Looked);
            self.start = matched.start;
        }
        let is_stuck = self.end <= matched.start;
        if is_stuck {
            self.end = matched.end;
        }
        self.take_fault().or(is_stuck.then_some(ErrorKind::NoProgress))
    }

    /// The error that an impossible move has left, which is then no longer owed.
    #[inline(always)]
    pub(crate) fn take_fault(&mut self) -> Option<ErrorKind> {
        let interruption = self.interruption?;
        crate::hint::cold_path();
        let Interruption::Fault(kind) = interruption else {
            // Only a callback that ran the lexer itself can have starved it.
            self.note(ReadAhead::Looked);
            return None;
        };
        self.interruption = None;
        Some(kind)
    }

    /// Call this before the callback of the `error` option.
    #[inline]
    pub(crate) fn begin_error(&self) -> BeforeError {
        BeforeError { token: self.start..self.end, interruption: self.interruption }
    }

    /// Makes sure that the callback has not caused another error. Unless it `may_move`, this also makes
    /// sure that it has not undone the progress of this error.
    #[inline]
    pub(crate) fn end_error(&mut self, before: BeforeError, may_move: bool) {
        self.interruption = None;
        if let Some(interruption) = before.interruption {
            self.interrupt(interruption);
        }
        if may_move {
            return;
        }
        if self.start != before.token.start {
            self.note(ReadAhead::Looked);
        }
        self.set_token(before.token.start, self.end.max(before.token.end));
    }
}
