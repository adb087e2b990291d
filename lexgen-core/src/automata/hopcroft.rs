//! Hopcroft's algorithm: a DFA in, the minimal DFA with the same verdicts out, in O(n log n).
//!
//! The algorithm refines a partition of the states into blocks. It starts with one block for each verdict, so
//! states that accept different rules never merge. It then takes one block at a time as the *splitter*. If a
//! class takes some states of a block into the splitter, but not all, that block splits in two. Only the
//! smaller half has to become a new splitter, so each state is in a splitter at most log n times.
//!
//! For `ab|cb`, with each state named by the input that reaches it:
//!
//! ```text
//! by verdict               {dead, start, a, c}    {ab, cb}
//! `b` leads into {ab, cb}  {dead, start}  {a, c}  {ab, cb}
//! `c` leads into {a, c}    {dead} {start} {a, c}  {ab, cb}
//! ```

use std::ops::Range;

use super::sorting::ascending;
use super::table::ByNeighbor;
use super::{ClassId, StateId, Table, Verdict};

/// The minimal table, with its states numbered breadth first.
pub fn minimize(table: &Table) -> Table {
    quotient(table, &partition(table, &mut |_| {}))
}

/// A view of the algorithm at work, for the command that shows its steps. Blocks are identified by number.
pub struct Progress<'a> {
    /// The block of each state.
    pub block_of: &'a [usize],
    /// The blocks that are yet to be splitters. The last is next.
    pub waiting: &'a [usize],
    /// What has just been tried: a class, and the states that it takes into the splitter.
    /// `None` before each splitter.
    pub tried: Option<(ClassId, &'a [StateId])>,
}

