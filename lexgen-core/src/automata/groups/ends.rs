//! Builds a decision tree that finds the groups of a match from its last byte and its first few bytes. Where
//! the tree has an answer, the lexer need not read the body of the match a second time.
//!
//! The tree is the tagged DFA, unrolled. Every node lies at a fixed offset from the start of the match, so
//! the values of the registers can be worked out at compile time. A branch ends in a leaf as soon as the
//! analysis in `futures` shows that the rest of the match cannot change the answer. For
//! `(?<prefix>r?)'(?<body>[^']*)'(?<suffix>[a-z]+)?`:
//!
//! ```text
//! last byte   first byte   prefix   body             suffix
//! '           r            0..1     2..end - 1       absent
//! '           '            0..0     1..end - 1       absent
//! a letter    The tree reads on. If the match is long, it gives up, and the tagged DFA walks the match.
//! ```

use super::futures::{Analysis, Distance, Fate, Futures, common};
use super::{GroupTable, Offset, State};
use crate::automata::{Budget, ClassId, Enfa, Universe};

/// The most nodes in a tree. They are added breadth first, so the limit cuts off the deepest.
const MAX_NODES: usize = 64;
/// The most kinds of last byte that are analysed. A match that ends in any other byte is walked.
const MAX_ANALYSES: usize = 8;

/// The decision tree.
#[derive(Default)]
pub struct Ends {
    /// Where to begin, by the class of the match's last byte.
    pub roots: Vec<Decision>,
    /// A row for each node: an entry for each class of the next byte, then one for the end of the match.
    pub nodes: Vec<Decision>,
    /// The answers. Each has the start and the end of every group.
    pub leaves: Vec<Vec<Offset>>,
}

/// An entry of the tree: what to do next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Decision {
    /// The whole match must be walked.
    Walk,
    /// This leaf has the answer.
    Leaf(usize),
    /// This node reads the next byte.
    Node(usize),
}

impl Ends {
    /// The roots and the nodes as numbers: 0 for the walk, then the leaves from 1, then the nodes.
    pub fn tables(&self) -> [Vec<usize>; 2] {
        let number = |decision: &Decision| match *decision {
            Decision::Walk => 0,
            Decision::Leaf(leaf) => 1 + leaf,
            Decision::Node(node) => 1 + self.leaves.len() + node,
        };
        let numbers = |decisions: &[Decision]| {
            let mut numbers = Vec::with_capacity(decisions.len());
            for decision in decisions {
                numbers.push(number(decision));
            }
            numbers
        };
        [numbers(&self.roots), numbers(&self.nodes)]
    }
}

/// The tagged DFA after some bytes of a match.
#[derive(Clone, PartialEq, Eq)]
struct Node {
    /// The index of the analysis for the match's last byte.
    analysis: usize,
    state: usize,
    /// How many bytes have been read.
    offset: usize,
    /// The registers of the state's threads. They never hold `Offset::FromEnd`.
    registers: Vec<Offset>,
}

/// The tagged DFA, and what it was built from.
pub(super) struct Automaton<'a> {
    pub(super) table: &'a GroupTable,
    pub(super) enfa: &'a Enfa,
    /// For each ε-NFA state that is the border of a wanted group, its register within a thread.
    pub(super) borders: &'a [Option<usize>],
    pub(super) states: &'a [State],
}

struct Builder<'a> {
    automaton: Automaton<'a>,
    analyses: Vec<Futures>,
    nodes: Vec<Node>,
    ends: Ends,
}

impl Automaton<'_> {
    /// The decision tree. There is none if the pattern has looks, is too large, or gives the tree no leaf.
    pub(super) fn ends(self, budget: &mut Budget) -> Option<Ends> {
        let Self { table, enfa, borders, .. } = self;
        let alphabet = &table.alphabet;
        let steps = enfa.states.len() * table.border_count + MAX_NODES * alphabet.class_count();
        if enfa.rules[0].has_looks || !budget.allow_tree(steps) {
            return None;
        }
        // A unit is narrow if it is one byte long. The tree reads only those, and leaves the others to the
        // walk.
        let narrow_end = if alphabet.universe() == Universe::Bytes { 0x100 } else { 0x80 };
        let ranges = |class| alphabet.members(class).ranges().iter();
        let has_narrow = |class| ranges(class).any(|range| range.0 < narrow_end);
        let mut is_narrow = Vec::new();
        for class in alphabet.classes() {
            is_narrow.push(ranges(class).all(|range| range.1 < narrow_end));
        }
        let analysis = Analysis::new(enfa, borders, table.border_count, is_narrow);

        let mut builder = Builder {
            automaton: self,
            analyses: Vec::new(),
            nodes: Vec::new(),
            ends: Ends::default(),
        };
        let mut known: Vec<(Vec<bool>, Decision)> = Vec::new();
        for last in alphabet.classes() {
            // Classes that can end a match by the same edges have the same futures.
            let edges = analysis.last_steps(last);
            let root = match known.iter().find(|it| it.0 == edges) {
                Some(&(_, root)) => root,
                None if known.len() < MAX_ANALYSES && has_narrow(last) && edges.contains(&true) => {
                    let root = builder.root(analysis.ending_in(last));
                    known.push((edges, root));
                    root
                }
                None => Decision::Walk,
            };
            builder.ends.roots.push(root);
        }
        let mut done = 0;
        while let Some(node) = builder.nodes.get(done).cloned() {
            done += 1;
            for class in alphabet.classes() {
                let next =
                    if has_narrow(class) { builder.step(&node, class) } else { Decision::Walk };
                builder.ends.nodes.push(next);
            }
            let at_end = builder.at_end(&node);
            builder.ends.nodes.push(at_end);
        }
        (!builder.ends.leaves.is_empty()).then_some(builder.ends)
    }
}

