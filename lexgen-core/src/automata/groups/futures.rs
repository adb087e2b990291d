//! What is certain about the rest of a match, from each state of the ε-NFA.
//!
//! In `'(?<body>[^']*)'`, every way on from inside the body ends that group one byte before the end
//! of the match, and leaves its start alone. This is a backward data-flow analysis: the future of a
//! state is what the futures along all its edges have in common.

use std::collections::HashMap;

use crate::automata::thompson::Edge;
use crate::automata::{ClassId, Enfa, EnfaState};

/// A number of bytes, or `None` if it varies.
pub(super) type Distance = Option<usize>;

/// What all the ways from one state to the end of a match have in common.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Future {
    len: Distance,
    /// The fate of each register of a thread.
    pub(super) registers: Vec<Fate>,
}

/// What happens to one register on the way to the end of the match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    /// It keeps its value.
    Kept,
    /// It may be set. If either distance is known, it is always set, last at that place.
    Set { ahead: Distance, before_end: Distance },
}

/// For each state its future, or `None` if no match ends from there.
pub(super) type Futures = Vec<Option<Future>>;

/// The ε-NFA of one pattern, with its edges reversed.
pub(super) struct Analysis<'a> {
    enfa: &'a Enfa,
    /// The register of each state that is the border of a wanted group.
    borders: &'a HashMap<EnfaState, usize>,
    /// For each class, whether each of its units is one byte long.
    is_narrow: Vec<bool>,
    predecessors: Vec<Vec<usize>>,
    /// The futures that read nothing more.
    empty: Futures,
}

/// The distance that two have in common.
pub(super) fn common(one: Distance, other: Distance) -> Distance {
    if one == other { one } else { None }
}

impl<'a> Analysis<'a> {
    pub(super) fn new(
        enfa: &'a Enfa,
        borders: &'a HashMap<EnfaState, usize>,
        register_count: usize,
        is_narrow: Vec<bool>,
    ) -> Self {
        let mut predecessors = vec![Vec::new(); enfa.states.len()];
        for (from, state) in enfa.states.iter().enumerate() {
            for edge in &state.edges {
                if let Edge::Epsilon(to) | Edge::Look(_, to) | Edge::Step(_, to) = edge {
                    predecessors[to.index()].push(from);
                }
            }
        }
        let mut analysis = Self { enfa, borders, is_narrow, predecessors, empty: Vec::new() };
        let at_end = Future { len: Some(0), registers: vec![Fate::Kept; register_count] };
        analysis.empty = analysis.solve(|edge, futures| match edge {
            Edge::Accept(_) => Some(at_end.clone()),
            Edge::Epsilon(to) | Edge::Look(_, to) => futures[to.index()].clone(),
            Edge::Step(..) => None,
        });
        analysis
    }

    /// For each state, whether a match can end with a unit of this class that is read from there.
    pub(super) fn last_steps(&self, last: ClassId) -> Vec<bool> {
        let is_last = |edge: &Edge| match edge {
            Edge::Step(classes, to) => self.empty[to.index()].is_some() && classes.contains(&last),
            _ => false,
        };
        self.enfa.states.iter().flat_map(|state| &state.edges).map(is_last).collect()
    }

    /// The futures in a match whose last unit is one byte of this class. That unit may have been read.
    pub(super) fn ending_in(&self, last: ClassId) -> Futures {
        let with_text = self.solve(|edge, futures| match edge {
            Edge::Accept(_) => None,
            Edge::Epsilon(to) | Edge::Look(_, to) => futures[to.index()].clone(),
            Edge::Step(classes, to) => {
                let is_narrow = classes.iter().all(|class| self.is_narrow[class.index()]);
                let as_inner = futures[to.index()].as_ref();
                let as_last =
                    if classes.contains(&last) { self.empty[to.index()].as_ref() } else { None };
                merge(
                    as_inner.map(|future| future.after_unit(is_narrow.then_some(1))),
                    as_last.map(|future| future.after_unit(Some(1))),
                )
            }
        });
        with_text
            .into_iter()
            .zip(&self.empty)
            .map(|(one, other)| merge(one, other.clone()))
            .collect()
    }

    /// Iterates to a fixed point. A future only ever loses facts, so each state changes a few times at most.
    fn solve(&self, along: impl Fn(&Edge, &Futures) -> Option<Future>) -> Futures {
        let mut futures = vec![None; self.enfa.states.len()];
        let mut pending = Vec::from_iter(0..futures.len());
        while let Some(state) = pending.pop() {
            let edges = self.enfa.states[state].edges.iter();
            let Some(mut future) = edges.map(|edge| along(edge, &futures)).fold(None, merge) else {
                continue;
            };
            if let Some(&register) = self.borders.get(&EnfaState::new(state)) {
                future.cross(register);
            }
            let merged = merge(futures[state].clone(), Some(future));
            if merged != futures[state] {
                futures[state] = merged;
                pending.extend(&self.predecessors[state]);
            }
        }
        futures
    }
}

impl Future {
    /// The future before a unit of this length, which this future follows.
    fn after_unit(&self, unit_len: Distance) -> Self {
        let further = |distance: Distance| Some(distance? + unit_len?);
        let fate = |&fate: &Fate| match fate {
            Fate::Kept => Fate::Kept,
            Fate::Set { ahead, before_end } => Fate::Set { ahead: further(ahead), before_end },
        };
        Self { len: further(self.len), registers: self.registers.iter().map(fate).collect() }
    }

    /// Sets a register here, unless it is set again later.
    fn cross(&mut self, register: usize) {
        if self.registers[register] == Fate::Kept {
            self.registers[register] = Fate::Set { ahead: Some(0), before_end: self.len };
        }
    }
}

fn merge(one: Option<Future>, other: Option<Future>) -> Option<Future> {
    let (mut one, other) = match (one, other) {
        (Some(one), Some(other)) => (one, other),
        (one, other) => return one.or(other),
    };
    one.len = common(one.len, other.len);
    for (fate, other) in one.registers.iter_mut().zip(other.registers) {
        *fate = match (*fate, other) {
            (Fate::Kept, Fate::Kept) => Fate::Kept,
            (Fate::Set { ahead, before_end }, Fate::Set { ahead: a, before_end: b }) => {
                Fate::Set { ahead: common(ahead, a), before_end: common(before_end, b) }
            }
            _ => Fate::Set { ahead: None, before_end: None },
        };
    }
    Some(one)
}
