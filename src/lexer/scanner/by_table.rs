//! One match by the tables, and all that can stand in its way.

use super::{Awaited, Interruption, Scanner};
use crate::error::{Error, ErrorKind};
use crate::lexer::history::History;
use crate::lexer::layout::Marker;
use crate::lexer::modes::Modes;
use crate::lexer::state::Ending;
use crate::lexer::supply::{Reach, Supply};
use crate::scan::{NO_RULE, Rule, State, Tables, walk};
use crate::text::{BYTE_ORDER_MARK, Text, lossy};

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
        self.start = self.end;
        self.open = S::EMPTY;
        self.match_by_table(None)
    }

    /// The state in which the automaton starts on the current token.
    #[inline(always)]
    fn start_state(&self) -> State {
        let machine = self.tables.machine();
        let before = if machine.looks_behind { self.text_before(self.start) } else { &[] };
        machine.start(self.start_index(), before)
    }

    /// A text without the start of a character that a partial lexer of any bytes may be given the rest of.
    #[inline(always)]
    fn whole_units<'t>(&self, text: &'t S) -> &'t [u8] {
        let bytes = text.raw();
        if self.tables.machine().stray.is_some() && self.settings.supply == Supply::Prefix {
            &bytes[..bytes.len() - lossy::unfinished_len(bytes)]
        } else {
            bytes
        }
    }

    /// Ends the current token, from the state in which a shortcut left it, or from its start.
    #[inline(always)]
    pub(crate) fn match_by_table(&mut self, state: Option<State>) -> Result<Rule, Halt> {
        if !H::HAS_LAYOUT {
            return self.find_match(state);
        }
        let found = self.find_match(state);
        let is_blank = found.as_ref().is_ok_and(|&rule| self.tables.leaves_line_blank(rule));
        if !is_blank && self.must_settle_line_for_action() {
            return self.settle_line().map_or(found, Err);
        }
        found
    }

    #[inline(always)]
    fn find_match(&mut self, state: Option<State>) -> Result<Rule, Halt> {
        let machine = self.tables.machine();
        let input = self.whole_units(self.open);
        if self.start < input.len() {
            let state = match state {
                Some(state) => state,
                None => self.start_state(),
            };
            // Most tokens need no backing up, and so no record of what has matched on the way.
            let (state, end) = machine.run_out(input, state, self.end);
            let (rule, asked_end) = machine.winner(state, input, end);
            let is_at_end = end >= input.len();
            let reach = if is_at_end || asked_end { Reach::AtEnd } else { Reach::BeforeEnd };
            let is_final = self.settings.supply.is_final(reach);
            if is_final && rule != NO_RULE {
                self.end = end;
                return Ok(rule);
            }
            if !is_final && is_at_end && machine.can_continue(state) {
                return Err(self.wait_for(Awaited::Match));
            }
            self.give_back();
        }
        self.assert_invariants();
        let result = match self.interruption {
            Some(Interruption::Fault(kind)) => {
                self.interruption = None;
                Err(Halt::Error(Error::new(kind)))
            }
            Some(Interruption::Starved(_)) => Err(Halt::Nothing),
            None => match self.catch_up() {
                Some(halt) => Err(halt),
                None if self.start >= self.whole_units(self.source()).len() => self.at_end(),
                None => self.walk_token(),
            },
        };
        self.reopen();
        result
    }

    #[inline(always)]
    fn walk_token(&mut self) -> Result<Rule, Halt> {
        let input = self.whole_units(self.source());
        let supply = self.settings.supply;
        let may_grow = !supply.is_final(Reach::AtEnd);
        let state = self.start_state();
        let walked = walk(self.tables, input, self.start, state, &mut self.guard, may_grow);
        let reach = match walked.rule {
            NO_RULE if walked.ran_out => Reach::CutShort,
            _ if walked.needs_more => Reach::AtEnd,
            _ => Reach::BeforeEnd,
        };
        if !supply.is_final(reach) {
            return Err(self.wait_for(Awaited::Match));
        }
        self.end = walked.end;
        if walked.rule != NO_RULE {
            return Ok(walked.rule);
        }
        let named = self.tables.machine().messages_in(walked.state);
        Err(Halt::Error(if walked.ran_out {
            Error::saying(ErrorKind::UnexpectedEnd, named.map(|[at_end, _]| at_end))
        } else if self.span().start == 0 && input[..walked.end] == *BYTE_ORDER_MARK {
            Error::new(ErrorKind::UnexpectedChar)
                .with_message("unexpected byte-order mark (U+FEFF)")
        } else {
            Error::saying(ErrorKind::UnexpectedChar, named.map(|[_, at_char]| at_char))
        }))
    }

    /// The next of the items that come at the end of the source.
    #[inline(always)]
    fn at_end(&mut self) -> Result<Rule, Halt> {
        if !self.settings.supply.is_final(Reach::CutShort) {
            return Err(self.wait_for(Awaited::Match));
        }
        match self.state.ending {
            Ending::Passed => return Err(Halt::Nothing),
            Ending::Matched => {}
            Ending::Ahead => {
                self.state.ending = Ending::Matched;
                if let Some(rule) = self.empty_match() {
                    return Ok(rule);
                }
            }
        }
        if let Some(opener) = self.state.modes.unwind() {
            return Err(Halt::Error(Error::pointing_to(ErrorKind::UnclosedMode, opener)));
        }
        if let Some(marker) = self.state.history.layout().and_then(|layout| layout.finish()) {
            return Err(Halt::Marker(marker));
        }
        self.state.ending = Ending::Passed;
        Err(Halt::End)
    }

    /// The rule that matches the empty string at the end. Only one with `after` or `not_after` can.
    #[inline(always)]
    fn empty_match(&mut self) -> Option<Rule> {
        self.state.history.previous()?;
        let machine = self.tables.machine();
        let input = self.source().raw();
        let (rule, _) = machine.winner(self.start_state(), input, input.len());
        (rule != NO_RULE).then_some(rule)
    }
}