/// The block of each state. Two states share a block if no input tells them apart. `observe` sees each step.
pub fn partition(table: &Table, observe: &mut dyn FnMut(Progress<'_>)) -> Vec<usize> {
    let incoming = incoming_edges(table);
    let mut partition = Partition::by_verdict(table);
    // Splitting by all the other blocks has the effect of splitting by the remaining block too. So the block
    // with the most incoming edges is left out.
    let mut edges_into_block = vec![0; partition.blocks.len()];
    for (state, &block) in partition.block_of.iter().enumerate() {
        edges_into_block[block] += incoming[state].len();
    }
    let mut splitters = ascending(&edges_into_block);
    splitters.pop();

    let mut sources_by_class = vec![Vec::new(); table.class_count];
    let mut classes = Vec::new();
    loop {
        observe(Progress { block_of: &partition.block_of, waiting: &splitters, tried: None });
        let Some(splitter) = splitters.pop() else { return partition.block_of };
        for target in partition.members(splitter) {
            for &(source, class) in &incoming[target.index()] {
                let sources = &mut sources_by_class[class.index()];
                if sources.is_empty() {
                    classes.push(class);
                }
                sources.push(source);
            }
        }
        while let Some(class) = classes.pop() {
            let sources = &mut sources_by_class[class.index()];
            partition.split_by(sources, &mut splitters);
            let tried = Some((class, &sources[..]));
            observe(Progress { block_of: &partition.block_of, waiting: &splitters, tried });
            sources.clear();
        }
    }
}

/// Merges the states of each block into one state. The new states are numbered breadth first from the starts,
/// so two minimal tables that behave alike come out equal.
pub fn quotient(table: &Table, block_of: &[usize]) -> Table {
    let mut number_of_block = vec![None; table.state_count()];
    let mut representatives = Vec::new();
    let mut number = |state: StateId, representatives: &mut Vec<StateId>| {
        *number_of_block[block_of[state.index()]].get_or_insert_with(|| {
            representatives.push(state);
            StateId::new(representatives.len() - 1)
        })
    };
    number(StateId::DEAD, &mut representatives);
    let mut starts = Vec::new();
    for start in &table.starts {
        let at_edge = number(start.at_edge, &mut representatives);
        let mut by_class = Vec::with_capacity(start.by_class.len());
        for &state in &start.by_class {
            by_class.push(number(state, &mut representatives));
        }
        starts.push(ByNeighbor { by_class, at_edge });
    }
    let mut next = Vec::new();
    let mut verdicts = Vec::new();
    while let Some(&state) = representatives.get(verdicts.len()) {
        verdicts.push(table.verdict(state));
        for &target in table.row(state) {
            next.push(number(target, &mut representatives));
        }
    }
    Table { class_count: table.class_count, next, verdicts, starts, probes: table.probes.clone() }
}

/// For each state, the source and the class of every edge into it.
fn incoming_edges(table: &Table) -> Vec<Vec<(StateId, ClassId)>> {
    let mut incoming = vec![Vec::new(); table.state_count()];
    for source in (0..table.state_count()).map(StateId::new) {
        for (class, target) in table.row(source).iter().enumerate() {
            incoming[target.index()].push((source, ClassId::new(class)));
        }
    }
    incoming
}

/// The blocks of states. Each block is a range of one array, so a split moves no more than the marked states.
struct Partition {
    /// Every state, with those of each block side by side.
    states: Vec<StateId>,
    /// For each state, its index in `states`.
    place_of: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
}

struct Block {
    places: Range<usize>,
    /// How many of the block's states step into the current splitter. They are moved to its front.
    marked: usize,
}

impl Partition {
    /// One block for each verdict, in the order in which verdicts compare.
    fn by_verdict(table: &Table) -> Self {
        let count = table.state_count();
        let mut keys = Vec::with_capacity(count);
        for verdict in &table.verdicts {
            keys.push(match verdict {
                Verdict::Reject => 0,
                Verdict::Accept(rule) => 1 + rule.index(),
                Verdict::Ask(probe) => usize::MAX / 2 + probe.index(),
            });
        }
        let mut states = Vec::with_capacity(count);
        let mut place_of = vec![0; count];
        let mut block_of = vec![0; count];
        let mut blocks: Vec<Block> = Vec::new();
        let order = ascending(&keys);
        for (place, &state) in order.iter().enumerate() {
            if place == 0 || keys[state] != keys[order[place - 1]] {
                blocks.push(Block { places: place..place, marked: 0 });
            }
            let block = blocks.len() - 1;
            blocks[block].places.end += 1;
            states.push(StateId::new(state));
            place_of[state] = place;
            block_of[state] = block;
        }
        Self { states, place_of, block_of, blocks }
    }

    fn members(&self, block: usize) -> &[StateId] {
        &self.states[self.blocks[block].places.clone()]
    }

    /// Splits each block into its states among `sources` and the rest.
    fn split_by(&mut self, sources: &[StateId], splitters: &mut Vec<usize>) {
        let mut touched = Vec::new();
        for source in sources {
            let index = self.block_of[source.index()];
            let block = &mut self.blocks[index];
            if block.marked == 0 {
                touched.push(index);
            }
            let from = self.place_of[source.index()];
            let to = block.places.start + block.marked;
            block.marked += 1;
            self.states.swap(from, to);
            self.place_of[self.states[from].index()] = from;
            self.place_of[source.index()] = to;
        }
        for index in touched {
            let block = &mut self.blocks[index];
            let middle = block.places.start + std::mem::take(&mut block.marked);
            let front = block.places.start..middle;
            let back = middle..block.places.end;
            if back.is_empty() {
                continue;
            }
            // The larger half keeps the block's number. If the block was waiting to be a splitter, that half
            // still is, so in either case only the smaller half is added.
            let (smaller, larger) =
                if front.len() < back.len() { (front, back) } else { (back, front) };
            block.places = larger;
            for state in &self.states[smaller.clone()] {
                self.block_of[state.index()] = self.blocks.len();
            }
            splitters.push(self.blocks.len());
            self.blocks.push(Block { places: smaller, marked: 0 });
        }
    }
}
