//! Hopcroft's algorithm: a DFA in, the minimal DFA with the same verdicts out, in O(n log n).
//!
//! It starts with one block of states for each verdict, so rules stay apart. A block splits when
//! only some of its states step into another block, the splitter. Only the smaller half of a split
//! need become a splitter, so a state is in one at most log n times.

use std::ops::Range;

use super::table::ByNeighbor;
use super::{ClassId, StateId, Table};

/// The minimal table, with its states numbered breadth first.
pub fn minimize(table: &Table) -> Table {
    quotient(table, &partition(table, &mut |_| {}))
}

/// How far the algorithm has come. A block is known by its number.
pub struct Progress<'a> {
    /// The block of each state.
    pub block_of: &'a [usize],
    /// The blocks that are yet to be splitters. The last is next.
    pub waiting: &'a [usize],
    /// What has just been tried: a class, and the states that it takes into the splitter.
    /// `None` before each splitter.
    pub tried: Option<(ClassId, &'a [StateId])>,
}

/// The block of each state. States share one if no input tells them apart.
pub fn partition(table: &Table, observe: &mut dyn FnMut(Progress<'_>)) -> Vec<usize> {
    let incoming = incoming_edges(table);
    let mut partition = Partition::by_verdict(table);
    // Splitting by all blocks but one also splits by that one, so the costliest is left out.
    let mut splitters: Vec<usize> = (0..partition.blocks.len()).collect();
    splitters.sort_by_cached_key(|&block| {
        partition.members(block).iter().map(|state| incoming[state.index()].len()).sum::<usize>()
    });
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

/// The table with the states of each block made one, numbered breadth first from the starts.
/// Minimal tables of equal behaviour therefore come out equal.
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
        let by_class = start.by_class.iter().map(|&s| number(s, &mut representatives)).collect();
        starts.push(ByNeighbor { by_class, at_edge });
    }
    let (mut next, mut verdicts) = (Vec::new(), Vec::new());
    while let Some(&state) = representatives.get(verdicts.len()) {
        verdicts.push(table.verdict(state));
        for &target in table.row(state) {
            next.push(number(target, &mut representatives));
        }
    }
    Table { class_count: table.class_count, next, verdicts, starts, probes: table.probes.clone() }
}

fn incoming_edges(table: &Table) -> Vec<Vec<(StateId, ClassId)>> {
    let mut incoming = vec![Vec::new(); table.state_count()];
    for source in (0..table.state_count()).map(StateId::new) {
        for (class, target) in table.row(source).iter().enumerate() {
            incoming[target.index()].push((source, ClassId::new(class)));
        }
    }
    incoming
}

/// Blocks of states, each a stretch of one array, so that a split costs only its smaller half.
struct Partition {
    states: Vec<StateId>,
    place_of: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
}

struct Block {
    places: Range<usize>,
    /// How many states at its front step into the current splitter.
    marked: usize,
}

impl Partition {
    fn by_verdict(table: &Table) -> Self {
        let count = table.state_count();
        let mut states: Vec<StateId> = (0..count).map(StateId::new).collect();
        states.sort_by_key(|&state| table.verdict(state));
        let (mut place_of, mut block_of, mut blocks) = (vec![0; count], vec![0; count], Vec::new());
        let mut place = 0;
        for alike in states.chunk_by(|&a, &b| table.verdict(a) == table.verdict(b)) {
            blocks.push(Block { places: place..place + alike.len(), marked: 0 });
            for state in alike {
                place_of[state.index()] = place;
                block_of[state.index()] = blocks.len() - 1;
                place += 1;
            }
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
            let (from, to) = (self.place_of[source.index()], block.places.start + block.marked);
            block.marked += 1;
            self.states.swap(from, to);
            self.place_of[self.states[from].index()] = from;
            self.place_of[source.index()] = to;
        }
        for index in touched {
            let block = &mut self.blocks[index];
            let middle = block.places.start + std::mem::take(&mut block.marked);
            let (front, back) = (block.places.start..middle, middle..block.places.end);
            if back.is_empty() {
                continue;
            }
            // The larger half keeps the old index, and so its place among the splitters, if any.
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
