//! Picks the states that become code, for `branches` to arrange. The other states stay in the table.
//!
//! The code has a fixed budget, so it stays small however many rules there are. Loops gain most from being
//! code, because they become vector runs. So the states on the way to a loop are chosen first, which covers
//! strings, comments and numbers. What is left of the budget goes to the states nearest the start.

use super::byte_view::ByteView;
use super::first_bytes::FirstBytes;
use crate::automata::{ClassId, StateId, Verdict};

/// The cost of a state with a loop. Costs measure the size of the code, and a state without a loop costs 1.
const LOOP_COST: usize = 4;
/// The budget that is divided among all the sets of starts.
const TOTAL_COST: usize = 1500;
/// The least and the greatest budget of one start, for the states that no earlier start of its set has
/// chosen.
const START_COST: (usize, usize) = (100, 150);
/// How much of its budget a start other than the first of its set may spend on states that lead to no loop.
const LATER_COST: usize = 16;
/// The greatest cost of one set of starts.
const MAX_SET_COST: usize = 450;
/// How many states are considered for a start, nearest first.
const MAX_SEARCHED: usize = 400;

/// A word of one letter that can also open another token, as `b` opens `b"…"`.
pub(super) struct Prefix {
    /// The state after the letter.
    pub(super) state: StateId,
    /// The classes that continue the word. The shortcut for words handles those, so they need no branches.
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

/// A state that the search has reached.
struct Reached {
    state: StateId,
    /// The index in the search's results of the previous state on a shortest path. A root has none.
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
        let is_urgent = |place: usize| {
            let Some(before) = found[place].before else { return true };
            let before = found[before].state;
            // A loop is of little use without the state that closes it, as a quote closes a string.
            loops(view, found[place].state)
                || loops(view, before) && table.verdict(before) == Verdict::Reject
        };
        let budget = (TOTAL_COST / set_count).clamp(START_COST.0, START_COST.1);
        let limit = MAX_SET_COST.min(self.cost + budget);
        for place in 0..found.len() {
            if is_urgent(place) {
                self.add_path(view, &found, place, limit);
            }
        }
        let limit = if known_roots == 0 { limit } else { limit.min(self.cost + LATER_COST) };
        for place in 0..found.len() {
            self.add_path(view, &found, place, limit);
        }
    }

    /// Adds a state and those on the way to it, unless that takes the cost past `limit`.
    fn add_path(&mut self, view: &ByteView, found: &[Reached], place: usize, limit: usize) {
        let mut missing = Vec::new();
        let mut added = 0;
        let mut next = Some(place);
        while let Some(place) = next {
            let Reached { state, before } = found[place];
            if self.states.contains(&state) {
                break;
            }
            missing.push(state);
            added += if loops(view, state) { LOOP_COST } else { 1 };
            next = before;
        }
        if self.cost + added <= limit {
            self.cost += added;
            self.states.extend_from_slice(&missing);
        }
    }
}

fn loops(view: &ByteView, state: StateId) -> bool {
    view.mdd.table.row(state).contains(&state)
}

/// The states that can be reached from `roots`, breadth first. A state that always ends its token is left
/// out, since the jump to it can return the token at once.
fn search(view: &ByteView, roots: &[StateId], prefixes: &[Prefix]) -> Vec<Reached> {
    let mut found = Vec::new();
    if roots.is_empty() {
        return found;
    }
    let table = &view.mdd.table;
    let narrow_classes = view.classes_of(view.narrow_bytes());
    let mut seen = vec![false; table.state_count()];
    let mut discover = |state: StateId, before: Option<usize>, found: &mut Vec<_>| {
        if state == StateId::DEAD || seen[state.index()] {
            return;
        }
        seen[state.index()] = true;
        if found.len() < MAX_SEARCHED && view.final_rule(state).is_none() {
            found.push(Reached { state, before });
        }
    };
    for &root in roots {
        discover(root, None, &mut found);
    }
    let mut place = 0;
    while let Some(&Reached { state, .. }) = found.get(place) {
        let prefix = prefixes.iter().find(|prefix| prefix.state == state);
        let letters = prefix.map_or(&[][..], |prefix| &prefix.letters);
        for class in &narrow_classes {
            if !letters.contains(class) {
                discover(table.step(state, *class), Some(place), &mut found);
            }
        }
        place += 1;
    }
    view.spend(found.len() * narrow_classes.len());
    found
}
