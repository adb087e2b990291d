//! The product construction, which runs all the rules side by side in one DFA.
//!
//! The caller supplies a [`Stepper`], which advances a single rule by one class. A state of the product lists
//! the rules that can still match, each with its own state. With derivatives as the rules' states, and the
//! rules `A = ab` and `B = a+`:
//!
//! ```text
//! [A: ab, B: a+]  -a→  [A: b, B: a*]  -b→  [A: ε]
//! ```
//!
//! The empty list is the dead state.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::rc::Rc;

use crate::automata::table::ByNeighbor;
use crate::automata::{
    Alphabet, Budget, ClassId, Grammar, Limit, ModeId, RuleId, StateId, Table, TooLarge, Verdict,
};

/// The cost of hashing and storing one rule's state, in steps of the budget.
const STEPS_PER_RULE: usize = 4;
/// How many of the latest states are examined to find the rule to blame for exceeding a limit.
const SAMPLED_STATES: usize = 1000;

/// A DFA whose states say how far each rule has come.
pub struct Product<RuleState> {
    /// The automaton.
    pub table: Table,
    /// For each state, the rules that can still match there, each with its own state.
    pub parts: Vec<Rc<[(RuleId, RuleState)]>>,
    /// For each state, every rule that matches there, the strongest first.
    pub matching: Vec<Vec<RuleId>>,
}

/// A deterministic way to follow one rule.
pub(super) trait Stepper {
    /// How far one rule has come after some input.
    type RuleState: Clone + Eq + Hash;

    /// Returns the rule's state after one more unit, or `None` if the rule can no longer match.
    fn step(
        &mut self,
        rule_state: &Self::RuleState,
        class: ClassId,
        budget: &mut Budget,
    ) -> Result<Option<Self::RuleState>, Limit>;

    /// Whether the rule matches the input that led to this state.
    fn accepts(&self, rule_state: &Self::RuleState) -> bool;
}

/// Builds every reachable state, breadth first. `initial` holds each rule's state before any input.
pub(super) fn explore<S: Stepper>(
    stepper: &mut S,
    initial: &[S::RuleState],
    grammar: &Grammar,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Product<S::RuleState>, TooLarge> {
    let class_count = alphabet.class_count();
    let mut states = States { ids: HashMap::new(), found: Vec::new() };
    let dead = states.intern(Vec::new());
    debug_assert_eq!(dead, StateId::DEAD);
    let start_of = |mode| {
        let rules = (0..initial.len()).filter(|&rule| grammar.rules[rule].modes.contains(&mode));
        let start = states.intern(rules.map(|r| (RuleId::new(r), initial[r].clone())).collect());
        ByNeighbor { by_class: vec![start; class_count], at_edge: start }
    };
    let starts = (0..grammar.mode_count).map(ModeId::new).map(start_of).collect();

    let mut next = Vec::new();
    let mut matching = Vec::new();
    // `matching` has an entry for each finished state, so the states beyond its length are the queue.
    while let Some(state) = states.found.get(matching.len()).cloned() {
        for class in alphabet.classes() {
            let mut target = Vec::new();
            for (rule, rule_state) in state.iter() {
                let blame = |limit: Limit| limit.by(states.culprit_while_at(*rule));
                budget.spend(STEPS_PER_RULE).map_err(blame)?;
                let stepped = stepper.step(rule_state, class, budget).map_err(blame)?;
                if let Some(stepped) = stepped {
                    target.push((*rule, stepped));
                }
            }
            next.push(states.intern(target));
        }
        let live_count = states.found.len() - 1;
        budget.allow_states(live_count).map_err(|limit| limit.by(states.culprit()))?;
        let accepting = state.iter().filter(|(_, rule_state)| stepper.accepts(rule_state));
        let mut rules: Vec<RuleId> = accepting.map(|&(rule, _)| rule).collect();
        rules.sort_by_key(|rule| grammar.rules[rule.index()].rank);
        matching.push(rules);
    }
    let verdict = |rules: &Vec<_>| rules.first().copied().map_or(Verdict::Reject, Verdict::Accept);
    let verdicts = matching.iter().map(verdict).collect();
    let table = Table { class_count, next, verdicts, starts, probes: Vec::new() };
    Ok(Product { table, parts: states.found, matching })
}

/// The states of the product that have been found so far, numbered in that order.
struct States<RuleState> {
    ids: HashMap<Rc<[(RuleId, RuleState)]>, StateId>,
    found: Vec<Rc<[(RuleId, RuleState)]>>,
}

impl<RuleState: Eq + Hash> States<RuleState> {
    fn intern(&mut self, state: Vec<(RuleId, RuleState)>) -> StateId {
        *self.ids.entry(state.into()).or_insert_with_key(|state| {
            self.found.push(state.clone());
            StateId::new(self.found.len() - 1)
        })
    }

    /// The rule to blame when the budget runs out during a step of `current`. If there are only a few states,
    /// the cost must lie in the steps themselves, so `current` is blamed.
    fn culprit_while_at(&self, current: RuleId) -> RuleId {
        if self.found.len() < SAMPLED_STATES { current } else { self.culprit() }
    }

    /// The rule to blame for too many states: the rule with the most distinct states of its own in the
    /// sample.
    fn culprit(&self) -> RuleId {
        let mut shapes: HashMap<RuleId, HashSet<&RuleState>> = HashMap::new();
        let sample = self.found.iter().rev().take(SAMPLED_STATES);
        for (rule, rule_state) in sample.flat_map(|state| state.iter()) {
            shapes.entry(*rule).or_default().insert(rule_state);
        }
        let most = shapes.iter().map(|(&rule, distinct)| (distinct.len(), rule)).max();
        most.map_or(RuleId::new(0), |(_, rule)| rule)
    }
}
