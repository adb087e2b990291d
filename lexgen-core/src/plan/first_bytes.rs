//! The first bytes of tokens, which the shortcuts divide among themselves.
//!
//! Spaces, words and one-byte tokens each take the first bytes that they handle, in that order. The branches
//! get the bytes that are left.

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

    /// The bytes that are left, each with the state that it leads to.
    pub(super) fn iter(&self) -> impl Iterator<Item = (u8, StateId)> {
        (0..=u8::MAX).zip(&self.0).filter_map(|(byte, state)| Some((byte, (*state)?)))
    }

    /// The set of the bytes that are left.
    pub(super) fn bytes(&self) -> ByteSet {
        ByteSet::matching(|byte| self.get(byte).is_some())
    }

    /// Removes these bytes, because a shortcut handles them.
    pub(super) fn take(&mut self, bytes: ByteSet) {
        for byte in bytes.iter() {
            self.0[usize::from(byte)] = None;
        }
    }

    /// A copy that lacks these bytes.
    pub(super) fn without(&self, bytes: ByteSet) -> Self {
        let mut rest = self.clone();
        rest.take(bytes);
        rest
    }
}
