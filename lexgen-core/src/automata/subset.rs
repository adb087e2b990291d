//! The subset construction: an NFA in, a DFA out whose states are sets of NFA states.
//!
//! Each DFA state also gets a verdict, which names the strongest of the rules that match there. If that
//! depends on the text after the match, `context` builds a probe for it.
//!
//! A lexer takes the longest match, but a rule with a lazy repeat must stop early. The NFA states of such a
//! rule are kept as a list, in order of preference, and a match drops every state that the rule prefers less.
//! In `/\*.*?\*/`, the match at the first `*/` drops the state that would go on reading `.`. The rule's
//! longest match is then the match that the `regex` crate finds.

use std::rc::Rc;

use super::context::Probes;
use super::epsilon::{Acceptance, Move};
use super::interner::Interner;
use super::limits::rule_with_most;
use super::look::Neighbor;
use super::sorting::{ascending, sort_and_dedup};
use super::table::ByNeighbor;
use super::{Alphabet, Budget, Nfa, NfaState, RuleId, StateId, Table, TooLarge};

const STEPS_PER_START: usize = 4;

/// A DFA, with the NFA states and the rules behind each of its states. Diagnostics and diagrams need those.
#[derive(Clone, Debug)]
pub struct Dfa {
    /// The automaton.
    pub table: Table,
    /// For each state, the NFA states that it stands for.
    pub subsets: Vec<Rc<[NfaState]>>,
    /// For each state, every rule that can match there, the strongest first.
    pub matching: Vec<Vec<RuleId>>,
}

/// Builds every DFA state that can be reached from the NFA's starts.
pub fn determinize(nfa: &Nfa, alphabet: &Alphabet, budget: &mut Budget) -> Result<Dfa, TooLarge> {
    let mut subsets = Subsets {
        nfa,
        alphabet,
        ids: Interner::default(),
        found: Vec::new(),
        is_listed: vec![false; nfa.states.len()],
    };
    let dead = subsets.intern(&[]);
    debug_assert_eq!(dead, StateId::DEAD);
    // Each mode has a start for each class of the unit before the token.
    let last_rule = RuleId::new(nfa.rules.len().saturating_sub(1));
    budget
        .spend(STEPS_PER_START * nfa.starts.len() * alphabet.class_count())
        .map_err(|limit| limit.by(last_rule))?;
    let mut starts = Vec::new();
    for by_neighbor in &nfa.starts {
        starts.push(subsets.starts(by_neighbor));
    }
    let mut probes = Probes::new(nfa, alphabet);
    let mut next = Vec::new();
    let mut verdicts = Vec::new();
    let mut matching = Vec::new();
    let mut targets = vec![Vec::new(); alphabet.class_count()];
    while let Some(subset) = subsets.found.get(verdicts.len()).cloned() {
        let (mut acceptances, work) = subsets.follow(&subset, &mut targets);
        subsets.push_row(&mut targets, &mut next);
        let live_count = subsets.found.len() - 1;
        if let Err(limit) = budget.spend(work).and(budget.allow_states(live_count)) {
            return Err(limit.by(subsets.culprit().unwrap_or(last_rule)));
        }

        acceptances.sort_unstable_by_key(|a| (nfa.rules[a.rule.index()].rank, *a));
        acceptances.dedup();
        verdicts.push(probes.verdict(&acceptances, budget)?);
        let mut rules = Vec::new();
        for acceptance in &acceptances {
            if rules.last() != Some(&acceptance.rule) {
                rules.push(acceptance.rule);
            }
        }
        matching.push(rules);
    }
    let class_count = alphabet.class_count();
    let table = Table { class_count, next, verdicts, starts, probes: probes.finish() };
    Ok(Dfa { table, subsets: subsets.found, matching })
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    ids: Interner,
    /// The NFA states of each DFA state. It also serves as the queue of states to build.
    found: Vec<Rc<[NfaState]>>,
    /// Scratch space for `normalize`, indexed by NFA state. It is all false between calls.
    is_listed: Vec<bool>,
}

