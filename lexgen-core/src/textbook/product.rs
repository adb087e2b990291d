//! Runs every rule side by side: from a way to step one rule, the DFA of them all.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::rc::Rc;

use crate::automata::table::ByNeighbor;
use crate::automata::{
    Alphabet, Budget, ClassId, Grammar, Limit, ModeId, RuleId, StateId, Table, TooLarge, Verdict,
};

/// Hashing and storing one rule's part of a state, in steps of the budget.
const STEPS_PER_PART: usize = 4;
/// How many states are looked at to find the rule that passes a limit.
const SAMPLED_STATES: usize = 1000;

/// A DFA whose states say how far each rule has come.
pub struct Product<Part> {
    /// The automaton.
    pub table: Table,
    /// For each state, the rules that are still alive there.
    pub parts: Vec<Rc<[(RuleId, Part)]>>,
    /// For each state, every rule that matches there, the strongest first.
    pub matching: Vec<Vec<RuleId>>,
}

/// A deterministic way to follow one rule.
pub(super) trait Stepper {
    /// What is left of a rule after some input.
    type Part: Clone + Eq + Hash;

    /// What is left after one more unit, unless the rule has died.
    fn step(
        &mut self,
        part: &Self::Part,
        class: ClassId,
        budget: &mut Budget,
    ) -> Result<Option<Self::Part>, Limit>;

    fn accepts(&self, part: &Self::Part) -> bool;
}

/// Finds all the states that can be reached. `initial` has each rule's part before any input.
pub(super) fn explore<S: Stepper>(
    stepper: &mut S,
    initial: &[S::Part],
    grammar: &Grammar,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Product<S::Part>, TooLarge> {
    let class_count = alphabet.class_count();
    let mut states = States { ids: HashMap::new(), found: Vec::new() };
    states.intern(Vec::new());
    let start_of = |mode| {
        let rules = (0..initial.len()).filter(|&rule| grammar.rules[rule].modes.contains(&mode));
        let start = states.intern(rules.map(|r| (RuleId::new(r), initial[r].clone())).collect());
        ByNeighbor { by_class: vec![start; class_count], at_edge: start }
    };
    let starts = (0..grammar.mode_count).map(ModeId::new).map(start_of).collect();

    let (mut next, mut matching) = (Vec::new(), Vec::new());
    while let Some(state) = states.found.get(matching.len()).cloned() {
        for class in alphabet.classes() {
            let mut target = Vec::new();
            for (rule, part) in state.iter() {
                let stepped =
                    budget.spend(STEPS_PER_PART).and_then(|()| stepper.step(part, class, budget));
                let left = stepped.map_err(|limit| limit.by(states.culprit_while_at(*rule)))?;
                target.extend(left.map(|left| (*rule, left)));
            }
            next.push(states.intern(target));
        }
        let within = budget.allow_states(states.found.len() - 1);
        within.map_err(|limit| limit.by(states.culprit()))?;
        let accepting = state.iter().filter(|(_, part)| stepper.accepts(part));
        let mut rules: Vec<RuleId> = accepting.map(|&(rule, _)| rule).collect();
        rules.sort_by_key(|rule| grammar.rules[rule.index()].rank);
        matching.push(rules);
    }
    let verdict = |rules: &Vec<_>| rules.first().copied().map_or(Verdict::Reject, Verdict::Accept);
    let verdicts = matching.iter().map(verdict).collect();
    let table = Table { class_count, next, verdicts, starts, probes: Vec::new() };
    Ok(Product { table, parts: states.found, matching })
}

struct States<Part> {
    ids: HashMap<Rc<[(RuleId, Part)]>, StateId>,
    found: Vec<Rc<[(RuleId, Part)]>>,
}

impl<Part: Eq + Hash> States<Part> {
    fn intern(&mut self, parts: Vec<(RuleId, Part)>) -> StateId {
        *self.ids.entry(parts.into()).or_insert_with_key(|parts| {
            self.found.push(parts.clone());
            StateId::new(self.found.len() - 1)
        })
    }

    /// If the budget ran out on few states, the steps themselves are costly.
    fn culprit_while_at(&self, current: RuleId) -> RuleId {
        if self.found.len() < SAMPLED_STATES { current } else { self.culprit() }
    }

    /// The rule that takes the most different shapes in the latest states.
    fn culprit(&self) -> RuleId {
        let mut shapes: HashMap<RuleId, HashSet<&Part>> = HashMap::new();
        for (rule, part) in self.found.iter().rev().take(SAMPLED_STATES).flat_map(|s| s.iter()) {
            shapes.entry(*rule).or_default().insert(part);
        }
        let most = shapes.iter().map(|(&rule, parts)| (parts.len(), rule)).max();
        most.map_or(RuleId::new(0), |(_, rule)| rule)
    }
}
