//! ε-removal: an ε-NFA in, an NFA out in which every edge reads a unit.
//!
//! Only the start states and the targets of reading edges remain. Each of them takes over the reading edges
//! and the acceptances of its ε-closure, in order of preference.
//!
//! Looks (anchors and word boundaries) are removed too. A look is a condition on the units before and after a
//! position. So in a rule that has looks, a state gets one copy for each kind of unit that can come before
//! it. In each copy the look is a condition on the next unit alone, which narrows the edges and acceptances
//! that lie beyond it. For example, in `[a-z]+\b` the state after a letter accepts only if the next unit is
//! not a word character.

use std::rc::Rc;

use super::look::{Neighbor, Neighbors};
use super::thompson::{Contexts, Edge, RuleTraits};
use super::{Alphabet, Budget, ClassId, Enfa, EnfaState, NfaState, RuleId, TooLarge};

/// A nondeterministic automaton without ε-edges.
#[derive(Clone, Debug)]
pub struct Nfa {
    /// Indexed by [`NfaState`].
    pub states: Vec<State>,
    /// The start state of each mode, for each kind of [`Neighbor`] before the token.
    pub starts: Vec<[NfaState; Neighbor::ALL.len()]>,
    /// Indexed by [`RuleId`].
    pub rules: Vec<RuleTraits>,
}

/// A state of an [`Nfa`].
#[derive(Clone, Debug)]
pub struct State {
    /// The ε-NFA state whose closure this state stands for.
    pub origin: EnfaState,
    /// The rule that this state belongs to. A start state that joins several rules has none.
    pub rule: Option<RuleId>,
    /// The transitions and acceptances, the preferred first.
    pub moves: Vec<Move>,
}

/// A transition or an acceptance of a [`State`].
#[derive(Clone, Debug)]
pub enum Move {
    /// Reads a unit of any of these classes.
    Step(Rc<[ClassId]>, NfaState),
    /// A match may end here.
    Accept(Acceptance),
}

/// A match of a rule, and the conditions on what follows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Acceptance {
    /// The rule.
    pub rule: RuleId,
    /// What the rule's looks allow as the next unit.
    pub ahead: Neighbors,
    /// The start states of the rule's `followed_by` and `not_followed_by`.
    pub contexts: Contexts<NfaState>,
}

/// Removes the ε-edges and the looks.
pub fn remove(enfa: &Enfa, alphabet: &Alphabet, budget: &mut Budget) -> Result<Nfa, TooLarge> {
    let mut remover = Remover {
        enfa,
        alphabet,
        any_looks: enfa.rules.iter().any(|rule| rule.has_looks),
        ids: vec![[None; Neighbor::ALL.len()]; enfa.states.len()],
        found: Vec::new(),
        reached: vec![Neighbors::NONE; enfa.states.len()],
    };
    let mut starts = Vec::new();
    for &start in &enfa.starts {
        let mut by_neighbor = [NfaState::new(0); Neighbor::ALL.len()];
        for behind in Neighbor::ALL {
            by_neighbor[behind as usize] = remover.intern(start, behind);
        }
        starts.push(by_neighbor);
    }
    let mut states = Vec::new();
    while let Some(&(origin, behind)) = remover.found.get(states.len()) {
        let rule = enfa.states[origin.index()].rule;
        let (moves, work) = remover.closure_moves(origin, behind);
        budget.spend(work).map_err(|limit| limit.by(rule.unwrap_or(RuleId::new(0))))?;
        states.push(State { origin, rule, moves });
    }
    Ok(Nfa { states, starts, rules: enfa.rules.clone() })
}

/// Following an ε-edge costs about as much as this many steps of the subset construction.
const STEPS_PER_EDGE: usize = 4;

