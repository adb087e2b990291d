//! The first bytes of tokens, which the shortcuts share out among themselves.

use super::ByteSet;
use crate::automata::StateId;

/// The state after each first byte that no shortcut has taken yet.
pub(super) struct FirstBytes(pub(super) Vec<Option<StateId>>);

impl FirstBytes {
    pub(super) fn iter(&self) -> impl Iterator<Item = (u8, StateId)> {
        (0..=u8::MAX).zip(&self.0).filter_map(|(byte, state)| Some((byte, (*state)?)))
    }

    pub(super) fn take(&mut self, bytes: ByteSet) {
        bytes.iter().for_each(|byte| self.0[usize::from(byte)] = None);
    }
}
