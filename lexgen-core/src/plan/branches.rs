//! Picks the states that become code, and arranges them as nested blocks and loops.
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
//! Only a fixed budget of states are chosen, those on the way to a loop first: strings, comments and
//! numbers. So the code stays small however many rules there are.

use super::ByteSet;
use super::byte_view::{ByteView, Step};
use super::first_bytes::FirstBytes;
use super::run::Run;
use crate::automata::{ClassId, RuleId, StateId, Verdict};

/// With the root, one bit each in a `u128`.
const MAX_NODES: usize = 120;
/// The code of a node with a loop, in units of one without.
const LOOP_COST: usize = 4;
/// The code that all modes share, and the least and the most that one of them gets.
const TOTAL_COST: usize = 1500;
const MODE_COST: (usize, usize) = (100, 150);
/// How many states are considered, nearest first.
const MAX_SEARCHED: usize = 400;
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
    /// The state. The root has none.
    pub state: Option<StateId>,
    /// Its loop on itself, as a vector run.
    pub run: Option<Run>,
    /// What each byte does, but for those of the run.
    pub arms: Vec<(ByteSet, Jump)>,
    /// Whether a later node, or itself, jumps back to it.
    pub is_loop: bool,
    /// The nodes with several predecessors whose code follows its own, in order.
    pub joins: Vec<NodeId>,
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

/// A word of one letter that can also open another token, as `b` opens `b"…"`.
pub(super) struct Prefix {
    pub(super) state: StateId,
    /// The classes with which it stays a word, and so needs no branches.
    pub(super) letters: Vec<ClassId>,
}

impl Branches {
    pub(super) fn new(view: &ByteView, firsts: &FirstBytes, prefixes: &[Prefix]) -> Self {
        let mut root_steps = vec![Step::Table; 0x100];
        for (byte, state) in firsts.iter() {
            root_steps[usize::from(byte)] = Step::To(state);
        }
        let chosen = choose(view, firsts, prefixes);
        let mut nodes = vec![node(view, None, None, &root_steps, &chosen)];
        for &state in &chosen {
            let bytes = view.loop_bytes(state);
            let run =
                Run::over(bytes).filter(|_| bytes.len() >= MIN_RUN_BYTES || bytes.contains(b' '));
            nodes.push(node(view, Some(state), run, &view.steps(state), &chosen));
        }
        let mut branches = Self { nodes };
        branches.structure();
        branches
    }

