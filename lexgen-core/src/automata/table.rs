//! [`Table`], the form that every deterministic automaton here takes.
//!
//! A table has a row for each state and a column for each class. Each state has a [`Verdict`], which says
//! what it means for a match to end there. Anchors and lookahead add two things to the textbook DFA. The
//! start state can depend on the unit before the token, and a verdict can ask a *probe* about the units after
//! the token.

use super::{ClassId, ModeId, ProbeId, RuleId, StateId};

/// What it means for a match to end in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    /// No rule matches.
    Reject,
    /// This rule wins.
    Accept(RuleId),
    /// The winner depends on the next unit, and this probe says how.
    Ask(ProbeId),
}

impl Verdict {
    /// A number that differs for each verdict, for hashing.
    pub(super) fn code(self) -> usize {
        match self {
            Self::Reject => 0,
            Self::Accept(rule) => 2 * rule.index() + 1,
            Self::Ask(probe) => 2 * probe.index() + 2,
        }
    }

    /// The verdict once the class of the next unit is known. `None` stands for the end of the input.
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
    /// The value at the start or the end of the input, where there is no neighbour.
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
    /// The number of states, including the dead state.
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

    /// The live targets of a state, each with the classes that lead there, in the order of their first
    /// classes.
    pub fn edges(&self, state: StateId) -> Vec<(StateId, Vec<ClassId>)> {
        let mut edges: Vec<(StateId, Vec<ClassId>)> = Vec::new();
        // Each target with its index in `edges`, sorted by target.
        let mut places: Vec<(StateId, usize)> = Vec::new();
        for (class, &target) in self.row(state).iter().enumerate() {
            if target == StateId::DEAD {
                continue;
            }
            let at = places.partition_point(|known| known.0.index() < target.index());
            if at == places.len() || places[at].0 != target {
                places.insert(at, (target, edges.len()));
                edges.push((target, Vec::new()));
            }
            edges[places[at].1].1.push(ClassId::new(class));
        }
        edges
    }

    /// A shortest input to each state, trying classes in the given order.
    pub fn shortest_paths(&self, class_order: &[ClassId]) -> ShortestPaths {
        let mut paths = ShortestPaths {
            came_from: vec![None; self.state_count()],
            modes: vec![None; self.state_count()],
            order: Vec::new(),
        };
        // A state that has a mode counts as visited, so this keeps the search out of the dead state.
        paths.modes[StateId::DEAD.index()] = Some(ModeId::new(0));
        for (mode, starts) in self.starts.iter().enumerate() {
            for start in starts.values() {
                if paths.modes[start.index()].is_none() {
                    paths.modes[start.index()] = Some(ModeId::new(mode));
                    paths.order.push(start);
                }
            }
        }
        let mut done = 0;
        while let Some(&state) = paths.order.get(done) {
            done += 1;
            for &class in class_order {
                let target = self.step(state, class);
                if paths.modes[target.index()].is_none() {
                    paths.modes[target.index()] = paths.modes[state.index()];
                    paths.came_from[target.index()] = Some((state, class));
                    paths.order.push(target);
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
