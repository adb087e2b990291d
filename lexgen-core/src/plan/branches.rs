//! Arranges the states that become code as nested blocks and loops.
//!
//! A state as code is a place in the program, so the processor predicts each state's branch apart.
//! Rust has no `goto`, so the graph is structured as in Ramsey's "Beyond Relooper" (2022): a node with
//! one predecessor is nested in it, one with several follows a labelled block in its nearest
//! dominator, and an edge back to a dominator continues a loop. For `"([^"\\]|\\.)*"`:
//!
//! ```text
//! b'"' => 'text: loop {                         Into
//!     run over all but `"` and `\`
//!     b'"'  => return the token                 Last
//!     b'\\' => any ASCII byte => continue 'text  Into, then Back
//! }
//! ```
//!
//! The invariant: each node is one state of the MDD, and each jump is one of its transitions. So any
//! edge may instead hand over to the table, in that state, and the token is the same. Those that
//! would back up, enter a cycle from the side, or leave the chosen states do.
//!
//! A set of starts shares one graph. Where a first byte leads to different states in different starts,
//! it leads to a fork: a node that tests the start, and reads nothing.

use super::byte_view::{ByteView, Step};
use super::chosen::{Chosen, Prefix};
use super::first_bytes::FirstBytes;
use super::run::Run;
use super::{ByStart, ByteSet, Member};
use crate::automata::{RuleId, StateId};

/// A loop on fewer bytes than this, as in `\*+`, is seldom long enough for a vector. One on
/// blanks is either very short or a margin, so a byte is tested before its run starts.
pub const MIN_RUN_BYTES: usize = 3;

/// A node, by index. The root is the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(pub usize);

/// A graph of states in which every cycle has one entry.
pub struct Branches {
    /// Indexed by [`NodeId`].
    pub nodes: Vec<Node>,
}

/// A state as code: a run, then a `match` on the next byte.
pub struct Node {
    /// The state. The root and the forks have none.
    pub state: Option<StateId>,
    /// Its loop on itself, as a vector run.
    pub run: Option<Run>,
    /// What each byte does, but for those of the run. In a fork it is what each start does.
    pub arms: Vec<(Case, Jump)>,
    /// Whether a later node, or itself, jumps back to it.
    pub is_loop: bool,
    /// The nodes with several predecessors whose code follows its own, in order.
    pub joins: Vec<NodeId>,
}

/// When an arm applies.
pub enum Case {
    /// The next byte is one of these.
    Bytes(ByteSet),
    /// The token has one of these starts. The arm's jump reads no byte.
    Starts(Vec<Member>),
}

/// What a byte does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    /// It is read, and leads to a node that has no other predecessor.
    Into(NodeId),
    /// It is read, and leads on to a join.
    Forward(NodeId),
    /// It is read, and leads back to a loop.
    Back(NodeId),
    /// It is the last of a token.
    Last(RuleId),
    /// The token ends before it.
    Stop(RuleId),
    /// The table goes on from this node's state.
    Table,
}

impl Branches {
    /// The graph for one of `set_count` sets of starts.
    pub(super) fn new(
        view: &ByteView,
        firsts: &ByStart<FirstBytes>,
        prefixes: &[Prefix],
        set_count: usize,
    ) -> Self {
        let mut chosen = Chosen::default();
        firsts.values().iter().for_each(|firsts| chosen.add(view, firsts, prefixes, set_count));
        let states = &chosen.states;

        let mut nodes = vec![Node::new(None, None, Vec::new())];
        nodes.extend(states.iter().map(|&state| Node::of_state(view, state, states)));
        let mut by_targets = Vec::new();
        for byte in 0..=u8::MAX {
            add_arm(&mut by_targets, ByteSet::from_iter([byte]), firsts.map(|it| it.get(byte)));
        }
        let mut root_arms = Vec::new();
        for (bytes, targets) in by_targets {
            let jumps = targets.map(|to| jump(view, to.map_or(Step::Table, Step::To), states));
            let first_jump = jumps.constant().copied().unwrap_or_else(|| {
                nodes.push(Node::fork(&jumps));
                Jump::Into(NodeId(nodes.len() - 1))
            });
            add_arm(&mut root_arms, bytes, first_jump);
        }
        nodes[0] = Node::new(None, None, root_arms);
        let mut branches = Self { nodes };
        branches.structure();
        branches
    }

