//! Simplifies a diagram as the user asks. The states that remain keep their ids.
//!
//! `--mode` keeps only the states that one mode reaches. Folding hides the states that exist only for the
//! sake of keywords, which are most of a typical lexer's states. With the rules `If = "if"` and
//! `Name = [a-z]+`:
//!
//! ```text
//! shown    1 -i→ 3 -f→ 4     2 and 3 accept Name, and 4 accepts If. Any other letter leads to 2.
//! folded   1 -[a-z]→ 2       3 and 4 are shown as 2, which is what they would be without If.
//! ```
//!
//! A folded diagram is only an overview: it no longer finds the same tokens as the lexer.

use std::collections::{BTreeMap, BTreeSet};

use clap::ValueEnum;
use lexgen_core::automata::{ModeId, RuleId, StateId};

use super::{Diagram, Edge, Label, Origin, Stage, State};
use crate::lexer::automata::Automata;
use crate::lexer::keywords::Keywords;
use crate::render::columns::count;

/// With more states than this, keywords crowd a picture.
const MAX_UNFOLDED_STATES: usize = 40;
/// How many edges two start states must have in common for one of them to refer to the other.
const MIN_SHARED_EDGES: usize = 4;

/// How much of an automaton to show.
#[derive(Clone, Copy)]
pub struct View {
    /// The only mode to show, or `None` for all of them.
    pub mode: Option<ModeId>,
    pub keywords: Folding,
    /// Whether to show the working of the minimiser.
    pub has_steps: bool,
    /// Whether a state of the DFA is shown as a set of the ε-NFA's states, and not of the NFA's.
    pub has_closures: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Folding {
    /// Draw the states of each
    Show,
    /// Draw them as the names that they would otherwise be
    Fold,
    /// Fold them if there are more than 40 states
    Auto,
}

impl Diagram<'_> {
    pub(super) fn apply(&mut self, view: View, automata: &Automata) {
        if let Some(mode) = view.mode {
            self.starts.retain(|start| self.subject.mode_of(start.mode) == mode);
            self.keep_reachable();
        }
        let is_crowded = self.states.len() > MAX_UNFOLDED_STATES;
        let folds = match view.keywords {
            Folding::Show => false,
            Folding::Fold => true,
            Folding::Auto => is_crowded,
        };
        // The minimal DFA of the union does not tell a keyword from a name, so it has no states to fold.
        if folds && self.stage != Stage::Min {
            self.fold(&Keywords::of(automata));
        }
        if folds && self.stage.is_deterministic() {
            self.share_edges_of_starts();
        }
    }

    /// Hides the keywords. In an NFA each rule has states of its own, which are simply dropped. In a DFA the
    /// keywords share states with other rules, so those states are merged into others.
    fn fold(&mut self, keywords: &Keywords) {
        let is_keyword = |rule: &RuleId| keywords.cover(*rule).is_some();
        let of_keywords = self.states.iter().filter(|state| state.rules.iter().any(is_keyword));
        let of_keywords = BTreeSet::from_iter(of_keywords.map(|state| state.id));
        let before = self.rules();
        if !self.stage.is_deterministic() {
            self.redirect(|id| (!of_keywords.contains(&id)).then_some(id));
        } else if let Some(plain) = keywords.states_without() {
            self.merge(&self.leading_to(of_keywords), &plain);
        }
        let folded = Vec::from_iter(before.difference(&self.rules()).copied().filter(is_keyword));
        let covers = folded.iter().filter_map(|&rule| keywords.cover(rule));
        let covers = BTreeSet::from_iter(covers.map(|rule| &*self.subject.rule(rule).name));
        if !folded.is_empty() {
            let folded = count(folded.len(), "keyword");
            let covers = Vec::from_iter(covers).join(", ");
            self.folding = Some(format!("{folded} folded into {covers}"));
        }
    }

    fn rules(&self) -> BTreeSet<RuleId> {
        self.states.iter().flat_map(|state| &state.rules).copied().collect()
    }