struct Remover<'a> {
    enfa: &'a Enfa,
    alphabet: &'a Alphabet,
    any_looks: bool,
    /// The NFA state for each ε-NFA state and each kind of unit before it, once that pair has been reached.
    ids: Vec<[Option<NfaState>; Neighbor::ALL.len()]>,
    /// The pair that each NFA state stands for. It also serves as the queue of states to build.
    found: Vec<(EnfaState, Neighbor)>,
    /// For each ε-NFA state, the neighbours ahead for which the current closure has reached it.
    reached: Vec<Neighbors>,
}

impl Remover<'_> {
    /// Whether the state may lead to a look, and so needs a copy for each kind of unit before it.
    fn heeds_neighbors(&self, state: EnfaState) -> bool {
        let rule = self.enfa.states[state.index()].rule;
        rule.map_or(self.any_looks, |rule| self.enfa.rules[rule.index()].has_looks)
    }

    fn intern(&mut self, state: EnfaState, behind: Neighbor) -> NfaState {
        let behind = if self.heeds_neighbors(state) { behind } else { Neighbor::Other };
        *self.ids[state.index()][behind as usize].get_or_insert_with(|| {
            self.found.push((state, behind));
            NfaState::new(self.found.len() - 1)
        })
    }

    /// The moves of a state's ε-closure, and the work that it took to find them. The search is depth first,
    /// which yields the moves in order of preference.
    fn closure_moves(&mut self, origin: EnfaState, behind: Neighbor) -> (Vec<Move>, usize) {
        let enfa = self.enfa;
        let way_in = Edge::Epsilon(origin);
        let mut stack = vec![(origin, &way_in, Neighbors::ANY)];
        let mut moves = Vec::new();
        let mut visited = Vec::new();
        let mut work = 0;
        while let Some((from, edge, ahead)) = stack.pop() {
            work += STEPS_PER_EDGE;
            let (to, ahead) = match edge {
                Edge::Epsilon(to) => (*to, ahead),
                Edge::Look(look, to) => (*to, ahead.and(Neighbors::satisfying(*look, behind))),
                Edge::Step(classes, to) => {
                    work += self.push_steps(classes, *to, ahead, &mut moves);
                    continue;
                }
                Edge::Accept(contexts) => {
                    let rule = enfa.states[from.index()].rule.expect("only rules accept");
                    let contexts = Contexts {
                        followed_by: contexts.followed_by.map(|s| self.intern(s, behind)),
                        not_followed_by: contexts.not_followed_by.map(|s| self.intern(s, behind)),
                    };
                    moves.push(Move::Accept(Acceptance { rule, ahead, contexts }));
                    continue;
                }
            };
            let reached = &mut self.reached[to.index()];
            let fresh = ahead.without(*reached);
            if fresh != Neighbors::NONE {
                *reached = reached.or(fresh);
                visited.push(to);
                for edge in enfa.states[to.index()].edges.iter().rev() {
                    stack.push((to, edge, fresh));
                }
            }
        }
        for state in &visited {
            self.reached[state.index()] = Neighbors::NONE;
        }
        (moves, work)
    }

    /// Adds the moves for one reading edge, and returns the work that it took.
    fn push_steps(
        &mut self,
        classes: &Rc<[ClassId]>,
        to: EnfaState,
        ahead: Neighbors,
        moves: &mut Vec<Move>,
    ) -> usize {
        if !self.heeds_neighbors(to) {
            moves.push(Move::Step(classes.clone(), self.intern(to, Neighbor::Other)));
            return STEPS_PER_EDGE;
        }
        // The target depends on the kind of unit that is read, so the edge is split by kind.
        for neighbor in Neighbor::ALL {
            if !ahead.contains(neighbor) {
                continue;
            }
            let mut of_kind = Vec::new();
            for &class in &**classes {
                if self.alphabet.neighbor(class) == neighbor {
                    of_kind.push(class);
                }
            }
            if !of_kind.is_empty() {
                moves.push(Move::Step(of_kind.into(), self.intern(to, neighbor)));
            }
        }
        (STEPS_PER_EDGE + classes.len()) * Neighbor::ALL.len()
    }
}
