//! Builds the automaton that finds the groups in a token. A pattern goes in, and a [`GroupTable`] comes out.
//! The lexer runs it as a second pass, on text that is already known to match the pattern.
//!
//! It is a tagged DFA (Laurikari), made by a subset construction that keeps order. A state is a list of
//! *threads*: the ε-NFA states that the text so far leads to, with the thread that the `regex` crate would
//! prefer first. The start and the end of a group are its *borders*. Each thread has a register for each
//! border, which holds the offset at which the thread crossed it. A transition says which registers to copy
//! and which to set. For `(?<a>x+)(?<b>xy)` on the text `xxy`:
//!
//! ```text
//! read   threads after   writes
//! x      in a            thread 0: a starts at 0
//! x      in a, in b      thread 1 copies thread 0; thread 1: a ends at 1, and b starts at 1
//! y      end of b        thread 0 copies thread 1
//! end                    thread 0: b ends at 3
//! ```
//!
//! A border is crossed only once the next unit is known, so the transitions inside a group write nothing.

mod ends;
mod futures;

use super::determinize::evaluate;
use super::interner::Interner;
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
    /// The group takes no part in the match.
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

/// A state of the tagged DFA.
#[derive(Clone)]
struct State {
    threads: Vec<EnfaState>,
    /// The kind of the unit that was read last, which looks need.
    behind: Neighbor,
}

/// A path of ε-edges from one thread.
#[derive(Clone)]
struct Path {
    /// The index of the thread in its state.
    thread: usize,
    /// The registers of the borders that it crosses.
    crossed: Vec<usize>,
}

/// The transitions of one state, while they are being collected.
struct Row {
    /// For each class, the threads of the next state.
    threads: Vec<Vec<EnfaState>>,
    /// For each class, the path that leads to each of those threads.
    paths: Vec<Vec<Path>>,
    /// The place of the writes for a match that ends in this state, by the class of the unit after it.
    on_end: Vec<usize>,
}

struct Builder<'a> {
    enfa: &'a Enfa,
    budget: &'a mut Budget,
    /// For each ε-NFA state that is the border of a wanted group, its register within a thread.
    borders: Vec<Option<usize>>,
    registers_per_thread: usize,
    states: Vec<State>,
    state_ids: Interner,
    /// The distinct lists of writes, end to end, each after its length.
    writes: Vec<usize>,
    write_ids: Interner,
    /// Where each distinct list starts in `writes`.
    places: Vec<usize>,
    /// For each state of the ε-NFA, the number of the last closure that reached it.
    seen_in: Vec<usize>,
    /// How many closures have been computed.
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
        // Marking the rule as lazy makes its repeats prefer the same matches as in the `regex` crate.
        let grammar = Grammar::plain(universe, [expr.clone().into_lazy()]);
        let alphabet = Alphabet::of(&grammar, budget).map_err(|error| error.limit)?;
        budget.spend(cost_of_classes(&alphabet))?;
        let enfa = thompson::construct(&grammar, &alphabet, budget, evaluate)
            .map_err(|error| error.limit)?;
        let mut borders = vec![None; enfa.states.len()];
        for (state, group, side) in &enfa.borders {
            if let Some(index) = names.iter().position(|name| *name == group.name) {
                borders[state.index()] = Some(2 * index + *side as usize);
            }
        }
        let mut builder = Builder {
            enfa: &enfa,
            budget,
            borders,
            registers_per_thread: 2 * names.len(),
            states: Vec::new(),
            state_ids: Interner::default(),
            writes: Vec::new(),
            write_ids: Interner::default(),
            places: Vec::new(),
            seen_in: vec![0; enfa.states.len()],
            closures: 0,
        };
        // The runtime takes place 0 for no writes. State 0 is the dead state.
        builder.place_of(Vec::new());
        builder.state(Vec::new(), Neighbor::Other)?;
        builder.tables(alphabet)
    }
}

/// What it costs to emit the classes of an alphabet. Each rule's groups have an alphabet of their own, and
/// one that tells characters beyond ASCII apart needs a trie.
pub(crate) fn cost_of_classes(alphabet: &Alphabet) -> usize {
    const STEPS_PER_TABLE: usize = 1_500;
    const STEPS_PER_WIDE_RANGE: usize = 20;
    const STEPS_PER_TRIE: usize = 4_000;
    let mut wide_ranges = 0;
    for class in alphabet.classes() {
        let ranges = alphabet.members(class).ranges();
        wide_ranges += ranges.len() - ranges.partition_point(|&(_, high)| high < 0x80);
    }
    // The surrogates alone cut the characters beyond ASCII in two.
    let has_trie = alphabet.universe() == Universe::Unicode && wide_ranges > 2;
    STEPS_PER_TABLE + wide_ranges * STEPS_PER_WIDE_RANGE + usize::from(has_trie) * STEPS_PER_TRIE
}

