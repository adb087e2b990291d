//! The first bytes of tokens, which the shortcuts share out among themselves.

use super::ByteSet;
use crate::automata::StateId;

/// For one start, the state after each first byte that no shortcut has taken yet.
#[derive(Clone)]
pub(super) struct FirstBytes(pub(super) Vec<Option<StateId>>);

impl FirstBytes {
    #[inline(always)]
    pub(super) fn get(&self, byte: u8) -> Option<StateId> {
        self.0[byte as usize]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (u8, StateId)> {
        (0..=u8::MAX).zip(&self.0).filter_map(|(byte, state)| Some((byte, (*state)?)))
    }

    pub(super) fn take(&mut self, bytes: ByteSet) {
        bytes.iter().for_each(|byte| self.0[usize::from(byte)] = None);
    }

    /// A copy that lacks these bytes.
    pub(super) fn without(&self, bytes: ByteSet) -> Self {
        let mut rest = self.clone();
        rest.take(bytes);
        rest
    }
}
