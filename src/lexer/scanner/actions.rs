//! Checks and repairs the scanner around a callback, which may move it in any way.
//!
//! Whatever a callback does, its token must start where the match did and must not be empty. Otherwise the
//! items would not cover the input, or the lexer could loop for ever. The usual case costs little:
//! `begin_action` notes the match, `is_disturbed` compares it afterwards, and only then does `mend` run.
//! `begin_error` and `end_error` do the same job for the callback of the `error` option.

use super::{Interruption, Scanner};
use crate::error::ErrorKind;
use crate::lexer::history::History;
use crate::lexer::modes::Modes;
use crate::scan::Tables;
use crate::text::{Span, Text};

/// Records whether a callback went past its token. A stream may not have buffered that text yet, so it
/// reports an error.
///
/// The order of the variants matters: [`Scanner::note`] keeps the greatest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ReadAhead {
    No,
    /// A callback lengthened its token with `bump`, without reading the text that it passed.
    Moved,
    /// A callback read, lexed or moved to text outside its token.
    Looked,
    /// The stream has lent the lexer to code that knows that the text may be incomplete, so anything is
    /// allowed.
    #[cfg(feature = "alloc")]
    Allowed,
}

/// The scanner's state from before the callback of the `error` option, for [`Scanner::end_error`] to restore.
pub(crate) struct BeforeError {
    token: Span,
    interruption: Option<Interruption>,
}

impl<S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'_, S, T, M, H> {
    /// Records that the user's code has gone past its token in this way.
    #[inline]
    pub(crate) fn note(&self, read_ahead: ReadAhead) {
        self.input.read_ahead.set(self.read_ahead().max(read_ahead));
    }

    #[inline(always)]
    pub(crate) fn read_ahead(&self) -> ReadAhead {
        self.input.read_ahead.get()
    }

    /// Call this before a rule's callback. It returns the range of the match in the source.
    #[inline(always)]
    pub(crate) fn begin_action(&mut self) -> Span {
        // Nothing matches while the lexer is interrupted, so the store below changes nothing. It tells the
        // optimiser the value, which can then drop that test from `is_disturbed` if the callback cannot set
        // it.
        debug_assert!(self.interruption.is_none());
        self.interruption = None;
        self.start..self.end
    }

    /// Whether a callback has done more than lengthen its match, so that `mend` must run.
    #[inline(always)]
    pub(crate) fn is_disturbed(&self, matched: &Span) -> bool {
        self.start != matched.start || self.end < matched.end || self.interruption.is_some()
    }

    /// Repairs the current token after a callback, so that it starts where the match did and is not empty.
    /// Returns the error that must replace the callback's result, if any.
    #[cold]
    #[inline(never)]
    pub(crate) fn mend(&mut self, matched: Span) -> Option<ErrorKind> {
        if self.start != matched.start {
            // The callback called `next_token` or `seek`. All the text that it passed joins this token.
            self.note(ReadAhead::Looked);
            self.start = matched.start;
        }
        let is_stuck = self.end <= matched.start;
        if is_stuck {
            self.end = matched.end;
        }
        self.take_fault().or(is_stuck.then_some(ErrorKind::NoProgress))
    }

    /// Removes and returns the pending error from an impossible move, if there is one.
    #[inline(always)]
    pub fn take_fault(&mut self) -> Option<ErrorKind> {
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

    /// Call this after the callback of the `error` option.
    ///
    /// It discards any error that the callback caused, since reporting that would run the callback again.
    /// Unless `may_move` is set, it also restores the error's span, which the callback may only lengthen.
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
