//! ε-removal: an ε-NFA in, an NFA out in which every edge reads a unit.
//!
//! Only the start states and the targets of reading edges remain. Each takes over the reading
//! edges and the acceptances of its ε-closure, in order of preference.
//!
//! Looks go too. A state of a rule that has them is split by the neighbour behind it, which turns
//! each look into a condition on the next unit.

use std::collections::HashMap;
use std::rc::Rc;

use super::look::{Neighbor, Neighbors};
use super::thompson::{Contexts, Edge, RuleTraits};
use super::{Alphabet, Budget, ClassId, Enfa, EnfaState, NfaState, RuleId, TooLarge};

/// A nondeterministic automaton without ε-edges.
#[derive(Clone, Debug)]
pub struct Nfa {
    /// Indexed by [`NfaState`].
    pub states: Vec<State>,
    /// Where each mode starts, for each [`Neighbor`] behind.
    pub starts: Vec<[NfaState; Neighbor::ALL.len()]>,
    /// Indexed by [`RuleId`].
    pub rules: Vec<RuleTraits>,
}

/// A state of an [`Nfa`].
#[derive(Clone, Debug)]
pub struct State {
    /// The ε-NFA state whose closure it stands for.
    pub origin: EnfaState,
    /// The rule that it is part of. A start state that joins rules has none.
    pub rule: Option<RuleId>,
    /// The ways on, the preferred first.
    pub moves: Vec<Move>,
}

/// A way on from a state.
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
    /// What its looks allow to come next.
    pub ahead: Neighbors,
    /// Its `followed_by` and `not_followed_by`.
    pub contexts: Contexts<NfaState>,
}

/// Removes the ε-edges and the looks.
pub fn remove(enfa: &Enfa, alphabet: &Alphabet, budget: &mut Budget) -> Result<Nfa, TooLarge> {
    let mut remover = Remover {
        enfa,
        alphabet,
        any_looks: enfa.rules.iter().any(|rule| rule.has_looks),
        ids: HashMap::new(),
        found: Vec::new(),
        reached: vec![Neighbors::NONE; enfa.states.len()],
    };
    let starts_of = |&start| Neighbor::ALL.map(|behind| remover.intern(start, behind));
    let starts = enfa.starts.iter().map(starts_of).collect();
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
    ids: HashMap<(EnfaState, Neighbor), NfaState>,
    found: Vec<(EnfaState, Neighbor)>,
    /// For each ε-NFA state, the neighbours ahead for which the current closure has reached it.
    reached: Vec<Neighbors>,
}

impl Remover<'_> {
    fn heeds_neighbors(&self, state: EnfaState) -> bool {
        let rule = self.enfa.states[state.index()].rule;
        rule.map_or(self.any_looks, |rule| self.enfa.rules[rule.index()].has_looks)
    }

    fn intern(&mut self, state: EnfaState, behind: Neighbor) -> NfaState {
        let key = (state, if self.heeds_neighbors(state) { behind } else { Neighbor::Other });
        *self.ids.entry(key).or_insert_with(|| {
            self.found.push(key);
            NfaState::new(self.found.len() - 1)
        })
    }

    /// The moves of a closure, found depth first to keep their order, and the work that it took.
    fn closure_moves(&mut self, origin: EnfaState, behind: Neighbor) -> (Vec<Move>, usize) {
        let enfa = self.enfa;
        let way_in = Edge::Epsilon(origin);
        let mut stack = vec![(origin, &way_in, Neighbors::ANY)];
        let (mut moves, mut visited, mut work) = (Vec::new(), Vec::new(), 0);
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
                stack.extend(enfa.states[to.index()].edges.iter().rev().map(|e| (to, e, fresh)));
            }
        }
        for state in visited {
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
        for neighbor in Neighbor::ALL.into_iter().filter(|&neighbor| ahead.contains(neighbor)) {
            let is_of_kind = |class: &ClassId| self.alphabet.neighbor(*class) == neighbor;
            let of_kind: Rc<[ClassId]> = classes.iter().copied().filter(is_of_kind).collect();
            if !of_kind.is_empty() {
                moves.push(Move::Step(of_kind, self.intern(to, neighbor)));
            }
        }
        (STEPS_PER_EDGE + classes.len()) * Neighbor::ALL.len()
    }
}
