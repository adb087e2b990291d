//! One match by the tables, and all that can stand in its way.

use super::history::History;
use super::layout::Marker;
use super::modes::Modes;
use super::scanner::{Interruption, Scanner, Supply};
use crate::error::{Error, ErrorKind};
use crate::scan::{NO_RULE, Rule, State, Tables, walk};
use crate::text::{BYTE_ORDER_MARK, Text};

/// Why there is no match.
pub enum Halt {
    /// There is nothing more, or nothing more yet.
    Nothing,
    /// The input has just ended.
    End,
    /// The current token is an error, or one is owed.
    Error(Error),
    /// The current token is empty, and one of `layout`'s.
    Marker(Marker),
}

impl<S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'_, S, T, M, H> {
    /// Makes the next match the current token, by the walk alone.
    pub fn next_match(&mut self) -> Result<Rule, Halt> {
        (self.start, self.open) = (self.end, &[]);
        self.match_by_table(None)
    }

    /// Ends the current token, from the state in which a shortcut left it, or from its start.
    #[inline(always)]
    pub(super) fn match_by_table(&mut self, state: Option<State>) -> Result<Rule, Halt> {
        if !H::EXISTS {
            return self.find_match(state);
        }
        let found = self.find_match(state);
        self.precede(found.as_ref().ok().copied()).map_or(found, Err)
    }

    #[inline(always)]
    fn find_match(&mut self, state: Option<State>) -> Result<Rule, Halt> {
        let (machine, input) = (self.tables.machine(), self.open);
        if self.start < input.len() {
            let state = match state {
                Some(state) => state,
                None => machine.start(self.start_index(), input, self.start),
            };
            // Most tokens need no backing up, and so no record of what has matched on the way.
            let (state, end) = machine.run_out(input, state, self.end);
            let (rule, asked_end) = machine.winner(state, input, end);
            let is_settled = self.supply == Supply::Whole || end < input.len() && !asked_end;
            if rule != NO_RULE && is_settled {
                self.end = end;
                return Ok(rule);
            }
            self.end = self.start;
            if end == input.len() && self.supply.may_grow() && machine.can_continue(state) {
                return Err(self.starve());
            }
        }
        let result = match self.interruption {
            Some(Interruption::Fault(kind)) => {
                self.interruption = None;
                Err(Halt::Error(Error::new(kind)))
            }
            Some(Interruption::MatchStarved | Interruption::ExtendStarved) => Err(Halt::Nothing),
            None => match self.catch_up() {
                Some(halt) => Err(halt),
                None if self.start >= self.source.raw().len() => self.at_end(),
                None => self.walk_token(),
            },
        };
        self.reopen();
        result
    }

    #[inline(always)]
    fn walk_token(&mut self) -> Result<Rule, Halt> {
        let (input, may_grow) = (self.source.raw(), self.supply.may_grow());
        let walked =
            walk(self.tables, input, self.start, self.start_index(), &mut self.guard, may_grow);
        if walked.needs_more {
            return Err(self.starve());
        }
        if walked.rule == NO_RULE && walked.ran_out && self.supply == Supply::Cut {
            // The bytes that broke this token are the error to report.
            return Err(Halt::Nothing);
        }
        self.end = walked.end;
        if walked.rule != NO_RULE {
            return Ok(walked.rule);
        }
        let named = self.tables.machine().messages_in(walked.state);
        Err(Halt::Error(if walked.ran_out {
            Error::saying(ErrorKind::UnexpectedEnd, named.map(|[at_end, _]| at_end))
        } else if self.origin + self.start == 0 && input[..walked.end] == *BYTE_ORDER_MARK {
            Error::new(ErrorKind::UnexpectedChar)
                .with_message("unexpected byte-order mark (U+FEFF)")
        } else {
            Error::saying(ErrorKind::UnexpectedChar, named.map(|[_, at_char]| at_char))
        }))
    }

    #[inline(always)]
    pub(super) fn starve(&mut self) -> Halt {
        // No stream will wake a partial lexer, which may be moved and asked again.
        if self.supply == Supply::More {
            self.interrupt(Interruption::MatchStarved);
        }
        Halt::Nothing
    }

    #[inline(always)]
    fn at_end(&mut self) -> Result<Rule, Halt> {
        if self.supply.may_grow() {
            return Err(self.starve());
        }
        if self.supply == Supply::Cut || self.has_ended {
            return Err(Halt::Nothing);
        }
        if let Some(rule) = self.match_end() {
            return Ok(rule);
        }
        if let Some(opener) = self.modes.unwind() {
            return Err(Halt::Error(Error::at(ErrorKind::UnclosedMode, opener)));
        }
        let marker = self.history.layout().and_then(|layout| layout.finish());
        self.has_ended = marker.is_none();
        Err(marker.map_or(Halt::End, Halt::Marker))
    }
}
