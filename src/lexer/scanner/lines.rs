//! Connects the scanner to its history: records each token there, and inserts the tokens of `layout`.
//!
//! `layout` measures a line's margin (its leading blanks) as soon as the previous line ends. But a blank line
//! or a comment must not open or close a block, so nothing is yielded until the line's first real match.
//! *Settling* the line then yields its indent, its dedents or its error.
//!
//! No token is ever queued. When an indent or a dedent must come first, the scanner gives up the match before
//! its action has run, and a later step finds that match again. On `a⏎  b`:
//!
//! ```text
//! match    yields     then
//! a        a
//! ⏎        Newline    the next margin is measured: 2 blanks, where the block has 0
//! blanks              they are skipped
//! b        Indent     the match is given back, and the line is settled
//! b        b
//! ```

use super::{Awaited, Halt, Scanner};
use crate::error::{Error, ErrorKind};
use crate::lexer::history::{History, LayoutEffect, Trace};
use crate::lexer::layout::{Line, Marker, is_blank};
use crate::lexer::modes::Modes;
use crate::lexer::supply::Reach;
use crate::scan::{NO_RULE, Rule, Tables};
use crate::text::{BYTE_ORDER_MARK, Span, Text};

impl<S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'_, S, T, M, H> {
    /// The index of the start state that applies, which depends on the mode and the last token.
    #[inline(always)]
    pub fn start_index(&self) -> usize {
        if H::EXISTS {
            self.state.modes.index() + self.state.history.start_offset()
        } else {
            self.state.modes.index()
        }
    }

    /// Records the current token in the history. Returns false if it is a line end that must not be yielded,
    /// because it ends a blank line or lies inside brackets.
    #[inline(always)]
    pub fn remember(&mut self, trace: Trace) -> bool {
        match trace.1 {
            LayoutEffect::Close | LayoutEffect::Other | LayoutEffect::Open
                if self.tables.machine().matches_empty && self.start == self.end =>
            {
                self.remember_empty(trace)
            }
            LayoutEffect::Open => self.remember_ordinary(trace),
            LayoutEffect::Close | LayoutEffect::Other => self.remember_unplaced(trace),
            LayoutEffect::Trivia => {}
            LayoutEffect::Newline if !self.end_line() => return false,
            LayoutEffect::Newline | LayoutEffect::Marker => self.set_previous(trace.0),
        }
        true
    }

    /// Records a token that `layout` has made by itself.
    #[inline(always)]
    pub fn remember_marker(&mut self, trace: Trace) {
        match self.state.history.layout() {
            // This line end comes late, when the line after it has been started already.
            Some(layout) if trace.1 == LayoutEffect::Newline && layout.line().is_detached() => {
                layout.end_line_before(self.input.origin + self.end);
                self.set_previous(trace.0);
            }
            _ => _ = self.remember(trace),
        }
    }

    /// Records a token that is not trivia, a line end, an indent or a dedent. This needs no branch.
    #[inline(always)]
    pub(crate) fn remember_ordinary(&mut self, trace: Trace) {
        match self.state.history.layout() {
            Some(layout) if self.tables.machine().has_reset() => {
                layout.note_place(self.start..self.end)
            }
            _ => {}
        }
        self.remember_unplaced(trace);
    }

    /// Records such a token that is known to open no bracket, so that its place does not matter.
    #[inline(always)]
    fn remember_unplaced(&mut self, Trace(start_offset, effect): Trace) {
        if let Some(layout) = self.state.history.layout() {
            layout.note_token(effect);
        }
        self.set_previous(start_offset);
    }

    /// Records such a token that is empty. At the end of the input it is the last token of its line.
    #[inline]
    fn remember_empty(&mut self, trace: Trace) {
        let is_at_end = self.end == self.source().raw().len();
        match self.state.history.layout() {
            Some(layout) if !is_at_end => {
                layout.note_place(self.start..self.end);
                layout.note_empty_token(trace.1);
                self.set_previous(trace.0);
            }
            _ => self.remember_ordinary(trace),
        }
    }

    /// Records that the current token is an error. An error that covers text keeps its line from being blank.
    #[inline(always)]
    pub fn remember_error(&mut self) {
        match self.state.history.layout() {
            Some(layout) if self.start < self.end => layout.note_error(),
            _ => {}
        }
    }

    /// Whether the current match is the first on a line whose margin has changed, so that `settle_line` must
    /// run before it. Ask this only about a match that keeps its line from being blank.
    #[inline(always)]
    pub(crate) fn must_settle_line(&mut self) -> bool {
        matches!(self.line(), Some(Line::Shifted)) && self.start < self.end
    }

    /// Like `must_settle_line`, for a match whose action may skip it or fail.
    ///
    /// This also marks a line with an unchanged margin as settled. Recording a token would move the line past
    /// that stage, but this match may never become a token.
    #[inline(always)]
    pub(crate) fn must_settle_line_for_action(&mut self) -> bool {
        match self.state.history.layout() {
            Some(layout) if self.start < self.end => layout.settle_if_level(),
            _ => {}
        }
        self.must_settle_line()
    }

    /// Returns the indent, dedent or error that must come before the current match of `rule`, if there is
    /// one. In that case the match is given back, to be found again.
    #[inline(always)]
    pub(crate) fn settle_line(&mut self, rule: Rule) -> Option<Halt> {
        let machine = self.tables.machine();
        let layout = self.state.history.layout()?;
        if machine.has_reset() && layout.is_in_brackets() {
            if !machine.resetting.contains(&rule) {
                layout.continue_line();
                return None;
            }
            let opener = layout.close_brackets(self.input.origin, self.input.seam_offset());
            self.give_back();
            self.reopen();
            return Some(Halt::Error(Error::pointing_to(ErrorKind::UnclosedBracket, opener)));
        }
        let halt = match layout.settle()? {
            Ok(marker) => Halt::Marker(marker),
            Err(kind) => {
                let margin = layout.margin_span();
                Halt::Error(Error::pointing_to(kind, self.clip_margin(margin)))
            }
        };
        self.give_back();
        self.reopen();
        Some(halt)
    }

    /// Measures the rest of an unfinished margin, so that the fast path can run again. Returns false if there
    /// is no such margin, if the scanner is interrupted, or if the margin's end is still not known.
    #[inline(always)]
    pub(crate) fn try_finish_margin(&mut self) -> bool {
        let is_waiting = self.is_measuring() && self.interruption.is_none();
        let is_finished = is_waiting && self.resume_margin() && !self.is_measuring();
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

    #[inline(always)]
    pub(super) fn is_measuring(&mut self) -> bool {
        matches!(self.line(), Some(Line::Measuring))
    }

    /// Finishes an empty margin that stopped at a backslash, if the current match has taken that backslash.
    ///
    /// As in Python, the margin goes on after a backslash and a line end. That holds only where the rules skip
    /// those two, so it cannot be decided before the match is known.
    #[cold]
    pub(super) fn pass_backslashes(&mut self, is_skipped: bool) {
        let text = &self.source().raw()[..self.end];
        while self.is_measuring() {
            let Some(layout) = self.state.history.layout() else { break };
            let at = layout.margin_end().saturating_sub(self.input.origin).max(self.start);
            match text.get(at..).unwrap_or_default() {
                [] if is_skipped => break,
                [b'\\', b'\r', b'\n', ..] if is_skipped => _ = self.measure_margin(at + 3),
                [b'\\', b'\r' | b'\n', ..] if is_skipped => _ = self.measure_margin(at + 2),
                _ => layout.end_margin(),
            }
        }
        self.reopen();
    }

    /// Undoes `pass_backslashes`. The tables treat a rule as a skip if its callback might be `skip`. The rule's action
    /// calls this when the callback turns out to be another function.
    #[inline(always)]
    pub(crate) fn unpass_backslashes(&mut self) {
        if !matches!(self.line(), Some(Line::Measuring | Line::Level | Line::Shifted)) {
            return;
        }
        let matched = self.token_bytes();
        let blanks = matched.iter().take_while(|&&byte| is_blank(byte)).count();
        let has_backslash = matched.get(blanks) == Some(&b'\\');
        let offset = self.span().start + blanks;
        let is_empty = self.start == self.end;
        let Some(layout) = self.state.history.layout() else { return };
        if has_backslash && layout.margin_end() > offset {
            layout.start_line(offset);
        }
        if layout.line() == Line::Measuring && !is_empty {
            layout.end_margin();
            self.reopen();
        }
    }

    /// Does the work of `layout` that must precede the search for a match: a line end that is owed, another
    /// dedent, or the rest of a margin.
    #[inline(always)]
    pub(super) fn catch_up(&mut self) -> Option<Halt> {
        match self.line()? {
            Line::Detached | Line::DetachedPastMargin => Some(Halt::Marker(Marker::Newline)),
            Line::Closing => self.settle_line(NO_RULE),
            Line::Measuring if !self.resume_margin() => Some(self.wait_for(Awaited::Margin)),
            _ => None,
        }
    }

    /// The next item that `layout` has at the end of the input.
    #[inline(always)]
    pub(super) fn finish_layout(&mut self) -> Option<Halt> {
        let layout = self.state.history.layout()?;
        if self.tables.machine().has_reset() && layout.is_in_brackets() {
            layout.continue_line();
            let opener = layout.close_brackets(self.input.origin, self.input.seam_offset());
            return Some(Halt::Error(Error::pointing_to(ErrorKind::UnclosedBracket, opener)));
        }
        layout.finish().map(Halt::Marker)
    }

    /// Closes every open bracket. If no token has come since the last line end, that line end is owed.
    pub(crate) fn close_brackets(&mut self) {
        if !self.state.history.layout().is_some_and(|layout| layout.is_in_brackets()) {
            return;
        }
        // Without `reset` no line starts inside brackets, so only the text shows a line end that was trivia.
        if self.keeps_trivia() && !self.tables.machine().has_reset() {
            let before = &self.source().raw()[..self.end];
            let margin_len = before.iter().rev().take_while(|&&byte| is_blank(byte)).count();
            match before[..self.end - margin_len] {
                [.., b'\\', b'\r' | b'\n'] | [.., b'\\', b'\r', b'\n'] => {}
                [.., b'\r' | b'\n'] => self.start_line(0),
                _ => {}
            }
        }
        if let Some(layout) = self.state.history.layout() {
            layout.close_brackets(self.input.origin, self.input.seam_offset());
        }
        self.reopen();
    }

    /// Call this after a seek. If the current line has not been settled yet, its margin starts at the new
    /// place.
    pub(super) fn restart_margin(&mut self) {
        let is_settled =
            |line: Line| line.is_detached() || matches!(line, Line::Settled | Line::Begun);
        if !self.line().is_none_or(is_settled) {
            self.start_line(0);
            self.reopen();
        }
    }

    /// Shortens the span of a margin that began before the place where the lexer was resumed. The source may
    /// have other text there, so the span reaches back only as far as the source has blanks.
    #[cold]
    fn clip_margin(&self, margin: Span) -> Span {
        let Some(seam) = self.input.seam else { return margin };
        let before = self.source().raw()[..seam.offset].iter().rev().take(margin.len());
        let earliest = seam.offset - before.take_while(|&&byte| is_blank(byte)).count();
        margin.start.max(earliest).min(margin.end)..margin.end
    }

    /// Makes the rules see a token or a mark that has this [`History::start_offset`].
    #[inline(always)]
    pub fn set_previous(&mut self, start_offset: u16) {
        if let Some(previous) = self.state.history.previous() {
            previous.0 = start_offset;
        }
    }

    /// Handles a line end, and starts the next line if its margin may count. Returns whether the line end is
    /// to be yielded.
    #[inline(always)]
    fn end_line(&mut self) -> bool {
        let Some(layout) = self.state.history.layout() else { return true };
        if layout.is_in_brackets() && !self.tables.machine().has_reset() {
            return false;
        }
        let counts = (layout.line() == Line::Begun) & !layout.is_in_brackets();
        let input = self.input.source.raw();
        // If the line end's match took trailing blanks, they belong to the next margin. Only `start_line`
        // looks back for those.
        let ends_in_blank = input.get(self.end.wrapping_sub(1)).is_none_or(|&byte| is_blank(byte));
        if ends_in_blank || !layout.try_start_line(input, self.input.origin, self.end) {
            self.start_line(self.start);
        }
        counts
    }

    /// Starts a line at the end of the current token, and measures its margin. The margin includes any blanks
    /// just before that place, back to `earliest`.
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
        // At the start of the input, `resume_margin` does the measuring, since it handles a byte-order mark.
        let is_input_start = start == self.end && self.text_before(start).is_empty();
        if !is_input_start {
            self.measure_margin(start);
        }
        if self.is_measuring() {
            self.open = S::EMPTY;
        }
    }

    /// Continues to measure an unfinished margin, passing over a byte-order mark at the start of the input.
    /// Returns false if the margin's end has yet to arrive.
    #[inline]
    fn resume_margin(&mut self) -> bool {
        let Some(layout) = self.state.history.layout() else { return true };
        let margin_end = layout.margin_end().saturating_sub(self.input.origin);
        if margin_end < self.end && self.input.source.raw()[margin_end] == b'\\' {
            // The margin stopped at a backslash, and `until` or a callback has since taken a token past it.
            layout.end_margin();
            return true;
        }
        let start = margin_end.max(self.end);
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

    /// Adds the blanks from `start` on to the margin. Returns false if more of them may yet arrive.
    ///
    /// An empty margin that stops at a backslash is left unfinished, for `pass_backslashes`.
    #[inline(always)]
    fn measure_margin(&mut self, start: usize) -> bool {
        let input = self.source().raw();
        let Some(layout) = self.state.history.layout() else { return true };
        let end = layout.measure(input, self.input.origin, start);
        let reach = if end < input.len() { Reach::BeforeEnd } else { Reach::AtEnd };
        let is_final = self.settings.supply.is_final(reach);
        let may_be_joined = layout.is_margin_empty() && input.get(end) == Some(&b'\\');
        if is_final && !may_be_joined {
            layout.end_margin();
        }
        is_final
    }
}
