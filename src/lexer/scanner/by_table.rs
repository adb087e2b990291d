//! The slow path: finds one match with the DFA's tables, or says why there is none.
//!
//! A step comes here when the shortcuts found nothing, or only the start of a match. It tries, in order:
//!
//! 1. Running the DFA until it stops. If it stops in an accepting state, that is the longest match.
//! 2. Reporting an interruption: a pending error, or a wait for more input.
//! 3. Letting `layout` finish a margin or close another block.
//! 4. At the end of the source, yielding the closing items.
//! 5. The full walk, which backs up to the last accepting state, or else reports an error.

use super::{Awaited, Interruption, Scanner};
use crate::error::{Error, ErrorKind};
use crate::lexer::history::History;
use crate::lexer::layout::Marker;
use crate::lexer::modes::Modes;
use crate::lexer::state::Ending;
use crate::lexer::supply::{Reach, Supply};
use crate::scan::{NO_RULE, Rule, State, Tables, walk};
use crate::text::{BYTE_ORDER_MARK, Text, lossy};

/// Why a step has no match of a rule, and what it yields instead.
pub enum Halt {
    /// There are no more items, or none until more input arrives.
    Nothing,
    /// The input has just ended, so the `#[eof]` token is due if there is one.
    End,
    /// The current token is an error, or an impossible move left this error pending.
    Error(Error),
    /// `layout` inserts this empty token here.
    Marker(Marker),
}

impl<S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'_, S, T, M, H> {
    /// Makes the next match the current token, using only the full walk and no shortcuts.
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

    /// The bytes of `text` that the DFA may read.
    ///
    /// A partial `lossy` lexer must not read an unfinished UTF-8 sequence at the end of its source. Only the
    /// rest of the input can tell whether those bytes are a character or stray.
    #[inline(always)]
    pub(super) fn whole_units<'t>(&self, text: &'t S) -> &'t [u8] {
        let bytes = text.raw();
        if self.tables.machine().stray.is_some() && self.settings.supply == Supply::Prefix {
            &bytes[..bytes.len() - lossy::unfinished_len(bytes)]
        } else {
            bytes
        }
    }

    /// Finds the end of the current token, and returns its rule. `state` is the DFA state in which a shortcut
    /// stopped at the token's present end, or `None` to begin at the token's start.
    ///
    /// If `layout` must put an indent, a dedent or an error before the match, this returns that instead.
    #[inline(always)]
    pub(crate) fn match_by_table(&mut self, state: Option<State>) -> Result<Rule, Halt> {
        if !H::HAS_LAYOUT {
            return self.find_match(state);
        }
        let result = self.find_match(state);
        let is_blank = result.as_ref().is_ok_and(|&rule| self.tables.leaves_line_blank(rule));
        if self.is_measuring() && self.start < self.end {
            self.pass_backslashes(is_blank);
        }
        if !is_blank && self.must_settle_line_for_action() {
            let rule = *result.as_ref().unwrap_or(&NO_RULE);
            return self.settle_line(rule).map_or(result, Err);
        }
        result
    }

    /// Does the five things that the module's comment lists. The first is left out while `open` is empty.
    #[inline(always)]
    fn find_match(&mut self, state: Option<State>) -> Result<Rule, Halt> {
        let machine = self.tables.machine();
        let input = self.whole_units(self.open);
        if self.start < input.len() {
            let state = match state {
                Some(state) => state,
                None => self.start_state(),
            };
            // Most tokens need no backing up, so first try without recording the accepting states on the way.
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
            // The full walk starts again from the token's start.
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

    /// Finds the longest match with the full walk, or makes the current token an error.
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

    /// The next of the items that come at the end of the input. In order, they are an empty match, an error
    /// for an unclosed mode and one for an unclosed bracket, the missing newline and the dedents of `layout`,
    /// and the `#[eof]` token.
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
        if let Some(halt) = self.finish_layout() {
            return Err(halt);
        }
        self.state.ending = Ending::Passed;
        Err(Halt::End)
    }

    /// The rule that matches the empty string at the end of the input, if any.
    #[inline(always)]
    fn empty_match(&mut self) -> Option<Rule> {
        let machine = self.tables.machine();
        if !machine.matches_empty {
            return None;
        }
        let input = self.source().raw();
        let (rule, _) = machine.winner(self.start_state(), input, input.len());
        (rule != NO_RULE).then_some(rule)
    }
}
