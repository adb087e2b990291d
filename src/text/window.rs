//! A sliding window over an input that arrives in pieces.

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
    /// All that it holds.
    #[inline(always)]
    pub fn text(&self) -> &S {
        S::of(&self.buffer)
    }

    /// Where that starts in the whole input.
    pub fn origin(&self) -> usize {
        self.origin
    }

    /// Drops its first `count` bytes, which end on a boundary, if that is worth a copy. Then `rebase`
    /// sees the text first, and the landmark goes on counting from the new start.
    pub fn slide(&mut self, count: usize, landmark: &mut Landmark, rebase: impl FnOnce(&S)) {
        // Moving no more than is dropped keeps the copying linear.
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
