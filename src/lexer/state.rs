//! All that decides the next tokens, other than the text.

use super::history::History;
use super::modes::Modes;

/// What a lexer carries from one item to the next.
#[derive(Clone)]
#[repr(C)]
pub(super) struct State<M, H> {
    pub(super) ending: Ending,
    pub(super) history: H,
    /// The mode stack comes last because it is large, and short instructions reach only early fields.
    pub(super) modes: M,
}

/// How far the lexer has got with the end of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Ending {
    /// The lexer has not reached the end.
    Ahead,
    /// The rules that match the empty string at the end have had their one chance.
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

    /// Changes each offset that it holds for the span of a later error.
    #[cfg(feature = "alloc")]
    pub(super) fn move_offsets(&mut self, moved: impl Fn(usize) -> usize) {
        if let Some(layout) = self.history.layout() {
            layout.move_offsets(&moved);
        }
        self.modes.move_offsets(moved);
    }

    /// Brings a copy up to date, if that takes only a few stores. Returns whether it did.
    ///
    /// The parts remember what has changed since the last update, so there can be only one such copy.
    #[inline(always)]
    pub(super) fn try_update(&mut self, copy: &mut Self) -> bool {
        copy.ending = self.ending;
        self.history.update(&mut copy.history);
        self.modes.try_update(&mut copy.modes)
    }
}
