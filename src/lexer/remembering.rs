//! Where a scanner keeps its history, and heeds it.
//!
//! No token is ever held back. When an indent or a dedent must come first, the match is given up
//! before its action has run, and is found again by the next step.

use super::by_table::Halt;
use super::history::{History, Part, Trace};
use super::layout::{Line, is_blank};
use super::modes::Modes;
use super::scanner::Scanner;
use crate::scan::{NO_RULE, Rule, Tables};
use crate::text::{BYTE_ORDER_MARK, Text};

impl<S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'_, S, T, M, H> {
    /// Which of the machine's starts applies, by the mode and the last token.
    #[inline(always)]
    pub fn start_index(&self) -> usize {
        if H::EXISTS {
            self.modes.index() + self.history.start_offset()
        } else {
            self.modes.index()
        }
    }

    /// Notes the current token. Returns false for a line end that does not count.
    #[inline(always)]
    pub fn remember(&mut self, Trace(start_offset, part): Trace) -> bool {
        if part == Part::Trivia {
            return true;
        }
        if let Some(layout) = self.history.layout() {
            match part {
                Part::Newline => {
                    if !self.end_line() {
                        return false;
                    }
                }
                Part::Marker => {}
                _ => {
                    let brackets = layout.brackets + usize::from(part == Part::Open);
                    layout.brackets = brackets.saturating_sub(usize::from(part == Part::Close));
                    layout.line = Line::Begun;
                }
            }
        }
        if let Some(previous) = self.history.previous() {
            previous.start_offset = start_offset;
        }
        true
    }

    /// Notes that the current token is an error. Its line is then not blank.
    #[inline(always)]
    pub fn remember_error(&mut self) {
        let has_text = self.start < self.end;
        if let Some(layout) =
            self.history.layout().filter(|it| it.line == Line::Settled && has_text)
        {
            layout.line = Line::Begun;
        }
    }

    /// Gives up the current token if `layout` has something to put before it.
    #[inline(always)]
    pub(super) fn precede(&mut self, rule: Option<Rule>) -> Option<Halt> {
        let is_first = self.history.layout()?.line == Line::Measured && self.start < self.end;
        if is_first && rule.is_none_or(|rule| !self.tables.leaves_line_blank(rule)) {
            self.settle_line()
        } else {
            None
        }
    }

    /// What `layout` must say before a match is looked for.
    #[inline(always)]
    pub(super) fn catch_up(&mut self) -> Option<Halt> {
        match self.history.layout()?.line {
            Line::Closing => self.settle_line(),
            Line::Measuring(_) => (!self.measure_margin()).then(|| self.starve()),
            Line::Measured | Line::Settled | Line::Begun => None,
        }
    }

    /// The rule that matches the empty string at the end of the input, once.
    #[inline(always)]
    pub(super) fn match_end(&mut self) -> Option<Rule> {
        if core::mem::replace(&mut self.history.previous()?.has_matched_end, true) {
            return None;
        }
        let (machine, input) = (self.tables.machine(), self.source.raw());
        let start = machine.start(self.start_index(), input, input.len());
        Some(machine.winner(start, input, input.len()).0).filter(|&rule| rule != NO_RULE)
    }

    /// After a move by hand the end is still to come, and a line with no token yet starts here.
    pub(super) fn remember_move(&mut self) {
        if let Some(previous) = self.history.previous() {
            previous.has_matched_end = false;
        }
        if self.history.layout().is_some_and(|it| !matches!(it.line, Line::Settled | Line::Begun)) {
            self.start_line(0);
        }
    }

    #[inline(never)]
    fn settle_line(&mut self) -> Option<Halt> {
        let item = self.history.layout()?.settle()?;
        self.give_back();
        self.reopen();
        Some(item.map_or_else(Halt::Error, Halt::Marker))
    }

    /// Returns whether the line end counts.
    #[inline(never)]
    fn end_line(&mut self) -> bool {
        let Some(layout) = self.history.layout().filter(|it| it.brackets == 0) else {
            return false;
        };
        let counts = layout.line == Line::Begun;
        self.start_line(self.start);
        counts
    }

    /// The margin also has the blanks just behind the lexer, back to `earliest`.
    #[inline]
    fn start_line(&mut self, earliest: usize) {
        let Some(layout) = self.history.layout() else { return };
        let behind = self.source.raw().get(earliest..self.end).unwrap_or_default();
        let blanks = behind.iter().rev().take_while(|&&byte| is_blank(byte)).count();
        layout.start_line();
        layout.measure(&behind[behind.len() - blanks..]);
        self.measure_margin();
        self.reopen();
    }

    /// Reads on in the margin. Returns false if a stream has yet to supply its end.
    #[inline]
    fn measure_margin(&mut self) -> bool {
        let Some(layout) = self.history.layout() else { return true };
        let Line::Measuring(done) = layout.line else { return true };
        let (input, mut at) = (self.source.raw(), self.end + done);
        if self.origin + at == 0 {
            if input.starts_with(BYTE_ORDER_MARK) {
                at = BYTE_ORDER_MARK.len();
            } else if BYTE_ORDER_MARK.starts_with(input) && self.supply.may_grow() {
                return false;
            }
        }
        at += layout.measure(input.get(at..).unwrap_or_default());
        let is_whole = at < input.len() || !self.supply.may_grow();
        layout.line = if is_whole { Line::Measured } else { Line::Measuring(at - self.end) };
        layout.margin_end = self.origin + at;
        is_whole
    }
}