impl Builder<'_> {
    /// The first decision for matches that have these futures.
    fn root(&mut self, futures: Futures) -> Decision {
        let analysis = index_or_push(&mut self.analyses, futures);
        let table = self.automaton.table;
        let registers = vec![Offset::Absent; table.border_count];
        self.decide(Node { analysis, state: table.starts[0], offset: 0, registers })
    }

    /// The decision after a node has read a byte of this class.
    fn step(&mut self, node: &Node, class: ClassId) -> Decision {
        let table = self.automaton.table;
        let cell = node.state * table.alphabet.class_count() + class.index();
        let state = table.next[cell];
        let mut registers = self.written(node, table.on_step[cell]);
        registers.truncate(self.automaton.states[state].threads.len() * table.border_count);
        self.decide(Node { analysis: node.analysis, state, offset: node.offset + 1, registers })
    }

    /// The leaf for a match that ends at this node. If no match can end there, the entry is never used.
    fn at_end(&mut self, node: &Node) -> Decision {
        let table = self.automaton.table;
        let columns = table.alphabet.class_count() + 1;
        let mut registers = self.written(node, table.on_end[node.state * columns]);
        registers.truncate(table.border_count);
        self.leaf(registers)
    }

    /// A node's registers after the list of writes that starts at `place` in the tagged DFA's `writes`.
    fn written(&self, node: &Node, place: usize) -> Vec<Offset> {
        let table = self.automaton.table;
        let mut registers = node.registers.clone();
        registers.resize(table.register_count, Offset::Absent);
        let count = table.writes[place];
        for pair in table.writes[place + 1..][..2 * count].chunks(2) {
            registers[pair[0]] = match pair[1] {
                0 => Offset::FromStart(node.offset),
                source => registers[source - 1],
            };
        }
        registers
    }

    /// A leaf if every thread that can still match gives the same answer, and otherwise a node.
    fn decide(&mut self, node: Node) -> Decision {
        // If no thread can still match, then no match has these first bytes and this last byte.
        let Some(certainties) = self.certainties(&node) else { return Decision::Walk };
        let mut offsets = Vec::new();
        for certainty in &certainties {
            let Some(offset) = certainty.offset() else { break };
            offsets.push(offset);
        }
        if offsets.len() == certainties.len() {
            return self.leaf(offsets);
        }
        match self.nodes.iter().position(|known| *known == node) {
            Some(index) => Decision::Node(index),
            None if self.nodes.len() == MAX_NODES => Decision::Walk,
            None => {
                self.nodes.push(node);
                Decision::Node(self.nodes.len() - 1)
            }
        }
    }

    /// What all the threads that can still match agree on, for each border. `None` if there is no such
    /// thread.
    fn certainties(&self, node: &Node) -> Option<Vec<Certainty>> {
        let futures = &self.analyses[node.analysis];
        let threads = &self.automaton.states[node.state].threads;
        let mut agreed: Option<Vec<Certainty>> = None;
        for (thread, registers) in
            threads.iter().zip(node.registers.chunks(self.automaton.table.border_count))
        {
            let Some(future) = &futures[thread.index()] else { continue };
            let mut merged = Vec::with_capacity(registers.len());
            for (border, &now) in registers.iter().enumerate() {
                let own = Certainty::new(future.registers[border], now, node.offset);
                merged.push(match &agreed {
                    Some(agreed) => agreed[border].common(own),
                    None => own,
                });
            }
            agreed = Some(merged);
        }
        agreed
    }

    fn leaf(&mut self, offsets: Vec<Offset>) -> Decision {
        Decision::Leaf(index_or_push(&mut self.ends.leaves, offsets))
    }
}

/// The index of a value in a list, to which it is added if it is new.
fn index_or_push<T: PartialEq>(list: &mut Vec<T>, value: T) -> usize {
    list.iter().position(|known| *known == value).unwrap_or_else(|| {
        list.push(value);
        list.len() - 1
    })
}

/// What is known of the final value of one register.
#[derive(Clone, Copy)]
struct Certainty {
    is_absent: bool,
    from_start: Distance,
    from_end: Distance,
}

impl Certainty {
    /// Combines a register's value `now`, at `offset`, with what the rest of the match does to it.
    fn new(fate: Fate, now: Offset, offset: usize) -> Self {
        let unknown = Self { is_absent: false, from_start: None, from_end: None };
        match (fate, now) {
            (Fate::Kept, Offset::Absent) => Self { is_absent: true, ..unknown },
            (Fate::Kept, Offset::FromStart(bytes)) => Self { from_start: Some(bytes), ..unknown },
            (Fate::Kept, Offset::FromEnd(bytes)) => Self { from_end: Some(bytes), ..unknown },
            (Fate::Set { ahead, before_end }, _) => {
                Self { from_start: ahead.map(|it| offset + it), from_end: before_end, ..unknown }
            }
        }
    }

    /// The facts that hold in both.
    fn common(self, other: Self) -> Self {
        Self {
            is_absent: self.is_absent && other.is_absent,
            from_start: common(self.from_start, other.from_start),
            from_end: common(self.from_end, other.from_end),
        }
    }

    /// The final value, if any fact fixes it.
    fn offset(self) -> Option<Offset> {
        match self {
            Self { is_absent: true, .. } => Some(Offset::Absent),
            Self { from_start: Some(bytes), .. } => Some(Offset::FromStart(bytes)),
            Self { from_end: Some(bytes), .. } => Some(Offset::FromEnd(bytes)),
            _ => None,
        }
    }
}
