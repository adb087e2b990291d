//! The first-in, first-out queue for the items that a cursor has peeked at beyond the next one.
//!
//! Its first few entries are stored inline, so that a short look-ahead needs no allocator.

/// How many entries need no allocation. The cursor holds the next item itself, so it can see four items
/// ahead.
const INLINE: usize = 3;

#[derive(Clone)]
pub(super) struct Queue<T> {
    /// The oldest entries, in order from index 0.
    first: [Option<T>; INLINE],
    /// The later entries. It is empty unless `first` is full.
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

    /// The newest entry.
    pub(super) fn last(&self) -> Option<&T> {
        self.get(self.len.checked_sub(1)?)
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
        // The rotation takes the vacated slot to the back, so that is where the oldest of `rest` ends up.
        #[cfg(feature = "alloc")]
        {
            self.first[0] = self.rest.pop_front();
        }
        self.first.rotate_left(1);
        self.len -= 1;
        Some(front)
    }
}
