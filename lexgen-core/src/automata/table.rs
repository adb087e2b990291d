//! The form that every deterministic automaton here has.

use std::collections::{BTreeMap, VecDeque};

use super::{ClassId, ModeId, ProbeId, RuleId, StateId};

/// What it means for a match to end in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    /// No rule matches.
    Reject,
    /// This rule wins.
    Accept(RuleId),
    /// It depends on the next unit.
    Ask(ProbeId),
}

impl Verdict {
    /// What is known after one more class, or at the end of the input.
    pub fn after(self, probes: &[ByNeighbor<Self>], next: Option<ClassId>) -> Self {
        if let Self::Ask(probe) = self { probes[probe.index()].get(next) } else { self }
    }

    /// The rule that wins when these classes follow.
    pub fn settle(
        mut self,
        probes: &[ByNeighbor<Self>],
        following: impl IntoIterator<Item = ClassId>,
    ) -> Option<RuleId> {
        let mut following = following.into_iter();
        loop {
            match self {
                Self::Reject => return None,
                Self::Accept(rule) => return Some(rule),
                Self::Ask(_) => self = self.after(probes, following.next()),
            }
        }
    }
}

/// One value for each class of neighbouring unit, and one for the edge of the input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ByNeighbor<T> {
    /// Indexed by [`ClassId`].
    pub by_class: Vec<T>,
    /// Where there is no neighbour.
    pub at_edge: T,
}

impl<T: Copy + PartialEq> ByNeighbor<T> {
    /// The value beside a unit of this class, or at the edge.
    pub fn get(&self, neighbor: Option<ClassId>) -> T {
        neighbor.map_or(self.at_edge, |class| self.by_class[class.index()])
    }

    /// The value for each class, then the one for the edge.
    pub fn values(&self) -> impl Iterator<Item = T> {
        self.by_class.iter().copied().chain([self.at_edge])
    }

    /// The one value, if the neighbour makes no difference.
    pub fn constant(&self) -> Option<T> {
        self.by_class.iter().all(|&value| value == self.at_edge).then_some(self.at_edge)
    }
}

/// A complete DFA. State 0 is [`StateId::DEAD`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    /// How many columns `next` has.
    pub class_count: usize,
    /// The transitions, row by row.
    pub next: Vec<StateId>,
    /// Indexed by [`StateId`].
    pub verdicts: Vec<Verdict>,
    /// For each mode, where a token starts, given the unit before it.
    pub starts: Vec<ByNeighbor<StateId>>,
    /// Indexed by [`ProbeId`]. A probe only refers to earlier ones, so asking always ends.
    pub probes: Vec<ByNeighbor<Verdict>>,
}

impl Table {
    /// How many states it has, with the dead one.
    pub fn state_count(&self) -> usize {
        self.verdicts.len()
    }

    /// Every state but the dead one.
    pub fn live_states(&self) -> impl Iterator<Item = StateId> + Clone + use<> {
        (1..self.state_count()).map(StateId::new)
    }

    /// The transitions of a state, indexed by class.
    #[inline(always)]
    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.next[state.index() * self.class_count..][..self.class_count]
    }

    /// One transition.
    #[inline(always)]
    pub fn step(&self, state: StateId, class: ClassId) -> StateId {
        self.next[state.index() * self.class_count + class.index()]
    }

    /// What it means to end in a state.
    pub fn verdict(&self, state: StateId) -> Verdict {
        self.verdicts[state.index()]
    }

    /// Where the first token of an input starts.
    pub fn first_start(&self) -> StateId {
        self.start(ModeId::new(0), None)
    }

    /// Where a token starts in `mode`, after a unit of class `behind`.
    pub fn start(&self, mode: ModeId, behind: Option<ClassId>) -> StateId {
        self.starts[mode.index()].get(behind)
    }

    /// The rule that wins with this verdict when these classes follow.
    pub fn settle(
        &self,
        verdict: Verdict,
        following: impl IntoIterator<Item = ClassId>,
    ) -> Option<RuleId> {
        verdict.settle(&self.probes, following)
    }

    /// The live targets of a state, each with the classes that lead there.
    pub fn edges(&self, state: StateId) -> Vec<(StateId, Vec<ClassId>)> {
        let mut edges: Vec<(StateId, Vec<ClassId>)> = Vec::new();
        let mut place_of = BTreeMap::new();
        for (class, &target) in self.row(state).iter().enumerate() {
            if target != StateId::DEAD {
                let place = *place_of.entry(target).or_insert_with(|| {
                    edges.push((target, Vec::new()));
                    edges.len() - 1
                });
                edges[place].1.push(ClassId::new(class));
            }
        }
        edges
    }

    /// A shortest input to each state, trying classes in the given order.
    pub fn shortest_paths(&self, class_order: &[ClassId]) -> ShortestPaths {
        let (came_from, modes) = (vec![None; self.state_count()], vec![None; self.state_count()]);
        let mut paths = ShortestPaths { came_from, modes, order: vec![] };
        paths.modes[StateId::DEAD.index()] = Some(ModeId::new(0));
        let mut queue = VecDeque::new();
        for (mode, starts) in self.starts.iter().enumerate() {
            for start in starts.values() {
                if paths.modes[start.index()].is_none() {
                    paths.modes[start.index()] = Some(ModeId::new(mode));
                    queue.push_back(start);
                }
            }
        }
        while let Some(state) = queue.pop_front() {
            paths.order.push(state);
            for &class in class_order {
                let target = self.step(state, class);
                if paths.modes[target.index()].is_none() {
                    paths.modes[target.index()] = paths.modes[state.index()];
                    paths.came_from[target.index()] = Some((state, class));
                    queue.push_back(target);
                }
            }
        }
        paths
    }
}

/// A breadth-first tree of a [`Table`].
pub struct ShortestPaths {
    came_from: Vec<Option<(StateId, ClassId)>>,
    modes: Vec<Option<ModeId>>,
    /// The reachable live states, nearest first.
    pub order: Vec<StateId>,
}

impl ShortestPaths {
    /// The mode in which the path to `state` starts.
    pub fn mode_of(&self, state: StateId) -> ModeId {
        self.modes[state.index()].unwrap_or(ModeId::new(0))
    }

    /// The classes that lead from a start to `state`.
    pub fn to(&self, mut state: StateId) -> Vec<ClassId> {
        let mut path = Vec::new();
        while let Some((previous, class)) = self.came_from[state.index()] {
            path.push(class);
            state = previous;
        }
        path.reverse();
        path
    }
}
