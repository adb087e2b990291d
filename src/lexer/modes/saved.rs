//! A mode stack as a snapshot holds it: the index of each mode, without the spans of the openers.
//!
//! Leaving out the spans makes snapshots equal wherever the same modes are open.

use alloc::boxed::Box;

use super::{Frame, Mode, ModeStack};

/// The most modes in the inline form. With its length and the enum's tag it then takes 24 bytes, which the
/// boxed form needs anyway on a 64-bit target.
const MAX_FEW: usize = 22;

/// The indexes of the modes, from the outermost to the current one. A stack is saved as `Few` whenever it
/// fits, so equal stacks have equal saved forms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SavedModes {
    /// The entries from `len` on are 0.
    Few { len: u8, indexes: [u8; MAX_FEW] },
    /// There are too many modes for `Few`, or an index does not fit in a byte.
    Many(Box<[usize]>),
}

impl SavedModes {
    /// For a lexer without modes.
    pub(super) const NONE: Self = Self::Few { len: 0, indexes: [0; MAX_FEW] };

    #[inline]
    fn new(modes: impl Iterator<Item = usize> + Clone) -> Self {
        let mut indexes = [0; MAX_FEW];
        let mut len = 0;
        for mode in modes.clone() {
            let (Some(entry), Ok(index)) = (indexes.get_mut(usize::from(len)), u8::try_from(mode))
            else {
                return Self::Many(modes.collect());
            };
            *entry = index;
            len += 1;
        }
        Self::Few { len, indexes }
    }

    fn indexes(&self) -> impl DoubleEndedIterator<Item = usize> {
        // One of the two slices is empty. Chaining them gives both forms the same iterator type.
        let (few, many): (&[u8], &[usize]) = match self {
            Self::Few { len, indexes } => (&indexes[..usize::from(*len)], &[]),
            Self::Many(indexes) => (&[], indexes),
        };
        few.iter().map(|&index| usize::from(index)).chain(many.iter().copied())
    }
}

impl<M: Mode, const DEPTH: usize> ModeStack<M, DEPTH> {
    #[inline]
    pub(super) fn to_saved(&self) -> SavedModes {
        let outer = self.open_frames().iter().map(|frame| frame.outer);
        SavedModes::new(outer.chain([self.current]).map(M::index))
    }

    /// Becomes the saved stack, which must come from this same type. Every opener is an empty span at
    /// `offset`.
    pub(super) fn load_saved(&mut self, saved: &SavedModes, offset: usize) {
        let mut modes = saved.indexes().map(M::of_index);
        let current = modes.next_back().expect("a saved stack ends with its current mode");
        let frames = modes.map(|outer| Frame { outer, opener_start: offset, opener_len: 0 });
        self.rebuild(current, 0, frames);
    }
}
