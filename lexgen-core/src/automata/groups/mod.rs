//! The automaton that finds the groups in a text which is known to match one pattern.
//!
//! It is a subset construction that keeps order. A state is a list of threads, the ε-NFA states that
//! the text so far leads to, with the one that the `regex` crate would prefer first. Each thread has two
//! registers for each group, and a step says which to copy and which to set (Laurikari's tagged DFA).
//! For `(?<a>x+)(?<b>xy)`:
//!
//! ```text
//! read   threads      writes
//! x      in a         a starts here
//! x      in a, in b   the second copies the first; there a ends here, and b starts
//! y      end of b     the first copies the second
//! ```
//!
//! Borders are crossed only when the next unit is known, so the steps within a group write nothing.

mod ends;
mod futures;

use std::collections::HashMap;

use super::determinize::evaluate;
use super::limits::MAX_REGISTERS;
use super::look::{self, Neighbor};
use super::thompson::{self, Edge};
use super::{Alphabet, Budget, Enfa, EnfaState, Expr, Grammar, Limit, Universe};
pub use ends::{Decision, Ends};

/// Where a group starts or ends, as a distance in bytes from one end of the match.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Offset {
    FromStart(usize),
    FromEnd(usize),
    /// The group has no part in the match.
    Absent,
}

/// The tables, as the runtime's `GroupTable` describes them.
#[allow(missing_docs)]
pub struct GroupTable {
    pub alphabet: Alphabet,
    /// How many registers one thread has, and so how many hold the answer.
    pub border_count: usize,
    pub register_count: usize,
    pub starts: Vec<usize>,
    pub next: Vec<usize>,
    pub on_step: Vec<usize>,
    pub on_end: Vec<usize>,
    pub writes: Vec<usize>,
    pub ends: Option<Ends>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    threads: Vec<EnfaState>,
    behind: Neighbor,
}

/// How a thread goes on without reading.
#[derive(Clone)]
struct Path {
    thread: usize,
    /// The registers of the borders that it crosses.
    crossed: Vec<usize>,
}

struct Builder<'a> {
    enfa: &'a Enfa,
    budget: &'a mut Budget,
    /// The register of each state that is the border of a wanted group.
    borders: HashMap<EnfaState, usize>,
    registers_per_thread: usize,
    states: Vec<State>,
    ids: HashMap<State, usize>,
    writes: Vec<usize>,
    places: HashMap<Vec<usize>, usize>,
    /// For each state of the ε-NFA, the last closure that reached it.
    seen_in: Vec<usize>,
    closures: usize,
}

impl GroupTable {
    /// The tables for the groups of these names, which are numbered in this order.
    pub fn build(
        expr: &Expr,
        names: &[String],
        universe: Universe,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        // A lazy rule has the shape of repeats whose preferences are the `regex` crate's.
        let grammar = Grammar::plain(universe, [expr.clone().into_lazy()]);
        let alphabet = Alphabet::of(&grammar, budget).map_err(|error| error.limit)?;
        let enfa = thompson::construct(&grammar, &alphabet, budget, evaluate)
            .map_err(|error| error.limit)?;
        let borders = enfa.borders.iter().filter_map(|(state, group, side)| {
            Some((*state, 2 * names.iter().position(|name| *name == group.name)? + *side as usize))
        });
        let mut builder = Builder {
            enfa: &enfa,
            budget,
            borders: borders.collect(),
            registers_per_thread: 2 * names.len(),
            states: Vec::new(),
            ids: HashMap::new(),
            writes: vec![0],
            places: HashMap::from([(Vec::new(), 0)]),
            seen_in: vec![0; enfa.states.len()],
            closures: 0,
        };
        builder.state(Vec::new(), Neighbor::Other)?;
        builder.tables(alphabet)
    }
}

