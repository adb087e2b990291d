//! Decides the groups of a match from its last byte and its first few, so that its body is not read again.
//!
//! It is the tagged DFA unrolled into a decision tree. Along one path the offset is a constant, so the
//! registers are worked out here, and the tree stops as soon as `futures` knows the rest. For
//! `(?<prefix>r?)'(?<body>[^']*)'(?<suffix>[a-z]+)?`:
//!
//! ```text
//! last byte   first byte   prefix   body             suffix
//! '           r            0..1     2..end - 1       absent
//! '           '            0..0     1..end - 1       absent
//! a letter    The tree reads on, and a long match takes the walk.
//! ```

use std::collections::HashMap;

use super::futures::{Analysis, Distance, Fate, Futures, common};
use super::{GroupTable, Offset};
use crate::automata::{Budget, ClassId, Enfa, EnfaState, Universe};

/// How many nodes may read a byte. They are added breadth first.
const MAX_NODES: usize = 64;
/// How many kinds of last byte are analysed.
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

/// What is known so far.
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
        [&self.roots, &self.nodes].map(|table| table.iter().map(number).collect())
    }
}

/// The tagged DFA after some bytes of a match.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    /// Which of the analyses applies.
    analysis: usize,
    state: usize,
    offset: usize,
    /// The registers of the state's threads. None is `FromEnd`.
    registers: Vec<Offset>,
}

/// The tagged DFA, and what it was built from.
pub(super) struct Automaton<'a> {
    pub(super) table: &'a GroupTable,
    pub(super) enfa: &'a Enfa,
    pub(super) borders: &'a HashMap<EnfaState, usize>,
    /// The threads of each state.
    pub(super) threads: Vec<&'a [EnfaState]>,
}

struct Builder<'a> {
    automaton: Automaton<'a>,
    analyses: Vec<Futures>,
    nodes: Vec<Node>,
    ends: Ends,
}

impl Automaton<'_> {
    /// The tree, unless the pattern has looks or is too large.
    pub(super) fn ends(self, budget: &mut Budget) -> Option<Ends> {
        let Self { table, enfa, borders, .. } = self;
        let alphabet = &table.alphabet;
        let steps = enfa.states.len() * table.border_count + MAX_NODES * alphabet.class_count();
        if enfa.rules[0].has_looks || !budget.allow_tree(steps) {
            return None;
        }
        let narrow_end = if alphabet.universe() == Universe::Bytes { 0x100 } else { 0x80 };
        let ranges = |class| alphabet.members(class).ranges().iter();
        let is_narrow = alphabet.classes().map(|it| ranges(it).all(|range| range.1 < narrow_end));
        let analysis = Analysis::new(enfa, borders, table.border_count, is_narrow.collect());
        let has_narrow = |class| ranges(class).any(|range| range.0 < narrow_end);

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
    fn root(&mut self, futures: Futures) -> Decision {
        let analysis =
            self.analyses.iter().position(|known| *known == futures).unwrap_or_else(|| {
                self.analyses.push(futures);
                self.analyses.len() - 1
            });
        let table = self.automaton.table;
        let registers = vec![Offset::Absent; table.border_count];
        self.decide(Node { analysis, state: table.starts[0], offset: 0, registers })
    }

    fn step(&mut self, node: &Node, class: ClassId) -> Decision {
        let table = self.automaton.table;
        let cell = node.state * table.alphabet.class_count() + class.index();
        let state = table.next[cell];
        let mut registers = self.written(node, table.on_step[cell]);
        registers.truncate(self.automaton.threads[state].len() * table.border_count);
        self.decide(Node { analysis: node.analysis, state, offset: node.offset + 1, registers })
    }

    /// The answer for a match that ends at this node, if one can.
    fn at_end(&mut self, node: &Node) -> Decision {
        let table = self.automaton.table;
        let columns = table.alphabet.class_count() + 1;
        let mut registers = self.written(node, table.on_end[node.state * columns]);
        registers.truncate(table.border_count);
        self.leaf(registers)
    }

    /// The registers after the writes at this place in the tagged DFA's list.
    fn written(&self, node: &Node, place: usize) -> Vec<Offset> {
        let table = self.automaton.table;
        let mut registers = node.registers.clone();
        registers.resize(table.register_count, Offset::Absent);
        for pair in table.writes[place + 1..][..2 * table.writes[place]].chunks(2) {
            let source = pair[1].checked_sub(1);
            registers[pair[0]] = source.map_or(Offset::FromStart(node.offset), |it| registers[it]);
        }
        registers
    }

    /// A leaf if every thread that can still match gives the same answer, and otherwise a node.
    fn decide(&mut self, node: Node) -> Decision {
        let futures = &self.analyses[node.analysis];
        let threads = self.automaton.threads[node.state].iter();
        let with_registers = threads.zip(node.registers.chunks(self.automaton.table.border_count));
        let answers = with_registers.filter_map(|(thread, registers)| {
            let fates = futures[thread.index()].as_ref()?.registers.iter().zip(registers);
            Some(Vec::from_iter(fates.map(|(&fate, &now)| Certainty::new(fate, now, node.offset))))
        });
        let merge = |one: Vec<Certainty>, other| {
            one.into_iter().zip(other).map(Certainty::common).collect()
        };
        // With no thread left, no match has this start and this last byte.
        let Some(answer) = answers.reduce(merge) else { return Decision::Walk };
        if let Some(offsets) = answer.into_iter().map(Certainty::offset).collect() {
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

    fn leaf(&mut self, offsets: Vec<Offset>) -> Decision {
        let leaves = &mut self.ends.leaves;
        Decision::Leaf(leaves.iter().position(|known| *known == offsets).unwrap_or_else(|| {
            leaves.push(offsets);
            leaves.len() - 1
        }))
    }
}

/// What is known of the final value of one register.
#[derive(Clone, Copy)]
struct Certainty {
    is_absent: bool,
    from_start: Distance,
    from_end: Distance,
}

impl Certainty {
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

    fn common((one, other): (Self, Self)) -> Self {
        Self {
            is_absent: one.is_absent && other.is_absent,
            from_start: common(one.from_start, other.from_start),
            from_end: common(one.from_end, other.from_end),
        }
    }

    fn offset(self) -> Option<Offset> {
        let absent = self.is_absent.then_some(Offset::Absent);
        absent.or(self.from_start.map(Offset::FromStart)).or(self.from_end.map(Offset::FromEnd))
    }
}