impl Subsets<'_> {
    /// The start states of one mode, for each class of the unit before the token.
    fn starts(&mut self, by_neighbor: &[NfaState]) -> ByNeighbor<StateId> {
        let alphabet = self.alphabet;
        let mut known = [None; Neighbor::ALL.len()];
        let mut start = |behind: Neighbor| {
            *known[behind as usize]
                .get_or_insert_with(|| self.intern(&[by_neighbor[behind as usize]]))
        };
        let at_edge = start(Neighbor::Edge);
        let mut by_class = Vec::with_capacity(alphabet.class_count());
        for class in alphabet.classes() {
            by_class.push(start(alphabet.neighbor(class)));
        }
        ByNeighbor { by_class, at_edge }
    }

    /// The DFA state for a normalised subset, which is added if it is new.
    fn intern(&mut self, subset: &[NfaState]) -> StateId {
        let index = self.ids.intern(key_of(subset));
        if index == self.found.len() {
            self.found.push(subset.into());
        }
        StateId::new(index)
    }

    /// Fills `targets` with the NFA states that each class leads to. Returns the matches that end in this
    /// subset, and the work done.
    fn follow(
        &self,
        subset: &[NfaState],
        targets: &mut [Vec<NfaState>],
    ) -> (Vec<Acceptance>, usize) {
        let mut acceptances = Vec::new();
        // The matches of lazy rules so far. Moves come in order of preference, so these beat their rules'
        // later moves.
        let mut lazy_matches: Vec<Acceptance> = Vec::new();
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
        let mut previous = Vec::new();
        let mut previous_state = StateId::DEAD;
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

    /// Puts a subset in the one form that identifies it, without duplicates. The states of lazy rules come
    /// first, rule by rule, and keep their order of preference. The other states follow, sorted.
    fn normalize(&mut self, subset: &mut Vec<NfaState>) {
        let nfa = self.nfa;
        let lazy_rule = |state: &NfaState| {
            let rule = nfa.states[state.index()].rule;
            rule.filter(|rule| nfa.rules[rule.index()].lazy)
        };
        if !subset.iter().any(|state| lazy_rule(state).is_some()) {
            sort_and_dedup(subset);
            return;
        }
        let mut distinct = Vec::new();
        let mut keys = Vec::new();
        for state in &*subset {
            if !self.is_listed[state.index()] {
                self.is_listed[state.index()] = true;
                distinct.push(*state);
                keys.push(match lazy_rule(state) {
                    Some(rule) => rule.index(),
                    None => nfa.rules.len() + state.index(),
                });
            }
        }
        subset.clear();
        for &index in &ascending(&keys) {
            subset.push(distinct[index]);
            self.is_listed[distinct[index].index()] = false;
        }
    }

    /// The rule to blame for a DFA that is too large: the one whose NFA states occur in the most distinct
    /// combinations. Only the latest DFA states are sampled.
    fn culprit(&self) -> Option<RuleId> {
        const SAMPLED_NFA_STATES: usize = 100_000;
        let mut seen = Interner::default();
        let mut counts = vec![0; self.nfa.rules.len()];
        let mut of_rule = vec![Vec::new(); self.nfa.rules.len()];
        let mut sampled = 0;
        for subset in self.found.iter().rev() {
            let mut rules = Vec::new();
            for state in &**subset {
                let Some(rule) = self.nfa.states[state.index()].rule else { continue };
                if of_rule[rule.index()].is_empty() {
                    rules.push(rule);
                }
                of_rule[rule.index()].push(state.index());
            }
            for rule in &rules {
                let combination = std::mem::take(&mut of_rule[rule.index()]);
                counts[rule.index()] += usize::from(seen.insert(combination));
            }
            sampled += subset.len();
            if sampled > SAMPLED_NFA_STATES {
                break;
            }
        }
        rule_with_most(&counts)
    }
}

fn key_of(subset: &[NfaState]) -> Vec<usize> {
    let mut key = Vec::with_capacity(subset.len());
    for state in subset {
        key.push(state.index());
    }
    key
}
