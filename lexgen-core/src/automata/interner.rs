//! Gives each distinct list of numbers an index, in the order in which the lists are first seen.
//!
//! Many stages must recognise a state, a row or a set that they have built before. Each writes that value as
//! a list of numbers, so that all of them share one type of hash map. Every further type of map would be
//! compiled anew in each user's first build.

use std::collections::HashMap;

/// The lists that have been seen, each with its index.
#[derive(Default)]
pub(crate) struct Interner(HashMap<Vec<usize>, usize>);

impl Interner {
    /// The index of a list, if the list has been seen.
    pub(crate) fn get(&self, key: &[usize]) -> Option<usize> {
        self.0.get(key).copied()
    }

    /// The index of a list. A new list gets the next free index, so a caller that keeps one value for each
    /// list in a `Vec` knows a new list by an index that equals the `Vec`'s length.
    pub(crate) fn intern(&mut self, key: Vec<usize>) -> usize {
        let next_index = self.0.len();
        *self.0.entry(key).or_insert(next_index)
    }

    /// Adds a list, and returns whether it is new.
    pub(crate) fn insert(&mut self, key: Vec<usize>) -> bool {
        let next_index = self.0.len();
        self.intern(key) == next_index
    }
}
