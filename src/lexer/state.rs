//! The state that a lexer carries from one item to the next.
//!
//! Apart from the text and a pending error, this is all that decides the next tokens. So it is what a
//! cursor's bookmark copies, and what a snapshot saves.

use super::history::History;
use super::modes::Modes;

/// A lexer's mode stack `M`, its history `H`, and its progress through the end of the input.
#[derive(Clone)]
#[repr(C)]
pub(super) struct State<M, H> {
    pub(super) ending: Ending,
    pub(super) history: H,
    /// The mode stack comes last because it is large. Fields at small offsets have shorter instructions.
    pub(super) modes: M,
}

/// How far the lexer has got through the items that come at the end of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Ending {
    /// The lexer has not reached the end.
    Ahead,
    /// Rules that match the empty string at the end have been tried, and must not match again. Closing items,
    /// such as dedents and the `#[eof]` token, may still follow.
    Matched,
    /// The last item has been yielded.
    Passed,
}

impl<M: Modes, H: History> State<M, H> {
    /// The state at the start of an input.
    #[inline(always)]
    pub(super) fn new() -> Self {
        Self { ending: Ending::Ahead, history: H::START, modes: M::new() }
    }

    /// Applies `moved` to every input offset in the state. They are kept for the spans of later errors, and
    /// for measuring the current line's margin.
    #[cfg(feature = "alloc")]
    pub(super) fn move_offsets(&mut self, moved: impl Fn(usize) -> usize) {
        if let Some(layout) = self.history.layout() {
            layout.move_offsets(&moved);
        }
        self.modes.move_offsets(moved);
    }

    /// Brings `copy` up to date, if that takes only a few stores. Returns whether it did. If not, only the
    /// copy's mode stack is still behind.
    ///
    /// The layout and the mode stack track what has changed since the last update, and copy only that. So a
    /// state can keep only one copy up to date.
    #[inline(always)]
    pub(super) fn try_update(&mut self, copy: &mut Self) -> bool {
        copy.ending = self.ending;
        self.history.update(&mut copy.history);
        self.modes.try_update(&mut copy.modes)
    }
}