impl<'a> Builder<'a> {
    fn tables(mut self, alphabet: Alphabet) -> Result<GroupTable, Limit> {
        // The kind of neighbour for each class, and then for the edge of the input. Without looks, all are
        // alike.
        let mut neighbors = Vec::new();
        for class in alphabet.classes() {
            neighbors.push(alphabet.neighbor(class));
        }
        neighbors.push(Neighbor::Edge);
        if !self.enfa.rules[0].has_looks {
            neighbors.fill(Neighbor::Other);
        }
        let mut starts = Vec::new();
        for &behind in &neighbors {
            starts.push(self.state(vec![self.enfa.starts[0]], behind)?);
        }
        let mut next = Vec::new();
        let mut on_step = Vec::new();
        let mut on_end = Vec::new();
        let mut done = 0;
        let mut most_threads = 0;
        while let Some(state) = self.states.get(done).cloned() {
            done += 1;
            most_threads = most_threads.max(state.threads.len());
            let mut row = Row {
                threads: vec![Vec::new(); alphabet.class_count()],
                paths: vec![Vec::new(); alphabet.class_count()],
                on_end: vec![0; neighbors.len()],
            };
            for ahead in Neighbor::ALL {
                if neighbors.contains(&ahead) {
                    self.fill_columns(&state, ahead, &neighbors, &mut row)?;
                }
            }
            for (class, paths) in row.paths.iter().enumerate() {
                let threads = std::mem::take(&mut row.threads[class]);
                next.push(self.state(threads, neighbors[class])?);
                on_step.push(self.place_of_writes(paths)?);
            }
            on_end.extend_from_slice(&row.on_end);
        }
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
        let automaton = ends::Automaton {
            table: &table,
            enfa: self.enfa,
            borders: &self.borders,
            states: &self.states,
        };
        table.ends = automaton.ends(self.budget);
        Ok(table)
    }

    /// Fills in the columns of a state's row whose kind of neighbour is `ahead`. Those share one closure.
    fn fill_columns(
        &mut self,
        state: &State,
        ahead: Neighbor,
        neighbors: &[Neighbor],
        row: &mut Row,
    ) -> Result<(), Limit> {
        let closure = self.closure(state, ahead)?;
        // If the match ends here, the most preferred path that accepts gives the answer.
        let on_end = match closure.iter().find(|(edge, _)| matches!(edge, Edge::Accept(_))) {
            Some((_, path)) => self.place_of_writes(std::slice::from_ref(path))?,
            None => self.place_of_writes(&[])?,
        };
        for (column, &neighbor) in neighbors.iter().enumerate() {
            if neighbor == ahead {
                row.on_end[column] = on_end;
            }
        }
        for (edge, path) in &closure {
            let Edge::Step(classes, to) = edge else { continue };
            self.budget.spend(classes.len())?;
            for class in &**classes {
                if neighbors[class.index()] == ahead {
                    row.threads[class.index()].push(*to);
                    row.paths[class.index()].push(path.clone());
                }
            }
        }
        Ok(())
    }

    /// The number of a state, which is added if it is new.
    fn state(&mut self, threads: Vec<EnfaState>, behind: Neighbor) -> Result<usize, Limit> {
        const STEPS_PER_LOOKUP: usize = 16;
        if threads.len() * self.registers_per_thread > MAX_REGISTERS {
            return Err(Limit::Registers(MAX_REGISTERS));
        }
        self.budget.spend(STEPS_PER_LOOKUP * (1 + threads.len()))?;
        self.budget.allow_states(self.states.len())?;
        let mut key = vec![behind as usize];
        for thread in &threads {
            key.push(thread.index());
        }
        let index = self.state_ids.intern(key);
        if index == self.states.len() {
            self.states.push(State { threads, behind });
        }
        Ok(index)
    }

    /// The reading and accepting edges that a state reaches by ε-edges, each with its path, the preferred
    /// first.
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

    /// Pushes the edges of an ε-NFA state, unless a more preferred path of this closure has reached that
    /// state.
    fn enter(
        &mut self,
        state: EnfaState,
        mut path: Path,
        stack: &mut Vec<(&'a Edge, Path)>,
    ) -> Result<(), Limit> {
        const STEPS_PER_EDGE: usize = 8;
        if self.seen_in[state.index()] == self.closures {
            return Ok(());
        }
        self.seen_in[state.index()] = self.closures;
        let edges = &self.enfa.states[state.index()].edges;
        if let Some(register) = self.borders[state.index()] {
            path.crossed.push(register);
        }
        self.budget.spend(edges.len() * (STEPS_PER_EDGE + path.crossed.len()))?;
        for edge in edges.iter().rev() {
            stack.push((edge, path.clone()));
        }
        Ok(())
    }

    /// Works out the writes that turn these paths into the next state's threads, and returns their place in
    /// `writes`. A write is a pair: a register, and either 0 for the current offset or 1 + the register to
    /// copy.
    fn place_of_writes(&mut self, paths: &[Path]) -> Result<usize, Limit> {
        let size = self.registers_per_thread;
        let mut pairs = Vec::new();
        let mut copy_thread = |from: usize, to: usize| {
            for register in 0..size {
                pairs.push(to * size + register);
                pairs.push(1 + from * size + register);
            }
        };
        // Threads keep their order. So if the copies towards the front are made front first, and the others
        // back first, no copy overwrites a register that is still to be read.
        for (new, path) in paths.iter().enumerate() {
            if path.thread > new {
                copy_thread(path.thread, new);
            }
        }
        for new in (0..paths.len()).rev() {
            if paths[new].thread < new {
                copy_thread(paths[new].thread, new);
            }
        }
        for (new, path) in paths.iter().enumerate() {
            for register in &path.crossed {
                pairs.push(new * size + register);
                pairs.push(0);
            }
        }
        self.budget.spend(2 * pairs.len())?;
        Ok(self.place_of(pairs))
    }

    /// The place of a list of writes in `writes`, to which it is added if it is new.
    fn place_of(&mut self, pairs: Vec<usize>) -> usize {
        let index = self.write_ids.intern(pairs.clone());
        if index == self.places.len() {
            self.places.push(self.writes.len());
            self.writes.push(pairs.len() / 2);
            self.writes.extend_from_slice(&pairs);
        }
        self.places[index]
    }
}