    /// Turns each `Into` into the jump that nested blocks allow.
    fn structure(&mut self) {
        let order = self.reverse_postorder();
        let mut place = vec![0; self.nodes.len()];
        for (index, &node) in order.iter().enumerate() {
            place[node] = index;
        }
        // A node's dominators are the nodes on every forward path to it, whose blocks enclose its code.
        // The nearest is its parent in a tree, and the others are that one's ancestors.
        let mut parent = vec![0; self.nodes.len()];
        let common_ancestor = |parent: &[usize], mut one: usize, mut other: usize| {
            while one != other {
                if place[one] > place[other] {
                    one = parent[one];
                } else {
                    other = parent[other];
                }
            }
            one
        };
        let mut ways_in = vec![0; self.nodes.len()];
        for &from in &order {
            if ways_in[from] > 1 {
                self.nodes[parent[from]].joins.push(NodeId(from));
            }
            for to in self.targets(from).filter(|&to| place[from] < place[to]) {
                parent[to] = if ways_in[to] == 0 {
                    from
                } else {
                    common_ancestor(&parent, parent[to], from)
                };
                ways_in[to] += 1;
            }
        }
        for &from in &order {
            for arm in 0..self.nodes[from].arms.len() {
                let Jump::Into(NodeId(to)) = self.nodes[from].arms[arm].1 else { continue };
                self.nodes[from].arms[arm].1 = if place[from] < place[to] {
                    if ways_in[to] > 1 { Jump::Forward(NodeId(to)) } else { Jump::Into(NodeId(to)) }
                } else if common_ancestor(&parent, from, to) == to {
                    self.nodes[to].is_loop = true;
                    Jump::Back(NodeId(to))
                } else {
                    Jump::Table
                };
            }
        }
    }

    fn targets(&self, node: usize) -> impl Iterator<Item = usize> {
        self.nodes[node].arms.iter().filter_map(|arm| match arm.1 {
            Jump::Into(NodeId(target)) => Some(target),
            _ => None,
        })
    }

    fn reverse_postorder(&self) -> Vec<usize> {
        fn visit(branches: &Branches, node: usize, seen: &mut [bool], order: &mut Vec<usize>) {
            if !std::mem::replace(&mut seen[node], true) {
                branches.targets(node).for_each(|target| visit(branches, target, seen, order));
                order.push(node);
            }
        }
        let mut order = Vec::new();
        visit(self, 0, &mut vec![false; self.nodes.len()], &mut order);
        order.reverse();
        order
    }
}

impl Node {
    fn new(state: Option<StateId>, run: Option<Run>, arms: Vec<(ByteSet, Jump)>) -> Self {
        let arms = arms.into_iter().map(|(bytes, jump)| (Case::Bytes(bytes), jump)).collect();
        Self { state, run, arms, is_loop: false, joins: Vec::new() }
    }

    fn of_state(view: &ByteView, state: StateId, chosen: &[StateId]) -> Self {
        let looping = view.loop_bytes(state);
        let is_long = looping.len() >= MIN_RUN_BYTES || looping.contains(b' ');
        let run = if is_long { Run::over(looping) } else { None };
        let steps = view.steps(state);
        let mut by_step: Vec<(ByteSet, Step)> = Vec::new();
        for byte in (!run.as_ref().map(|run| run.bytes).unwrap_or_default()).iter() {
            add_arm(&mut by_step, ByteSet::from_iter([byte]), steps[usize::from(byte)]);
        }
        let mut arms = Vec::new();
        for (bytes, step) in by_step {
            add_arm(&mut arms, bytes, jump(view, step, chosen));
        }
        Self::new(Some(state), run, arms)
    }

    /// The node after a first byte that does different things in different starts.
    fn fork(jumps: &ByStart<Jump>) -> Self {
        let arm = |(members, &jump)| match jump {
            // The root has read the byte already.
            Jump::Last(rule) => (Case::Starts(members), Jump::Stop(rule)),
            _ => (Case::Starts(members), jump),
        };
        let arms = jumps.cases().into_iter().map(arm).collect();
        Self { arms, ..Self::new(None, None, Vec::new()) }
    }

    /// Whether it tests the start, and not the next byte.
    pub fn is_fork(&self) -> bool {
        matches!(self.arms.first(), Some((Case::Starts(_), _)))
    }
}

/// The jump for a step. The node of each chosen state follows the root, in that order.
fn jump(view: &ByteView, step: Step, chosen: &[StateId]) -> Jump {
    match step {
        Step::To(target) => match chosen.iter().position(|&other| other == target) {
            Some(index) => Jump::Into(NodeId(index + 1)),
            None => view.final_rule(target).map_or(Jump::Table, Jump::Last),
        },
        Step::Stop(rule) => Jump::Stop(rule),
        Step::Table => Jump::Table,
    }
}

fn add_arm<T: PartialEq>(arms: &mut Vec<(ByteSet, T)>, bytes: ByteSet, action: T) {
    match arms.iter_mut().find(|arm| arm.1 == action) {
        Some(arm) => arm.0 = arm.0 | bytes,
        None => arms.push((bytes, action)),
    }
}
