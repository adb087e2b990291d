//! The subset construction: an NFA in, a DFA out whose states are sets of NFA states.
//!
//! For a rule with a lazy repeat the set is a list in order of preference, and a match drops all
//! that the rule likes less. Its longest match is then the one that the `regex` crate finds.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::context::Probes;
use super::epsilon::{Acceptance, Move};
use super::look::Neighbor;
use super::table::ByNeighbor;
use super::{Alphabet, Budget, Limit, Nfa, NfaState, RuleId, StateId, Table, TooLarge};

const STEPS_PER_START: usize = 4;

/// A deterministic automaton that still knows where its states came from.
#[derive(Clone, Debug)]
pub struct Dfa {
    /// The automaton.
    pub table: Table,
    /// For each state, the NFA states that it stands for.
    pub subsets: Vec<Rc<[NfaState]>>,
    /// For each state, every rule that can match there, the strongest first.
    pub matching: Vec<Vec<RuleId>>,
}

/// Builds the DFA of all that is reachable from the NFA's starts.
pub fn determinize(nfa: &Nfa, alphabet: &Alphabet, budget: &mut Budget) -> Result<Dfa, TooLarge> {
    let mut subsets = Subsets { nfa, alphabet, ids: HashMap::new(), found: Vec::new() };
    subsets.intern(&[]);
    // Each mode has a start for each class.
    let last_rule = RuleId::new(nfa.rules.len().saturating_sub(1));
    budget
        .spend(STEPS_PER_START * nfa.starts.len() * alphabet.class_count())
        .map_err(|limit| limit.by(last_rule))?;
    let starts = nfa.starts.iter().map(|by_neighbor| subsets.starts(by_neighbor)).collect();
    let mut probes = Probes::new(nfa, alphabet);
    let (mut next, mut verdicts, mut matching) = (Vec::new(), Vec::new(), Vec::new());
    let mut targets = vec![Vec::new(); alphabet.class_count()];
    while let Some(subset) = subsets.found.get(verdicts.len()).cloned() {
        let (mut acceptances, work) = subsets.follow(&subset, &mut targets);
        subsets.push_row(&mut targets, &mut next);
        let within = budget.spend(work).and(budget.allow_states(subsets.found.len() - 1));
        within.map_err(|limit: Limit| limit.by(subsets.culprit()))?;

        acceptances.sort_unstable_by_key(|a| (nfa.rules[a.rule.index()].rank, *a));
        acceptances.dedup();
        verdicts.push(probes.verdict(&acceptances, budget)?);
        let mut rules: Vec<RuleId> = acceptances.iter().map(|a| a.rule).collect();
        rules.dedup();
        matching.push(rules);
    }
    let class_count = alphabet.class_count();
    let table = Table { class_count, next, verdicts, starts, probes: probes.finish() };
    Ok(Dfa { table, subsets: subsets.found, matching })
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    ids: HashMap<Rc<[NfaState]>, StateId>,
    found: Vec<Rc<[NfaState]>>,
}

impl Subsets<'_> {
    fn starts(&mut self, by_neighbor: &[NfaState]) -> ByNeighbor<StateId> {
        let alphabet = self.alphabet;
        let mut known = [None; Neighbor::ALL.len()];
        let mut start = |behind: Neighbor| {
            *known[behind as usize]
                .get_or_insert_with(|| self.intern(&[by_neighbor[behind as usize]]))
        };
        let at_edge = start(Neighbor::Edge);
        let by_class = alphabet.classes().map(|class| start(alphabet.neighbor(class))).collect();
        ByNeighbor { by_class, at_edge }
    }

    fn intern(&mut self, subset: &[NfaState]) -> StateId {
        if let Some(&known) = self.ids.get(subset) {
            return known;
        }
        let id = StateId::new(self.found.len());
        self.found.push(subset.into());
        self.ids.insert(self.found[id.index()].clone(), id);
        id
    }

    /// Fills in where each class leads. Returns the matches that end here, and the work done.
    fn follow(
        &self,
        subset: &[NfaState],
        targets: &mut [Vec<NfaState>],
    ) -> (Vec<Acceptance>, usize) {
        let (mut acceptances, mut lazy_matches) = (Vec::new(), Vec::<Acceptance>::new());
        let mut work = targets.len();
        for state in subset {
            for step in &self.nfa.states[state.index()].moves {
                work += 2;
                match step {
                    Move::Accept(acceptance) => {
                        acceptances.push(*acceptance);
                        if self.nfa.rules[acceptance.rule.index()].lazy {
                            lazy_matches.push(*acceptance);
                        }
                    }
                    Move::Step(classes, to) => {
                        work += classes.len() * (1 + lazy_matches.len());
                        let rule = self.nfa.states[to.index()].rule;
                        for &class in &**classes {
                            let is_preferred = |matched: &Acceptance| {
                                Some(matched.rule) == rule
                                    && matched.ahead.contains(self.alphabet.neighbor(class))
                            };
                            if lazy_matches.is_empty() || !lazy_matches.iter().any(is_preferred) {
                                targets[class.index()].push(*to);
                            }
                        }
                    }
                }
            }
        }
        (acceptances, work)
    }

    /// Turns the targets of each class into a state, and leaves `targets` empty.
    fn push_row(&mut self, targets: &mut [Vec<NfaState>], next: &mut Vec<StateId>) {
        // Neighbouring classes mostly agree, and comparing is cheaper than hashing.
        let (mut previous, mut previous_state) = (Vec::new(), StateId::DEAD);
        for target in targets {
            if target.is_empty() {
                next.push(StateId::DEAD);
                continue;
            }
            if *target != previous {
                previous.clone_from(target);
                self.normalize(target);
                previous_state = self.intern(target);
            }
            next.push(previous_state);
            target.clear();
        }
    }

    /// Drops repeats, and sorts all but the states of lazy rules, which keep their order.
    fn normalize(&self, subset: &mut Vec<NfaState>) {
        let lazy_rule = |state: &NfaState| {
            let rule = self.nfa.states[state.index()].rule;
            rule.filter(|rule| self.nfa.rules[rule.index()].lazy)
        };
        if subset.iter().any(|state| lazy_rule(state).is_some()) {
            let mut seen = HashSet::new();
            subset.retain(|state| seen.insert(*state));
            subset.sort_by_key(|state| lazy_rule(state).ok_or(*state));
        } else {
            subset.sort_unstable();
            subset.dedup();
        }
    }

    /// The rule that takes the most different shapes in the latest states.
    fn culprit(&self) -> RuleId {
        const SAMPLED_NFA_STATES: usize = 100_000;
        let mut shapes = vec![HashSet::new(); self.nfa.rules.len()];
        let mut sampled = 0;
        for subset in self.found.iter().rev() {
            let rule_of = |state: &NfaState| self.nfa.states[state.index()].rule;
            let mut by_rule = subset.to_vec();
            by_rule.sort_by_key(rule_of);
            for shape in by_rule.chunk_by(|a, b| rule_of(a) == rule_of(b)) {
                if let Some(rule) = rule_of(&shape[0]) {
                    shapes[rule.index()].insert(shape.to_vec());
                }
            }
            sampled += subset.len();
            if sampled > SAMPLED_NFA_STATES {
                break;
            }
        }
        RuleId::new((0..shapes.len()).max_by_key(|&rule| shapes[rule].len()).unwrap_or(0))
    }
}
