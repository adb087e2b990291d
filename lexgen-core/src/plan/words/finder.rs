//! Finds the families of words in each start, and works on each only once however many starts have it.

use std::rc::Rc;

use super::WordList;
use crate::automata::{ModeId, StateId};
use crate::plan::ByteSet;
use crate::plan::byte_view::ByteView;
use crate::plan::first_bytes::FirstBytes;

/// Remembers what it has found in earlier starts.
pub(in crate::plan) struct WordFinder {
    known: Vec<Known>,
    /// For each state, whether a first byte has led to it and was found to start no word.
    starts_no_word: Vec<bool>,
}

/// A family, and the states after its first bytes. It is valid in every start that has those.
struct Known {
    list: Rc<WordList>,
    states: Vec<(u8, StateId)>,
}

impl WordFinder {
    pub(in crate::plan) fn new(view: &ByteView) -> Self {
        Self { known: Vec::new(), starts_no_word: vec![false; view.mdd.table.state_count()] }
    }

    /// The families of a start, the one with most first bytes first. It takes their first bytes.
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
        let settled = firsts.iter().filter(|(_, state)| self.starts_no_word[state.index()]);
        let mut unknown = firsts.without(ByteSet::from_iter(settled.map(|(byte, _)| byte)));
        for list in WordList::find_all(view, mode, &mut unknown).into_iter().map(Rc::new) {
            let states = firsts.iter().filter(|&(byte, _)| list.firsts.contains(byte)).collect();
            firsts.take(list.firsts);
            self.known.push(Known { list: list.clone(), states });
            lists.push(list);
        }
        unknown.iter().for_each(|(_, state)| self.starts_no_word[state.index()] = true);
        lists.sort_by_key(|list| (std::cmp::Reverse(list.firsts.len()), list.firsts.iter().next()));
        lists
    }
}
