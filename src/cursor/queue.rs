//! A queue whose first few entries need no allocation.

/// With the next item, which the cursor holds itself, that is four.
const INLINE: usize = 3;

#[derive(Clone)]
pub(super) struct Queue<T> {
    /// Filled from the front.
    first: [Option<T>; INLINE],
    #[cfg(feature = "alloc")]
    rest: alloc::collections::VecDeque<T>,
    len: usize,
}

impl<T> Queue<T> {
    pub(super) const EMPTY: Self = Self {
        first: [const { None }; INLINE],
        #[cfg(feature = "alloc")]
        rest: alloc::collections::VecDeque::new(),
        len: 0,
    };

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn get(&self, index: usize) -> Option<&T> {
        #[cfg(feature = "alloc")]
        if index >= INLINE {
            return self.rest.get(index - INLINE);
        }
        self.first.get(index)?.as_ref()
    }

    pub(super) fn push(&mut self, entry: T) {
        match self.first.get_mut(self.len) {
            Some(slot) => *slot = Some(entry),
            #[cfg(feature = "alloc")]
            None => self.rest.push_back(entry),
            #[cfg(not(feature = "alloc"))]
            None => panic!("`peek_nth` beyond {INLINE} needs lexgen's `alloc` feature"),
        }
        self.len += 1;
    }

    pub(super) fn pop(&mut self) -> Option<T> {
        let front = self.first[0].take()?;
        #[cfg(feature = "alloc")]
        {
            self.first[0] = self.rest.pop_front();
        }
        self.first.rotate_left(1);
        self.len -= 1;
        Some(front)
    }
}
