//! Finds the families of words in each start, and reuses the results between starts.
//!
//! Listing a family's keywords is costly, and most starts have the same identifiers. A family that was found
//! in one start is valid in any other start whose first bytes lead to the same states.

use std::rc::Rc;

use super::WordList;
use crate::automata::sorting::ascending;
use crate::automata::{ModeId, StateId};
use crate::plan::byte_view::ByteView;
use crate::plan::first_bytes::FirstBytes;

/// Remembers the families of the earlier starts.
pub(in crate::plan) struct WordFinder {
    known: Vec<Known>,
    /// For each state, whether a first byte has led to it and was found to start no word.
    starts_no_word: Vec<bool>,
}

/// A family, with the state that each of its first bytes leads to.
struct Known {
    list: Rc<WordList>,
    states: Vec<(u8, StateId)>,
}

impl WordFinder {
    pub(in crate::plan) fn new(view: &ByteView) -> Self {
        Self { known: Vec::new(), starts_no_word: vec![false; view.mdd.table.state_count()] }
    }

    /// The families of a start, those with the most first bytes first. Their first bytes are taken from
    /// `firsts`.
    pub(in crate::plan) fn find(
        &mut self,
        view: &ByteView,
        mode: ModeId,
        firsts: &mut FirstBytes,
    ) -> Vec<Rc<WordList>> {
        let mut lists = Vec::new();
        for Known { list, states } in &self.known {
            view.spend(states.len());
            if states.iter().all(|&(byte, state)| firsts.get(byte) == Some(state)) {
                firsts.take(list.firsts);
                lists.push(list.clone());
            }
        }
        let mut unknown = firsts.clone();
        for (byte, state) in firsts.iter() {
            if self.starts_no_word[state.index()] {
                unknown.0[usize::from(byte)] = None;
            }
        }
        for list in WordList::find_all(view, mode, &mut unknown) {
            let list = Rc::new(list);
            let mut states = Vec::new();
            for first in firsts.without(!list.firsts).iter() {
                states.push(first);
            }
            firsts.take(list.firsts);
            self.known.push(Known { list: list.clone(), states });
            lists.push(list);
        }
        for (_, state) in unknown.iter() {
            self.starts_no_word[state.index()] = true;
        }

        // Starts are merged family by family, so the order must not depend on which families were known.
        // The least first byte breaks ties.
        let mut keys = Vec::new();
        for list in &lists {
            let least = list.firsts.iter().next().unwrap_or(0);
            keys.push((0x100 - list.firsts.len()) << 8 | usize::from(least));
        }
        let mut sorted = Vec::new();
        for &index in &ascending(&keys) {
            sorted.push(lists[index].clone());
        }
        sorted
    }
}
