//! Picks the states that become code.
//!
//! Only a fixed budget of states are chosen, those on the way to a loop first: strings, comments and
//! numbers. So the code stays small however many rules there are.

use super::byte_view::ByteView;
use super::first_bytes::FirstBytes;
use crate::automata::{ClassId, StateId, Verdict};

/// The code of a node with a loop, in units of one without.
const LOOP_COST: usize = 4;
/// The code that all sets of starts share.
const TOTAL_COST: usize = 1500;
/// The least and the most code that a start may add for the states that are new with it.
const START_COST: (usize, usize) = (100, 150);
/// How much of that a start after the first may spend on states that lead to no loop.
const LATER_COST: usize = 16;
/// The most code for one set of starts.
const MAX_SET_COST: usize = 450;
/// How many states are considered for a start, nearest first.
const MAX_SEARCHED: usize = 400;

/// A word of one letter that can also open another token, as `b` opens `b"…"`.
pub(super) struct Prefix {
    pub(super) state: StateId,
    /// The classes with which it stays a word, and so needs no branches.
    pub(super) letters: Vec<ClassId>,
}

/// The states that one set of starts has as code.
#[derive(Default)]
pub(super) struct Chosen {
    pub(super) states: Vec<StateId>,
    cost: usize,
    /// The states after a first byte that have been searched from.
    roots: Vec<StateId>,
}

/// A state, with the place in the search of the one before it on a shortest path.
struct Reached {
    state: StateId,
    before: Option<usize>,
}

impl Chosen {
    /// Adds what one more start needs: the states after a first byte, the paths to the nearest loops,
    /// and then the nearest of the rest.
    pub(super) fn add(
        &mut self,
        view: &ByteView,
        firsts: &FirstBytes,
        prefixes: &[Prefix],
        set_count: usize,
    ) {
        let known_roots = self.roots.len();
        for (_, state) in firsts.iter() {
            if !self.roots.contains(&state) {
                self.roots.push(state);
            }
        }
        let found = search(view, &self.roots[known_roots..], prefixes);
        let table = &view.mdd.table;
        let is_urgent = |&place: &usize| {
            let Some(before) = found[place].before else { return true };
            let before = found[before].state;
            // A loop is of little use without the state that closes it, such as the one after a string's quote.
            loops(view, found[place].state)
                || loops(view, before) && table.verdict(before) == Verdict::Reject
        };
        let budget = (TOTAL_COST / set_count).clamp(START_COST.0, START_COST.1);
        let limit = MAX_SET_COST.min(self.cost + budget);
        for place in (0..found.len()).filter(is_urgent) {
            self.add_path(view, &found, place, limit);
        }
        let limit = if known_roots == 0 { limit } else { limit.min(self.cost + LATER_COST) };
        for place in 0..found.len() {
            self.add_path(view, &found, place, limit);
        }
    }

    /// Adds a state and those on the way to it, unless that takes the cost past `limit`.
    fn add_path(&mut self, view: &ByteView, found: &[Reached], place: usize, limit: usize) {
        let path = std::iter::successors(Some(place), |&place| found[place].before);
        let states = path.map(|place| found[place].state);
        let missing = Vec::from_iter(states.take_while(|state| !self.states.contains(state)));
        let cost = |&state: &StateId| if loops(view, state) { LOOP_COST } else { 1 };
        let added: usize = missing.iter().map(cost).sum();
        if self.cost + added <= limit {
            self.cost += added;
            self.states.extend(missing);
        }
    }
}

fn loops(view: &ByteView, state: StateId) -> bool {
    view.mdd.table.row(state).contains(&state)
}

/// The states that these lead to in ASCII, breadth first, but for those in which every token ends.
fn search(view: &ByteView, roots: &[StateId], prefixes: &[Prefix]) -> Vec<Reached> {
    let mut found = Vec::new();
    if roots.is_empty() {
        return found;
    }
    let table = &view.mdd.table;
    let narrow_classes = view.classes_of(view.narrow_bytes());
    let mut seen = vec![false; table.state_count()];
    let mut discover = |state: StateId, before: Option<usize>, found: &mut Vec<_>| {
        let is_new = state != StateId::DEAD && !std::mem::replace(&mut seen[state.index()], true);
        if is_new && found.len() < MAX_SEARCHED && view.final_rule(state).is_none() {
            found.push(Reached { state, before });
        }
    };
    roots.iter().for_each(|&state| discover(state, None, &mut found));
    let mut place = 0;
    while let Some(&Reached { state, .. }) = found.get(place) {
        let prefix = prefixes.iter().find(|prefix| prefix.state == state);
        let letters = prefix.map_or(&[][..], |prefix| &prefix.letters);
        for &class in narrow_classes.iter().filter(|class| !letters.contains(class)) {
            discover(table.step(state, class), Some(place), &mut found);
        }
        place += 1;
    }
    view.spend(found.len() * narrow_classes.len());
    found
}
