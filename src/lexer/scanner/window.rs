//! What a stream does to its scanner, whose source is a window that slides over the input.

use super::{Awaited, Interruption, ReadAhead, Scanner};
use crate::lexer::history::History;
use crate::lexer::layout::Layout;
use crate::lexer::modes::Modes;
use crate::lexer::supply::Supply;
use crate::scan::Tables;
use crate::text::lossy::MAX_UNIT_LEN;
use crate::text::{Position, Text, Window};

impl<'s, S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'s, S, T, M, H> {
    /// The offset of the source in the whole input.
    #[inline(always)]
    pub(crate) fn origin(&self) -> usize {
        self.input.origin
    }

    pub(crate) fn tables(&self) -> T {
        self.tables
    }

    pub(crate) fn set_supply(&mut self, supply: Supply) {
        self.settings.supply = supply;
    }

    /// Drops every reference to the window, so that the window may change.
    #[inline(always)]
    pub(crate) fn detach(&mut self) {
        self.open = S::EMPTY;
        self.input.source = S::EMPTY;
        self.input.padded = None;
    }

    /// Makes the first `len` bytes of the window the source. The rest is its padding.
    #[inline(always)]
    pub(crate) fn attach(&mut self, padded: &'s S, len: usize) {
        self.input.source = padded.part(0..len);
        self.input.padded = Some(padded);
        self.reopen();
        self.assert_invariants();
    }

    /// Drops from the window what has been lexed and lies before `kept_from` in the whole input, if that
    /// is worth a copy. The scanner must be detached.
    pub(crate) fn slide(&mut self, window: &mut Window<S>, kept_from: usize) {
        debug_assert!(self.input.padded.is_none());
        // A snapshot inside a margin reads its blanks again.
        let margin = self.state.history.layout_ref().map(Layout::margin_span);
        let kept_from = match margin {
            Some(margin) if self.span().start <= margin.end => margin.start.min(kept_from),
            _ => kept_from,
        };
        let needed = self.start.min(kept_from.saturating_sub(window.origin()));
        // Anchors may look at the one unit before the current token.
        let lexed = window.text().boundary_from(needed.saturating_sub(MAX_UNIT_LEN));
        window.slide(lexed, self.input.landmark.get_mut(), |text| {
            self.guard.forget(self.tables, text.raw(), lexed);
            self.start -= lexed;
            self.end -= lexed;
            self.input.seam.take_if(|seam| seam.offset <= lexed);
            if let Some(seam) = &mut self.input.seam {
                seam.offset -= lexed;
            }
        });
        self.input.origin = window.origin();
    }

    /// Makes it an ordinary scanner of its window, whose offsets count from there.
    pub(crate) fn begin_loan(&mut self) {
        let origin = core::mem::take(&mut self.input.origin);
        self.state.move_offsets(|offset| offset.saturating_sub(origin));
        self.input.read_ahead.set(ReadAhead::Allowed);
        if self.settings.supply == Supply::Cut {
            self.settings.supply = Supply::Last;
        }
    }

    /// Makes it the stream's again, whatever the borrower has done. It must be detached.
    pub(crate) fn end_loan(&mut self, window: &Window<S>, supply: Supply, must_wait: bool) {
        let end = window.text().boundary_from(self.end);
        self.set_token(end, end);
        self.settings.supply = supply;
        self.input.origin = window.origin();
        self.state.move_offsets(|offset| offset + window.origin());
        self.input.read_ahead.set(ReadAhead::No);
        match self.awaited() {
            None if must_wait => self.interruption = Some(Interruption::Starved(Awaited::LineEnd)),
            Some(_) if !must_wait => self.wake(),
            _ => {}
        }
    }

    /// What the scanner waits for, if it is starved.
    pub(crate) fn awaited(&self) -> Option<Awaited> {
        match self.interruption {
            Some(Interruption::Starved(awaited)) => Some(awaited),
            Some(Interruption::Fault(_)) | None => None,
        }
    }

    /// Lets a starved scanner try again.
    pub(crate) fn wake(&mut self) {
        self.interruption = None;
    }

    /// From now on the scanner finds nothing.
    pub(crate) fn stop(&mut self) {
        self.interruption = None;
        self.interrupt(Interruption::Starved(Awaited::Match));
    }

    /// The line and column of the current token, which may be an empty one at the end of the window.
    pub(crate) fn position_in_stream(&self) -> Position {
        let text = self.source();
        if self.settings.supply != Supply::More || !text.raw()[..self.start].ends_with(b"\r") {
            return self.position_at(self.start);
        }
        // Whether this CR ends a line may depend on the next chunk, so no count may rest on it.
        if self.input.landmark.get().offset < self.start {
            self.position_at(self.start - 1);
        }
        self.input.landmark.get().moved_to(text, self.input.origin, self.start).position
    }
}
