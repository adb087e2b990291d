//! The methods that a stream uses on its scanner, whose source is a window that slides over the input.
//!
//! The scanner borrows the window, so the stream must `detach` it before any change to the window, and
//! `attach` it again afterwards. `start` and `end` count from the start of the window. The offsets in the
//! scanner's state, and the spans that users see, count from the start of the whole input.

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

    /// Makes the first `len` bytes of the window the source. The rest of `padded` is the padding.
    #[inline(always)]
    pub(crate) fn attach(&mut self, padded: &'s S, len: usize) {
        self.input.source = padded.part(0..len);
        self.input.padded = Some(padded);
        self.reopen();
        self.assert_invariants();
    }

    /// Drops text that has been lexed from the front of the window, if there is enough to be worth a copy.
    /// Text from `kept_from` on, an offset in the whole input, stays. The scanner must be detached.
    pub(crate) fn slide(&mut self, window: &mut Window<S>, kept_from: usize) {
        debug_assert!(self.input.padded.is_none());
        // A snapshot that is taken inside a margin measures the margin's blanks again, so they must stay.
        let margin = self.state.history.layout_ref().map(Layout::margin_span);
        let kept_from = match margin {
            Some(margin) if self.span().start <= margin.end => margin.start.min(kept_from),
            _ => kept_from,
        };
        let needed = self.start.min(kept_from.saturating_sub(window.origin()));
        // Anchors may look at the character before the current token, so that must stay too.
        let lexed = window.text().boundary_from(needed.saturating_sub(MAX_UNIT_LEN));
        window.slide(lexed, self.input.landmark.get_mut(), |text| {
            self.guard.forget(self.tables, text.raw(), lexed);
            if let Some(layout) = self.state.history.layout() {
                layout.slide_opener(lexed);
            }
            self.start -= lexed;
            self.end -= lexed;
            self.input.seam.take_if(|seam| seam.offset <= lexed);
            if let Some(seam) = &mut self.input.seam {
                seam.offset -= lexed;
            }
        });
        self.input.origin = window.origin();
    }

    /// Turns this into an ordinary scanner over the window, with offsets that count from the window's start,
    /// so that the stream can lend it to the user's code.
    pub(crate) fn begin_loan(&mut self) {
        let origin = core::mem::take(&mut self.input.origin);
        self.state.move_offsets(|offset| offset.saturating_sub(origin));
        self.input.read_ahead.set(ReadAhead::Allowed);
        if self.settings.supply == Supply::Cut {
            self.settings.supply = Supply::Last;
        }
    }

    /// Undoes `begin_loan`, whatever the borrower has done to the scanner, which must be detached.
    ///
    /// `supply` is the value from before the loan. `must_wait` says that the borrower needs more input, in
    /// which case the scanner is left starved.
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

    /// Starves the scanner for good, because its stream has finished.
    pub(crate) fn stop(&mut self) {
        self.interruption = None;
        self.interrupt(Interruption::Starved(Awaited::Match));
    }

    /// The line and column of the current token, which may be an empty token at the end of the window.
    pub(crate) fn position_in_stream(&self) -> Position {
        let text = self.source();
        if self.settings.supply != Supply::More || !text.raw()[..self.start].ends_with(b"\r") {
            return self.position_at(self.start);
        }
        // The next chunk may start with an LF that joins this CR. So the stored count stays before the CR,
        // and the last step is counted on a copy.
        if self.input.landmark.get().offset < self.start {
            self.position_at(self.start - 1);
        }
        self.input.landmark.get().moved_to(text, self.input.origin, self.start).position
    }
}