    /// Turns each `Into` into the jump that nested blocks allow.
    fn structure(&mut self) {
        let order = self.reverse_postorder();
        let place = |node: usize| order.iter().position(|&other| other == node);
        let edges: Vec<(usize, usize)> =
            order.iter().flat_map(|&from| self.targets(from).map(move |to| (from, to))).collect();
        let predecessors =
            |to: usize| edges.iter().filter(move |&&(from, t)| t == to && place(from) < place(to));

        // A node's dominators: the nodes on every forward path to it, whose blocks enclose its code.
        let mut dominators = vec![0_u128; self.nodes.len()];
        for &node in &order {
            let common = predecessors(node).map(|&(from, _)| dominators[from]).reduce(|a, b| a & b);
            dominators[node] = common.unwrap_or(0) | 1 << node;
            if predecessors(node).count() > 1 {
                let dominates =
                    |&&other: &&usize| other != node && dominators[node] >> other & 1 == 1;
                let nearest = order.iter().rfind(dominates).expect("the root dominates every node");
                self.nodes[*nearest].joins.push(NodeId(node));
            }
        }
        for &from in &order {
            for arm in 0..self.nodes[from].arms.len() {
                let Jump::Into(NodeId(to)) = self.nodes[from].arms[arm].1 else { continue };
                self.nodes[from].arms[arm].1 = if place(from) < place(to) {
                    if predecessors(to).count() > 1 {
                        Jump::Forward(NodeId(to))
                    } else {
                        Jump::Into(NodeId(to))
                    }
                } else if dominators[from] >> to & 1 == 1 {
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
        fn visit(branches: &Branches, node: usize, seen: &mut u128, order: &mut Vec<usize>) {
            if *seen >> node & 1 == 0 {
                *seen |= 1 << node;
                branches.targets(node).for_each(|target| visit(branches, target, seen, order));
                order.insert(0, node);
            }
        }
        let mut order = Vec::new();
        visit(self, 0, &mut 0, &mut order);
        order
    }
}

fn node(
    view: &ByteView,
    state: Option<StateId>,
    run: Option<Run>,
    steps: &[Step],
    chosen: &[StateId],
) -> Node {
    let jump = |step| match step {
        Step::To(target) => match chosen.iter().position(|&other| other == target) {
            Some(index) => Jump::Into(NodeId(index + 1)),
            None => view.final_rule(target).map_or(Jump::Table, Jump::Last),
        },
        Step::Stop(rule) => Jump::Stop(rule),
        Step::Table => Jump::Table,
    };
    let mut by_step: Vec<(ByteSet, Step)> = Vec::new();
    for byte in (!run.as_ref().map(|run| run.bytes).unwrap_or_default()).iter() {
        add_arm(&mut by_step, ByteSet::from_iter([byte]), steps[usize::from(byte)]);
    }
    let mut arms = Vec::new();
    for (bytes, step) in by_step {
        add_arm(&mut arms, bytes, jump(step));
    }
    Node { state, run, arms, is_loop: false, joins: Vec::new() }
}

fn add_arm<T: PartialEq>(arms: &mut Vec<(ByteSet, T)>, bytes: ByteSet, action: T) {
    match arms.iter_mut().find(|arm| arm.1 == action) {
        Some(arm) => arm.0 = arm.0 | bytes,
        None => arms.push((bytes, action)),
    }
}

/// The states that become nodes: those after a first byte, the paths to the nearest loops, then the
/// nearest of the rest.
fn choose(view: &ByteView, firsts: &FirstBytes, prefixes: &[Prefix]) -> Vec<StateId> {
    let table = &view.mdd.table;
    let narrow_classes = view.classes_of(view.narrow_bytes());
    let mut seen = vec![false; table.state_count()];
    // Each state, with the place of the one before it on a shortest path.
    let mut found: Vec<(StateId, Option<usize>)> = Vec::new();
    let mut discover = |state: StateId, before: Option<usize>, found: &mut Vec<_>| {
        let is_new = state != StateId::DEAD && !std::mem::replace(&mut seen[state.index()], true);
        if is_new && found.len() < MAX_SEARCHED && view.final_rule(state).is_none() {
            found.push((state, before));
        }
    };
    firsts.iter().for_each(|(_, state)| discover(state, None, &mut found));
    let mut place = 0;
    while let Some(&(state, _)) = found.get(place) {
        let letters = prefixes
            .iter()
            .find(|prefix| prefix.state == state)
            .map_or(&[][..], |prefix| &prefix.letters);
        for &class in narrow_classes.iter().filter(|class| !letters.contains(class)) {
            discover(table.step(state, class), Some(place), &mut found);
        }
        place += 1;
    }

    let has_loop = |&place: &usize| table.row(found[place].0).contains(&found[place].0);
    let cost = |&state: &StateId| if table.row(state).contains(&state) { LOOP_COST } else { 1 };
    let mut budget = (TOTAL_COST / table.starts.len()).clamp(MODE_COST.0, MODE_COST.1);
    let mut chosen = Vec::new();
    // A loop is of little use without the state that closes it, such as the one after a string's quote.
    let closes_loop = |&place: &usize| {
        found[place].1.is_some_and(|before| {
            has_loop(&before) && table.verdict(found[before].0) == Verdict::Reject
        })
    };
    let is_first = |&place: &usize| found[place].1.is_none();
    let is_urgent = |place: &usize| is_first(place) || has_loop(place) || closes_loop(place);
    for place in (0..found.len()).filter(is_urgent).chain(0..found.len()) {
        let path = std::iter::successors(Some(place), |&place| found[place].1);
        let missing: Vec<StateId> =
            path.map(|place| found[place].0).take_while(|s| !chosen.contains(s)).collect();
        let added: usize = missing.iter().map(cost).sum();
        if added <= budget && chosen.len() + missing.len() <= MAX_NODES {
            budget -= added;
            chosen.extend(missing);
        }
    }
    chosen
}
