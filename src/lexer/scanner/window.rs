//! What a stream does to its scanner, whose source is a window that slides over the input.

use super::{Awaited, Interruption, Scanner};
use crate::lexer::history::History;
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

    /// Drops from the window what has been lexed, if that is worth a copy. The scanner must be detached.
    pub(crate) fn slide(&mut self, window: &mut Window<S>) {
        debug_assert!(self.input.padded.is_none());
        // Anchors may look at the one unit before the current token.
        let lexed = window.text().boundary_from(self.start.saturating_sub(MAX_UNIT_LEN));
        window.slide(lexed, self.input.landmark.get_mut(), |text| {
            self.guard.forget(self.tables, text.raw(), lexed);
            self.start -= lexed;
            self.end -= lexed;
        });
        self.input.origin = window.origin();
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