    /// Replaces each `movable` state with its twin, if it has one. A twin is a state that is not movable, and
    /// that would be the same state in the lexer without keywords. `plain` maps each state of the DFA to its
    /// state in that lexer.
    fn merge(&mut self, movable: &BTreeSet<usize>, plain: &[StateId]) {
        let plain = |state: &State| match state.stands_for[..] {
            [Origin::Number(in_dfa), ..] if self.stage == Stage::Mdd => plain[in_dfa],
            _ => plain[state.id],
        };
        let (movable, fixed): (Vec<_>, Vec<_>) =
            self.states.iter().partition(|it| movable.contains(&it.id));
        // Reversed, so that the twin with the lowest id is the entry that stays in the map.
        let twins =
            BTreeMap::from_iter(fixed.into_iter().rev().map(|state| (plain(state), state.id)));
        let moves =
            movable.into_iter().filter_map(|state| Some((state.id, *twins.get(&plain(state))?)));
        let shown_as = BTreeMap::from_iter(moves);
        self.redirect(|id| Some(*shown_as.get(&id).unwrap_or(&id)));
        self.shown_as = shown_as;
    }

    /// Points each edge and start at `target` of its state, or removes it if that is `None`. Edges that now
    /// join the same two states are merged, and states that can no longer be reached are dropped.
    fn redirect(&mut self, target: impl Fn(usize) -> Option<usize>) {
        self.starts.retain_mut(|start| {
            let Some(to) = target(start.state) else { return false };
            start.state = to;
            true
        });
        for State { edges, .. } in &mut self.states {
            for Edge { to, label } in std::mem::take(edges) {
                let Some(to) = target(to) else { continue };
                let twin = edges.iter_mut().find(|edge| edge.to == to).map(|edge| &mut edge.label);
                match (twin, label) {
                    (Some(Label::Classes(all)), Label::Classes(more)) => {
                        all.extend(more);
                        all.sort_unstable();
                        all.dedup();
                    }
                    (_, label) => edges.push(Edge { to, label }),
                }
            }
        }
        self.keep_reachable();
    }

    /// The start states of different modes often differ in only a few edges. Such a state keeps the edges
    /// that differ, and replaces the rest with one `else as` edge to the state that it resembles, its model.
    fn share_edges_of_starts(&mut self) {
        let classes = |state: &State| {
            BTreeSet::from_iter(state.edges.iter().flat_map(|edge| edge.label.classes()).copied())
        };
        let places = BTreeSet::from_iter(self.starts.iter().map(|it| self.place_of(it.state)));
        let mut places = Vec::from_iter(places);
        // A model must read no class that the state does not, or `else as` would add edges. So the states
        // that read the fewest classes come first.
        places.sort_by_cached_key(|&place| classes(&self.states[place]).len());
        // The start states that have kept all their edges. Only these can be models.
        let mut whole: Vec<usize> = Vec::new();
        for place in places {
            let state = &self.states[place];
            let shared =
                |other: &&State| state.edges.iter().filter(|it| other.edges.contains(it)).count();
            let others = whole.iter().map(|&other| &self.states[other]);
            let model =
                others.filter(|it| classes(it).is_subset(&classes(state))).max_by_key(shared);
            let Some(model) = model.filter(|it| shared(it) >= MIN_SHARED_EDGES) else {
                whole.push(place);
                continue;
            };
            let own = state.edges.iter().filter(|edge| !model.edges.contains(edge)).cloned();
            let rest = Edge { to: model.id, label: Label::Word("else as") };
            self.states[place].edges = own.chain([rest]).collect();
        }
    }

    fn keep_reachable(&mut self) {
        let starts = self.starts.iter().map(|start| start.state).collect();
        let reached =
            closure(starts, |id| self.states[self.place_of(id)].edges.iter().map(|it| it.to));
        self.states.retain(|state| reached.contains(&state.id));
    }

    /// Returns `targets`, and every state from which one of them can be reached.
    fn leading_to(&self, targets: BTreeSet<usize>) -> BTreeSet<usize> {
        let edges = BTreeSet::from_iter(self.edges().map(|(from, edge)| (edge.to, from.id)));
        closure(targets, |to| edges.range((to, 0)..(to + 1, 0)).map(|&(_, from)| from))
    }
}

/// Returns `states`, and every state that can be reached from them by following `next` repeatedly.
pub(super) fn closure<I: Iterator<Item = usize>>(
    mut states: BTreeSet<usize>,
    next: impl Fn(usize) -> I,
) -> BTreeSet<usize> {
    let mut pending = Vec::from_iter(states.iter().copied());
    while let Some(from) = pending.pop() {
        pending.extend(next(from).filter(|&to| states.insert(to)));
    }
    states
}
