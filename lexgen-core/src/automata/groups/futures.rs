//! Works out, for each state of a pattern's ε-NFA, what the rest of a match is certain to do to the groups.
//! `ends` uses that to stop reading a match early.
//!
//! In `'(?<body>[^']*)'`, every path from inside the body to the end of the match leaves the start of `body`
//! alone, and sets its end one byte before the end of the match. Those facts are the *future* of that state.
//!
//! This is a backward data-flow analysis. The future of a state is what the futures along all its edges have
//! in common. The lexer knows the last byte of the match, which rules out some paths. So the analysis runs
//! once for each kind of last byte.

use crate::automata::thompson::Edge;
use crate::automata::{ClassId, Enfa};

/// A number of bytes, or `None` if it varies.
pub(super) type Distance = Option<usize>;

/// What all the paths from one state to the end of a match have in common.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Future {
    /// How many bytes are left to read.
    len: Distance,
    /// The fate of each register of a thread.
    pub(super) registers: Vec<Fate>,
}

/// What happens to one register on the way to the end of the match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    /// The register keeps its value on every path.
    Kept,
    /// Some path sets the register. If either distance is known, every path sets it, and its final value lies
    /// `ahead` bytes after the current position, or `before_end` bytes before the end of the match.
    Set { ahead: Distance, before_end: Distance },
}

/// For each state its future, or `None` if no match ends from there.
pub(super) type Futures = Vec<Option<Future>>;

/// The analysis of one pattern's ε-NFA. When a state's future changes, its predecessors are worked out again.
pub(super) struct Analysis<'a> {
    enfa: &'a Enfa,
    /// For each state that is the border of a wanted group, its register within a thread.
    borders: &'a [Option<usize>],
    /// For each class, whether each of its units is one byte long.
    is_narrow: Vec<bool>,
    predecessors: Vec<Vec<usize>>,
    /// The futures of the paths that accept without reading anything more.
    empty: Futures,
}

/// The distance if both are the same, and otherwise `None`.
pub(super) fn common(one: Distance, other: Distance) -> Distance {
    if one == other { one } else { None }
}

impl<'a> Analysis<'a> {
    pub(super) fn new(
        enfa: &'a Enfa,
        borders: &'a [Option<usize>],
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
        analysis.empty = analysis.solve(&|edge, futures| match edge {
            Edge::Accept(_) => Some(at_end.clone()),
            Edge::Epsilon(to) | Edge::Look(_, to) => futures[to.index()].clone(),
            Edge::Step(..) => None,
        });
        analysis
    }

    /// For each edge of the ε-NFA, whether it can read a unit of this class as the last unit of a match.
    pub(super) fn last_steps(&self, last: ClassId) -> Vec<bool> {
        let is_last = |edge: &Edge| match edge {
            Edge::Step(classes, to) => self.empty[to.index()].is_some() && classes.contains(&last),
            _ => false,
        };
        let mut steps = Vec::new();
        for state in &self.enfa.states {
            for edge in &state.edges {
                steps.push(is_last(edge));
            }
        }
        steps
    }

    /// The futures of the matches whose last unit is a single byte of this class. They include the paths that
    /// read nothing more, because that last byte may have been read already.
    pub(super) fn ending_in(&self, last: ClassId) -> Futures {
        let mut futures = self.solve(&|edge, futures| match edge {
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
        for (state, empty) in self.empty.iter().enumerate() {
            futures[state] = merge(futures[state].take(), empty.clone());
        }
        futures
    }

    /// Iterates to a fixed point, where `along` gives the future along one edge. A future only ever loses
    /// facts, so each state changes a few times at most.
    fn solve(&self, along: &dyn Fn(&Edge, &Futures) -> Option<Future>) -> Futures {
        let mut futures = vec![None; self.enfa.states.len()];
        let mut pending = Vec::from_iter(0..futures.len());
        while let Some(state) = pending.pop() {
            let mut shared = None;
            for edge in &self.enfa.states[state].edges {
                shared = merge(shared, along(edge, &futures));
            }
            let Some(mut future) = shared else { continue };
            if let Some(register) = self.borders[state] {
                future.cross(register);
            }
            let merged = merge(futures[state].clone(), Some(future));
            if merged != futures[state] {
                futures[state] = merged;
                pending.extend_from_slice(&self.predecessors[state]);
            }
        }
        futures
    }
}

impl Future {
    /// The future of a path that first reads a unit of this length, and then has this future.
    fn after_unit(&self, unit_len: Distance) -> Self {
        let further = |distance: Distance| Some(distance? + unit_len?);
        let mut registers = self.registers.clone();
        for fate in &mut registers {
            if let Fate::Set { ahead, .. } = fate {
                *ahead = further(*ahead);
            }
        }
        Self { len: further(self.len), registers }
    }

    /// Records that this state sets `register`. If the rest of the match sets it again, the later write wins,
    /// so the register's fate stays as it is.
    fn cross(&mut self, register: usize) {
        if self.registers[register] == Fate::Kept {
            self.registers[register] = Fate::Set { ahead: Some(0), before_end: self.len };
        }
    }
}

/// What two futures have in common. `None` stands for no path at all, so it takes nothing away.
fn merge(one: Option<Future>, other: Option<Future>) -> Option<Future> {
    let (mut one, other) = match (one, other) {
        (Some(one), Some(other)) => (one, other),
        (one, other) => return one.or(other),
    };
    one.len = common(one.len, other.len);
    for (register, fate) in one.registers.iter_mut().enumerate() {
        *fate = match (*fate, other.registers[register]) {
            (Fate::Kept, Fate::Kept) => Fate::Kept,
            (Fate::Set { ahead, before_end }, Fate::Set { ahead: a, before_end: b }) => {
                Fate::Set { ahead: common(ahead, a), before_end: common(before_end, b) }
            }
            _ => Fate::Set { ahead: None, before_end: None },
        };
    }
    Some(one)
}
