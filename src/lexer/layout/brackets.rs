//! Counts the open brackets for `layout`, and closes them all when broken code has left some open.
//!
//! On `f(a⏎def`, where `def` is in the layout's `reset`:
//!
//! ```text
//! match    yields             then the line is
//! ⏎                           Shifted: its margin is measured, though a bracket is open
//! def      UnclosedBracket    Detached: the match is given back, and no bracket is open
//!          Newline            Measuring, and then Level, as if no bracket had been open
//! def      def                Begun
//! ```

use super::{Layout, Line};
use crate::lexer::history::LayoutEffect;
use crate::text::Span;

/// Where the outermost open bracket lies in the source. Each field has that offset, and then a spare slot.
///
/// A stream may have dropped the bracket from its source, so the offsets can be negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Opener {
    start: [isize; 2],
    end: [isize; 2],
}

impl Opener {
    /// Stands in for a bracket that lies before the place where a lexer was resumed.
    pub(super) const fn at(offset: usize) -> Self {
        Self { start: [offset as isize; 2], end: [offset as isize; 2] }
    }
}

impl Layout {
    #[inline(always)]
    pub(in crate::lexer) fn is_in_brackets(&self) -> bool {
        self.brackets > 0
    }

    /// Notes where a token lies in the source, in case it is the outermost opening bracket. Call this before `note_token`.
    ///
    /// Every token outside brackets is taken for that bracket, since the last of them is. Every other token
    /// goes to a spare slot. So this needs no branch.
    #[inline(always)]
    pub(in crate::lexer) fn note_place(&mut self, Span { start, end }: Span) {
        let slot = usize::from(self.is_in_brackets());
        self.opener.start[slot] = start as isize;
        self.opener.end[slot] = end as isize;
    }

    /// Notes a bracket or an ordinary token, without a branch.
    #[inline(always)]
    pub(in crate::lexer) fn note_token(&mut self, effect: LayoutEffect) {
        debug_assert!(matches!(
            effect,
            LayoutEffect::Close | LayoutEffect::Other | LayoutEffect::Open
        ));
        let brackets = self.brackets.wrapping_add(effect as isize as usize);
        // A closing bracket with no opening one is ignored.
        self.brackets = if (brackets as isize) < 0 { self.brackets } else { brackets };
        self.line = Line::Begun;
    }

    /// Notes an empty token in the middle of the input. It may be a bracket, but outside brackets it does not
    /// begin its line, whose indent or dedents are still to come.
    #[cold]
    pub(in crate::lexer) fn note_empty_token(&mut self, effect: LayoutEffect) {
        let line = self.line;
        let was_in_brackets = self.is_in_brackets();
        self.note_token(effect);
        if was_in_brackets == self.is_in_brackets() {
            self.line = line;
        }
    }

    /// Notes that a line inside brackets goes on with the line before, so that its margin does not count.
    #[inline(always)]
    pub(in crate::lexer) fn continue_line(&mut self) {
        self.line = Line::Begun;
    }

    /// Closes every bracket, and returns the span of the outermost. `origin` is the offset of the source in the
    /// whole input, and `seam` is the offset in the source at which the lexer was resumed.
    #[cold]
    pub(in crate::lexer) fn close_brackets(&mut self, origin: usize, seam: Option<usize>) -> Span {
        debug_assert!(self.is_in_brackets());
        self.brackets = 0;
        if self.line != Line::Begun {
            // A margin that was complete before the seam seems to end there, but cannot go on from there.
            let ends_at_seam = seam.is_some_and(|seam| origin + seam == self.margin_end());
            let is_past_margin = ends_at_seam && self.carried.is_none();
            self.line = if is_past_margin { Line::DetachedPastMargin } else { Line::Detached };
        }
        let Opener { start: [start, _], end: [end, _] } = self.opener;
        origin.saturating_add_signed(start)..origin.saturating_add_signed(end)
    }

    /// Notes the line end that a `Detached` line is owed. Its margin is then compared with the blocks, once it
    /// is complete. `offset` is the lexer's place in the whole input.
    pub(in crate::lexer) fn end_line_before(&mut self, offset: usize) {
        debug_assert!(self.line.is_detached());
        let is_complete = self.line == Line::DetachedPastMargin || offset > self.margin_end();
        self.line = Line::Measuring;
        if is_complete {
            self.end_margin();
        }
    }

    /// Gives the copy in a cursor's bookmark the outermost bracket, which `update` leaves out for speed.
    ///
    /// This layout may be at most one item ahead of the copy. If a bracket is open in the copy, that item
    /// cannot have replaced it.
    #[inline]
    pub(in crate::lexer) fn copy_opener(&self, copy: &mut Self) {
        copy.opener = self.opener;
    }

    /// Notes that a stream has dropped this many bytes from the front of the source.
    #[cfg(feature = "alloc")]
    pub(in crate::lexer) fn slide_opener(&mut self, dropped: usize) {
        self.opener.start[0] = self.opener.start[0].saturating_sub_unsigned(dropped);
        self.opener.end[0] = self.opener.end[0].saturating_sub_unsigned(dropped);
    }
}
