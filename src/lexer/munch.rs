//! Maximal munch: one match, by a shortcut if there is one and by the table walk if not.
//!
//! Nothing here hands the lexer's address to a call, so a caller's loop can keep it in registers.

use core::ops::ControlFlow;

use super::{Interruption, Lexer, Supply};
use crate::modes::Modes;
use crate::scan::{FailedStates, NO_RULE, Rule, walk};
use crate::source::Text;
use crate::token::Next;
use crate::{Error, ErrorKind, Lex};

/// Why there is no match.
enum Halt {
    /// There is nothing more, or nothing more yet.
    Nothing,
    /// The input has just ended.
    End,
    Error(Error),
}

/// Makes the next match the current token and returns its rule, or breaks with the item to yield.
#[inline(always)]
pub fn longest_match<'s, T: Lex<'s>>(
    lex: &mut Lexer<'s, T>,
) -> ControlFlow<Next<T, T::Error>, Rule> {
    let scan = T::shortcut(lex.open, lex.end, lex.modes.index(), lex.supply == Supply::Whole);
    (lex.start, lex.end) = (scan.start, scan.end);
    if scan.rule != NO_RULE {
        return ControlFlow::Continue(scan.rule);
    }
    core::hint::cold_path();
    let result = lex.match_by_table();
    lex.reopen();
    match result {
        Ok(rule) => ControlFlow::Continue(rule),
        Err(Halt::Nothing) => ControlFlow::Break(None),
        Err(Halt::End) => ControlFlow::Break(T::eof().map(Ok)),
        Err(Halt::Error(error)) => ControlFlow::Break(Some(lex.item_for(error))),
    }
}

/// The token of a rule up to `Machine::last_plain`.
#[inline(always)]
pub fn plain<'s, T: Lex<'s>>(rule: Rule) -> T {
    let token = T::plain_token(rule);
    // This keeps the arms of that `match` from merging into the caller's code. Merged, they can stay
    // a jump table, which mispredicts at most tokens; apart, they become a lookup or nothing.
    crate::unchecked::fence_code();
    token
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// What to yield for one of the lexer's own errors.
    #[inline(always)]
    pub(crate) fn item_for(&mut self, mut error: Error) -> Result<T, T::Error> {
        error.place(self.span());
        // The `error` option's callback must not undo this error's progress, or cause another.
        let (start, end, interruption) = (self.start, self.end, self.interruption);
        let error = T::convert_error(self, error);
        if self.start != start {
            self.has_read_ahead.set(true);
        }
        (self.start, self.end, self.interruption) = (start, self.end.max(end), interruption);
        T::recover(self, error)
    }

    #[inline(always)]
    fn match_by_table(&mut self) -> Result<Rule, Halt> {
        let shortcut_ran_out = core::mem::replace(&mut self.end, self.start) > self.start;
        match self.interruption {
            Some(Interruption::Fault(kind)) => {
                self.interruption = None;
                Err(Halt::Error(Error::new(kind)))
            }
            Some(Interruption::MatchStarved | Interruption::ExtendStarved) => Err(Halt::Nothing),
            None if self.start >= self.source.raw().len() => Err(self.at_end()),
            None if shortcut_ran_out && self.supply == Supply::More => Err(self.starve()),
            None => self.walk_token(),
        }
    }

    #[inline(always)]
    fn walk_token(&mut self) -> Result<Rule, Halt> {
        // An empty guard is not moved, since a large lexer's is large.
        let mut guard = T::Guard::NONE;
        if !self.guard.is_empty() {
            guard = core::mem::replace(&mut self.guard, T::Guard::NONE);
        }
        let may_grow = self.supply == Supply::More;
        let walked =
            walk::<T>(self.source.raw(), self.start, self.modes.index(), &mut guard, may_grow);
        if !guard.is_empty() {
            self.guard = guard;
        }
        if walked.needs_more {
            return Err(self.starve());
        }
        if walked.rule == NO_RULE && walked.ran_out && self.supply == Supply::Cut {
            // The bytes that broke this token are the error to report.
            return Err(Halt::Nothing);
        }
        self.end = walked.end;
        match walked.rule {
            NO_RULE if walked.ran_out => Err(Halt::Error(Error::new(ErrorKind::UnexpectedEnd))),
            NO_RULE => Err(Halt::Error(Error::new(ErrorKind::UnexpectedChar))),
            rule => Ok(rule),
        }
    }

    #[inline(always)]
    fn starve(&mut self) -> Halt {
        self.interrupt(Interruption::MatchStarved);
        Halt::Nothing
    }

    #[inline(always)]
    fn at_end(&mut self) -> Halt {
        if self.supply == Supply::More {
            return self.starve();
        }
        if self.supply == Supply::Cut || self.has_ended {
            return Halt::Nothing;
        }
        match self.modes.unwind() {
            Some(opener) => Halt::Error(Error::at(ErrorKind::UnclosedMode, opener)),
            None => {
                self.has_ended = true;
                Halt::End
            }
        }
    }
}