impl<'a> Builder<'a> {
    fn tables(mut self, alphabet: Alphabet) -> Result<GroupTable, Limit> {
        // What stands in each column. Without looks that makes no difference.
        let mut neighbors: Vec<Neighbor> =
            alphabet.classes().map(|class| alphabet.neighbor(class)).collect();
        neighbors.push(Neighbor::Edge);
        if !self.enfa.rules[0].has_looks {
            neighbors.fill(Neighbor::Other);
        }
        let start = |&behind: &Neighbor| self.state(vec![self.enfa.starts[0]], behind);
        let starts = neighbors.iter().map(start).collect::<Result<_, _>>()?;
        let (mut next, mut on_step, mut on_end) = (Vec::new(), Vec::new(), Vec::new());
        let mut done = 0;
        while let Some(state) = self.states.get(done).cloned() {
            done += 1;
            let mut steps = vec![Vec::new(); alphabet.class_count()];
            let mut ends = vec![0; neighbors.len()];
            for ahead in Neighbor::ALL.into_iter().filter(|it| neighbors.contains(it)) {
                let closure = self.closure(&state, ahead)?;
                let accepted = closure.iter().find(|(edge, _)| matches!(edge, Edge::Accept(_)));
                let end =
                    self.place_of_writes(&Vec::from_iter(accepted.map(|(_, path)| path.clone())))?;
                (0..ends.len())
                    .filter(|&column| neighbors[column] == ahead)
                    .for_each(|column| ends[column] = end);
                for (edge, path) in &closure {
                    let Edge::Step(classes, to) = edge else { continue };
                    self.budget.spend(classes.len())?;
                    for class in classes.iter().filter(|class| neighbors[class.index()] == ahead) {
                        steps[class.index()].push((*to, path.clone()));
                    }
                }
            }
            for (step, &behind) in steps.into_iter().zip(&neighbors) {
                let (threads, paths): (Vec<_>, Vec<_>) = step.into_iter().unzip();
                next.push(self.state(threads, behind)?);
                on_step.push(self.place_of_writes(&paths)?);
            }
            on_end.extend(ends);
        }
        let most_threads = self.states.iter().map(|state| state.threads.len()).max().unwrap_or(1);
        let register_count = most_threads * self.registers_per_thread;
        let mut table = GroupTable {
            alphabet,
            border_count: self.registers_per_thread,
            register_count,
            starts,
            next,
            on_step,
            on_end,
            writes: self.writes,
            ends: None,
        };
        let threads = self.states.iter().map(|state| &state.threads[..]).collect();
        let automaton =
            ends::Automaton { table: &table, enfa: self.enfa, borders: &self.borders, threads };
        table.ends = automaton.ends(self.budget);
        Ok(table)
    }

    /// The number of a state, which is added if it is new.
    fn state(&mut self, threads: Vec<EnfaState>, behind: Neighbor) -> Result<usize, Limit> {
        const STEPS_PER_LOOKUP: usize = 16;
        if threads.len() * self.registers_per_thread > MAX_REGISTERS {
            return Err(Limit::Registers(MAX_REGISTERS));
        }
        self.budget.spend(STEPS_PER_LOOKUP * (1 + threads.len()))?;
        self.budget.allow_states(self.states.len())?;
        Ok(*self.ids.entry(State { threads, behind }).or_insert_with_key(|state| {
            self.states.push(state.clone());
            self.states.len() - 1
        }))
    }

    /// The steps and the acceptance that a state leads to without reading, the preferred first.
    fn closure(&mut self, state: &State, ahead: Neighbor) -> Result<Vec<(&'a Edge, Path)>, Limit> {
        self.closures += 1;
        let mut found = Vec::new();
        for (thread, &start) in state.threads.iter().enumerate() {
            let mut stack = Vec::new();
            self.enter(start, Path { thread, crossed: Vec::new() }, &mut stack)?;
            while let Some((edge, path)) = stack.pop() {
                match *edge {
                    Edge::Look(look, _) if !look::holds(look, state.behind, ahead) => {}
                    Edge::Epsilon(to) | Edge::Look(_, to) => self.enter(to, path, &mut stack)?,
                    Edge::Step(..) | Edge::Accept(_) => found.push((edge, path)),
                }
            }
        }
        Ok(found)
    }

    /// Stacks the edges of a state, unless a preferred path has been there.
    fn enter(
        &mut self,
        state: EnfaState,
        mut path: Path,
        stack: &mut Vec<(&'a Edge, Path)>,
    ) -> Result<(), Limit> {
        const STEPS_PER_EDGE: usize = 8;
        if std::mem::replace(&mut self.seen_in[state.index()], self.closures) == self.closures {
            return Ok(());
        }
        let edges = &self.enfa.states[state.index()].edges;
        path.crossed.extend(self.borders.get(&state));
        self.budget.spend(edges.len() * (STEPS_PER_EDGE + path.crossed.len()))?;
        stack.extend(edges.iter().rev().map(|edge| (edge, path.clone())));
        Ok(())
    }

    /// Where the writes lie that make these paths the threads.
    fn place_of_writes(&mut self, paths: &[Path]) -> Result<usize, Limit> {
        let size = self.registers_per_thread;
        // Threads keep their order. So copies toward the front go from the front, and the others
        // from the back, and none overwrites a register that is still to be read.
        let numbered = || paths.iter().enumerate();
        let forward = numbered().filter(|(new, path)| path.thread > *new);
        let backward = numbered().rev().filter(|(new, path)| path.thread < *new);
        let mut pairs = Vec::new();
        for (new, path) in forward.chain(backward) {
            pairs
                .extend((0..size).flat_map(|own| [new * size + own, 1 + path.thread * size + own]));
        }
        for (new, path) in numbered() {
            pairs.extend(path.crossed.iter().flat_map(|own| [new * size + own, 0]));
        }
        self.budget.spend(2 * pairs.len())?;
        Ok(*self.places.entry(pairs).or_insert_with_key(|pairs| {
            let place = self.writes.len();
            self.writes.push(pairs.len() / 2);
            self.writes.extend(pairs);
            place
        }))
    }
}
