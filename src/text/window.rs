//! A sliding window over an input that arrives in pieces.
//!
//! A stream appends input at the back of the window, and drops lexed text from the front. Offsets in the
//! window count from its start, and adding `origin` gives the offset in the whole input.

use core::marker::PhantomData;

use super::{Landmark, Text};
use crate::unchecked::buffer::Buffer;

/// The text that has arrived and is still needed.
pub struct Window<S: ?Sized> {
    pub(crate) buffer: Buffer,
    origin: usize,
    text: PhantomData<fn(&S)>,
}

impl<S: Text + ?Sized> Default for Window<S> {
    fn default() -> Self {
        Self { buffer: Buffer::new(S::IS_UTF8), origin: 0, text: PhantomData }
    }
}

impl<S: Text + ?Sized> Window<S> {
    /// The text in the window.
    #[inline(always)]
    pub fn text(&self) -> &S {
        S::of(&self.buffer)
    }

    /// The offset of the window's first byte in the whole input.
    pub fn origin(&self) -> usize {
        self.origin
    }

    /// Drops the first `count` bytes, unless they are too few to be worth moving the rest. `count` must be a
    /// boundary.
    ///
    /// If it drops them, it rebases `landmark`, and first calls `rebase` with the old text so that the caller
    /// can adjust its own offsets.
    pub fn slide(&mut self, count: usize, landmark: &mut Landmark, rebase: impl FnOnce(&S)) {
        // Dropping at least half means that about as many bytes are dropped as moved, so copying stays
        // linear.
        if count == 0 || count < self.text().raw().len() / 2 {
            return;
        }
        if landmark.offset < count {
            *landmark = landmark.moved_to(self.text(), self.origin, count);
        }
        landmark.offset -= count;
        rebase(self.text());
        self.origin += count;
        self.buffer.drop_front(count);
    }
}
