//! Where a scanner keeps its history, and heeds it.
//!
//! No token is ever held back. When an indent or a dedent must come first, the match is given up
//! before its action has run, and is found again by the next step.

use super::{Awaited, Halt, Scanner};
use crate::error::Error;
use crate::lexer::history::{History, LayoutEffect, Trace};
use crate::lexer::layout::{Line, is_blank};
use crate::lexer::modes::Modes;
use crate::lexer::supply::Reach;
use crate::scan::Tables;
use crate::text::{BYTE_ORDER_MARK, Span, Text};

impl<S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'_, S, T, M, H> {
    /// Which of the machine's starts applies, by the mode and the last token.
    #[inline(always)]
    pub fn start_index(&self) -> usize {
        if H::EXISTS {
            self.state.modes.index() + self.state.history.start_offset()
        } else {
            self.state.modes.index()
        }
    }

    /// Notes the current token. Returns false for a line end that does not count.
    #[inline(always)]
    pub fn remember(&mut self, trace: Trace) -> bool {
        match trace.1 {
            LayoutEffect::Close | LayoutEffect::Other | LayoutEffect::Open => {
                self.remember_ordinary(trace)
            }
            LayoutEffect::Trivia => {}
            LayoutEffect::Newline if !self.end_line() => return false,
            LayoutEffect::Newline | LayoutEffect::Marker => self.set_previous(trace),
        }
        true
    }

    /// Notes, without a branch, a token that is no trivia and none of `layout`'s own.
    #[inline(always)]
    pub(crate) fn remember_ordinary(&mut self, trace: Trace) {
        if let Some(layout) = self.state.history.layout() {
            layout.note_token(trace.1);
        }
        self.set_previous(trace);
    }

    /// Notes that the current token is an error.
    #[inline(always)]
    pub fn remember_error(&mut self) {
        match self.state.history.layout() {
            Some(layout) if self.start < self.end => layout.note_error(),
            _ => {}
        }
    }

    /// Whether the current token is the first of a line whose margin has changed. Ask only about a
    /// token that keeps its line from being blank.
    #[inline(always)]
    pub(crate) fn must_settle_line(&mut self) -> bool {
        matches!(self.line(), Some(Line::Shifted)) && self.start < self.end
    }

    /// The same, for a match that may not end as a token. It also settles a line whose margin has not
    /// changed, which a token does by itself.
    #[inline(always)]
    pub(crate) fn must_settle_line_for_action(&mut self) -> bool {
        match self.state.history.layout() {
            Some(layout) if self.start < self.end => layout.settle_if_level(),
            _ => {}
        }
        self.must_settle_line()
    }

    /// Gives up the current token if `layout` has something to put before it.
    #[inline(always)]
    pub(crate) fn settle_line(&mut self) -> Option<Halt> {
        let layout = self.state.history.layout()?;
        let halt = match layout.settle()? {
            Ok(marker) => Halt::Marker(marker),
            Err(kind) => {
                let margin = layout.margin_span();
                Halt::Error(Error::pointing_to(kind, self.part_in_source(margin)))
            }
        };
        self.give_back();
        self.reopen();
        Some(halt)
    }

    /// Measures the rest of a margin, if that is all that keeps the shortcuts from running. Returns
    /// whether it has done so.
    #[inline(always)]
    pub(crate) fn try_finish_margin(&mut self) -> bool {
        let is_waiting =
            matches!(self.line(), Some(Line::Measuring)) && self.interruption.is_none();
        let is_finished = is_waiting && self.resume_margin();
        if is_finished {
            self.reopen();
        }
        is_finished
    }

    /// How far the current line has got, if the lexer has `layout`.
    #[inline(always)]
    pub(super) fn line(&mut self) -> Option<Line> {
        Some(self.state.history.layout()?.line())
    }

    /// What `layout` must say before a match is looked for.
    #[inline(always)]
    pub(super) fn catch_up(&mut self) -> Option<Halt> {
        match self.line()? {
            Line::Closing => self.settle_line(),
            Line::Measuring if !self.resume_margin() => Some(self.wait_for(Awaited::Match)),
            _ => None,
        }
    }

    /// After a move by hand, a line that has no token yet starts at the new place.
    pub(super) fn restart_margin(&mut self) {
        if self.line().is_some_and(|line| !matches!(line, Line::Settled | Line::Begun)) {
            self.start_line(0);
            self.reopen();
        }
    }

    /// Cuts from a margin what lies before the place where the lexer was resumed, unless the source has
    /// those blanks too.
    #[cold]
    fn part_in_source(&self, margin: Span) -> Span {
        let Some(seam) = self.input.seam else { return margin };
        let before = self.source().raw()[..seam.offset].iter().rev().take(margin.len());
        let earliest = seam.offset - before.take_while(|&&byte| is_blank(byte)).count();
        margin.start.max(earliest).min(margin.end)..margin.end
    }

    #[inline(always)]
    fn set_previous(&mut self, Trace(start_offset, _): Trace) {
        if let Some(previous) = self.state.history.previous() {
            previous.0 = start_offset;
        }
    }

    /// Returns whether the line end counts.
    #[inline(always)]
    fn end_line(&mut self) -> bool {
        let Some(layout) = self.state.history.layout() else { return true };
        if layout.is_in_brackets() {
            return false;
        }
        let counts = layout.line() == Line::Begun;
        let input = self.input.source.raw();
        let ends_in_blank = input.get(self.end.wrapping_sub(1)).is_none_or(|&byte| is_blank(byte));
        if ends_in_blank || !layout.try_start_line(input, self.input.origin, self.end) {
            self.start_line(self.start);
        }
        counts
    }

    /// Starts a line here. Its margin also has the blanks just behind the lexer, back to `earliest`.
    #[inline(never)]
    fn start_line(&mut self, earliest: usize) {
        let input = self.source().raw();
        let mut start = self.end;
        while start > earliest && input.get(start - 1).is_some_and(|&byte| is_blank(byte)) {
            start -= 1;
        }
        let offset = self.input.origin + start;
        if let Some(layout) = self.state.history.layout() {
            layout.start_line(offset);
        }
        // At the very start, `resume_margin` must first look for a byte-order mark.
        if start == self.end && self.text_before(start).is_empty() || !self.measure_margin(start) {
            self.open = S::EMPTY;
        }
    }

    /// Reads on in a margin that is not finished. Returns false if its end has yet to arrive.
    #[inline]
    fn resume_margin(&mut self) -> bool {
        let Some(layout) = self.state.history.layout() else { return true };
        let start = layout.margin_end().saturating_sub(self.input.origin).max(self.end);
        if self.text_before(start).is_empty() {
            let input = &self.source().raw()[start..];
            if input.starts_with(BYTE_ORDER_MARK) {
                return self.measure_margin(start + BYTE_ORDER_MARK.len());
            } else if BYTE_ORDER_MARK.starts_with(input)
                && !self.settings.supply.is_final(Reach::AtEnd)
            {
                return false;
            }
        }
        self.measure_margin(start)
    }

    /// Reads the margin from `start` on. Returns false if its end has yet to arrive.
    #[inline(always)]
    fn measure_margin(&mut self, start: usize) -> bool {
        let input = self.source().raw();
        let Some(layout) = self.state.history.layout() else { return true };
        let end = layout.measure(input, self.input.origin, start);
        let reach = if end < input.len() { Reach::BeforeEnd } else { Reach::AtEnd };
        let is_final = self.settings.supply.is_final(reach);
        if is_final {
            layout.end_margin();
        }
        is_final
    }
}
