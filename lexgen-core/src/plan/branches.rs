//! Arranges the states that become code as nested blocks and loops. `chosen` picks the states, and
//! `emit::branches` writes the resulting [`Branches`] as Rust.
//!
//! A table walk takes the same few branches for every state. When each state is its own piece of code, the
//! processor can predict each state's branches separately. Rust has no `goto`, so the graph is structured as
//! in Ramsey's "Beyond Relooper" (2022):
//!
//! - A node with one predecessor is nested inside that predecessor.
//! - A node with several is a *join*. Its code follows a labelled block in its nearest dominator.
//! - An edge back to a dominator continues a loop.
//!
//! For `"([^"\\]|\\.)*"`, with each kind of [`Jump`] on the right:
//!
//! ```text
//! b'"' => 'text: loop {                             Into
//!     run over all but `"` and `\`
//!     b'"'  => return the token                     Last
//!     b'\\' => an ASCII byte => continue 'text      Into, then Back
//! }
//! ```
//!
//! Each node is one state of the MDD, and each jump is one of its transitions. So the code can hand over to
//! the table walk at any node, and the token will be the same. It does so for an edge that would have to back
//! up, enter a loop other than at its head, or leave the chosen states.
//!
//! A set of starts shares one graph. If a first byte leads to different states in different starts, it leads
//! to a *fork*: a node that tests the start, and reads nothing.

use super::byte_view::{ByteView, Step};
use super::chosen::{Chosen, Prefix};
use super::first_bytes::FirstBytes;
use super::run::Run;
use super::{ByStart, ByteSet, Member};
use crate::automata::{RuleId, StateId};

/// A loop on fewer bytes than this, as in `\*+`, seldom repeats often enough to pay for a vector run. A loop
/// on spaces is the exception, since it may be indentation. It gets a run, but one byte is tested first.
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
    /// The state's loop on itself, as a vector run.
    pub run: Option<Run>,
    /// The jump for each byte that the run does not skip. In a fork, the jump for each start.
    pub arms: Vec<(Case, Jump)>,
    /// Whether this node or a later one jumps back to this node.
    pub is_loop: bool,
    /// The joins whose nearest dominator is this node. Their code follows this node's, in this order.
    pub joins: Vec<NodeId>,
}

/// When an arm applies.
pub enum Case {
    /// The next byte is one of these.
    Bytes(ByteSet),
    /// The token has one of these starts. The arm's jump reads no byte.
    Starts(Vec<Member>),
}

/// What a node does with the next byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    /// Reads the byte, and enters a node that has no other predecessor.
    Into(NodeId),
    /// Reads the byte, and breaks out to a join.
    Forward(NodeId),
    /// Reads the byte, and continues a loop.
    Back(NodeId),
    /// Reads the byte, which is the last of a token of this rule.
    Last(RuleId),
    /// Ends a token of this rule before the byte.
    Stop(RuleId),
    /// Hands over to the table walk, in this node's state.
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
        for firsts in firsts.values() {
            chosen.add(view, firsts, prefixes, set_count);
        }
        let states = &chosen.states;

        let mut nodes = vec![Node::new(None, None, Vec::new())];
        for &state in states {
            nodes.push(Node::of_state(view, state, states));
        }
        let mut by_targets = Vec::new();
        for byte in 0..=u8::MAX {
            add_arm(&mut by_targets, ByteSet::single(byte), firsts.map(|it| it.get(byte)));
        }
        let mut root_arms = Vec::new();
        for (bytes, targets) in by_targets {
            let jumps = targets.map(|to| jump(view, to.map_or(Step::Table, Step::To), states));
            let first_jump = match jumps.constant() {
                Some(&jump) => jump,
                None => {
                    nodes.push(Node::fork(&jumps));
                    Jump::Into(NodeId(nodes.len() - 1))
                }
            };
            add_arm(&mut root_arms, bytes, first_jump);
        }
        nodes[0] = Node::new(None, None, root_arms);
        let mut branches = Self { nodes };
        branches.structure();
        branches
    }

    /// Every edge between nodes starts out as `Into`. This turns each into a jump that nested blocks can
    /// express.
    fn structure(&mut self) {
        let order = self.reverse_postorder();
        let mut place = vec![0; self.nodes.len()];
        for (index, &node) in order.iter().enumerate() {
            place[node] = index;
        }
        // A node's dominators are the nodes on every forward path to it, so their blocks enclose its code.
        // `parent` is the dominator tree: it holds each node's nearest dominator. An edge is forward if it
        // leads to a later place in `order`.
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
            for &(_, jump) in &self.nodes[from].arms {
                let Jump::Into(NodeId(to)) = jump else { continue };
                if place[to] <= place[from] {
                    continue;
                }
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
                    // The edge enters a cycle other than at its head, which no `loop` can express.
                    Jump::Table
                };
            }
        }
    }

    /// The reachable nodes, in an order in which only the edges that close a cycle lead backwards.
    fn reverse_postorder(&self) -> Vec<usize> {
        fn visit(branches: &Branches, node: usize, seen: &mut [bool], order: &mut Vec<usize>) {
            if !seen[node] {
                seen[node] = true;
                for &(_, jump) in &branches.nodes[node].arms {
                    if let Jump::Into(NodeId(target)) = jump {
                        visit(branches, target, seen, order);
                    }
                }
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
    fn new(state: Option<StateId>, run: Option<Run>, jumps: Vec<(ByteSet, Jump)>) -> Self {
        let mut arms = Vec::new();
        for &(bytes, jump) in &jumps {
            arms.push((Case::Bytes(bytes), jump));
        }
        Self { state, run, arms, is_loop: false, joins: Vec::new() }
    }

    fn of_state(view: &ByteView, state: StateId, chosen: &[StateId]) -> Self {
        let looping = view.loop_bytes(state);
        let is_long = looping.len() >= MIN_RUN_BYTES || looping.contains(b' ');
        let run = if is_long { Run::over(looping) } else { None };
        let steps = view.steps(state);
        let mut by_step: Vec<(ByteSet, Step)> = Vec::new();
        for byte in (!Run::bytes_of(run.as_ref())).iter() {
            add_arm(&mut by_step, ByteSet::single(byte), steps[usize::from(byte)]);
        }
        let mut arms = Vec::new();
        for &(bytes, step) in &by_step {
            add_arm(&mut arms, bytes, jump(view, step, chosen));
        }
        Self::new(Some(state), run, arms)
    }

    /// The node after a first byte that does different things in different starts.
    fn fork(jumps: &ByStart<Jump>) -> Self {
        let mut arms = Vec::new();
        for (members, &jump) in jumps.cases() {
            // The root has read the byte already, so the token ends at the current position.
            let jump = if let Jump::Last(rule) = jump { Jump::Stop(rule) } else { jump };
            arms.push((Case::Starts(members), jump));
        }
        Self { arms, ..Self::new(None, None, Vec::new()) }
    }

    /// Whether this node tests the start, and not the next byte.
    pub fn is_fork(&self) -> bool {
        matches!(self.arms.first(), Some((Case::Starts(_), _)))
    }
}

/// The jump for a step. Node 0 is the root, so the state `chosen[i]` is node `i + 1`.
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

/// Adds bytes to the arm that has this action, or to a new arm.
fn add_arm<T: PartialEq>(arms: &mut Vec<(ByteSet, T)>, bytes: ByteSet, action: T) {
    match arms.iter_mut().find(|arm| arm.1 == action) {
        Some(arm) => arm.0 = arm.0 | bytes,
        None => arms.push((bytes, action)),
    }
}
