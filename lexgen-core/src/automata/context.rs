//! Compiles context into probes: small acyclic tables that read on past a match and name the winner.
//!
//! A probe stands for the matches still in the running, each with what its contexts have seen so
//! far. Equal probes are shared, so two states with equal verdicts behave alike.

use std::collections::{HashMap, HashSet};

use super::epsilon::{Acceptance, Move};
use super::look::{Neighbor, Neighbors};
use super::table::ByNeighbor;
use super::{Alphabet, Budget, ClassId, Nfa, NfaState, ProbeId, RuleId, TooLarge, Verdict};

/// A match whose conditions have not failed yet.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Candidate {
    rule: RuleId,
    ahead: Neighbors,
    /// The live states of `followed_by`, or none once it has matched.
    needs: Vec<NfaState>,
    /// The live states of `not_followed_by`.
    fears: Vec<NfaState>,
}

impl Candidate {
    fn is_certain(&self) -> bool {
        self.ahead == Neighbors::ANY && self.needs.is_empty() && self.fears.is_empty()
    }

    fn threads(&self) -> usize {
        1 + self.needs.len() + self.fears.len()
    }
}

pub(super) struct Probes<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    verdicts: HashMap<Vec<Candidate>, Verdict>,
    ids: HashMap<ByNeighbor<Verdict>, ProbeId>,
    probes: Vec<ByNeighbor<Verdict>>,
}

impl<'a> Probes<'a> {
    pub(super) fn new(nfa: &'a Nfa, alphabet: &'a Alphabet) -> Self {
        Self { nfa, alphabet, verdicts: HashMap::new(), ids: HashMap::new(), probes: Vec::new() }
    }

    pub(super) fn finish(self) -> Vec<ByNeighbor<Verdict>> {
        self.probes
    }

    /// The verdict of a state in which these matches end, the strongest first.
    pub(super) fn verdict(
        &mut self,
        acceptances: &[Acceptance],
        budget: &mut Budget,
    ) -> Result<Verdict, TooLarge> {
        let candidates = acceptances.iter().map(|acceptance| Candidate {
            rule: acceptance.rule,
            ahead: acceptance.ahead,
            needs: acceptance.contexts.followed_by.into_iter().collect(),
            fears: acceptance.contexts.not_followed_by.into_iter().collect(),
        });
        self.decide(candidates.collect(), budget)
    }

    /// Recurses once for each unit of context, so no deeper than `MAX_CONTEXT_LEN`.
    fn decide(
        &mut self,
        candidates: Vec<Candidate>,
        budget: &mut Budget,
    ) -> Result<Verdict, TooLarge> {
        const STEPS_PER_THREAD: usize = 12;
        let Some(strongest) = candidates.first() else { return Ok(Verdict::Reject) };
        if strongest.is_certain() {
            return Ok(Verdict::Accept(strongest.rule));
        }
        if let Some(&known) = self.verdicts.get(&candidates) {
            return Ok(known);
        }
        let threads: usize = candidates.iter().map(Candidate::threads).sum();
        let alphabet = self.alphabet;
        let work = threads * alphabet.class_count() * STEPS_PER_THREAD;
        budget.spend(work).map_err(|limit| limit.by(self.culprit().unwrap_or(strongest.rule)))?;

        let mut answer = |next: Option<ClassId>| {
            let survivors = candidates.iter().filter_map(|c| self.advance(c, next)).collect();
            self.decide(survivors, budget)
        };
        let at_edge = answer(None)?;
        let by_class = alphabet.classes().map(Some).map(answer).collect::<Result<_, _>>()?;
        let verdict = self.intern(ByNeighbor { by_class, at_edge });
        self.verdicts.insert(candidates, verdict);
        Ok(verdict)
    }

    /// The rule whose contexts have taken the most different shapes.
    fn culprit(&self) -> Option<RuleId> {
        let mut shapes = vec![HashSet::new(); self.nfa.rules.len()];
        for candidate in self.verdicts.keys().flatten() {
            shapes[candidate.rule.index()].insert(candidate);
        }
        let seen = (0..shapes.len()).filter(|&rule| !shapes[rule].is_empty());
        seen.max_by_key(|&rule| shapes[rule].len()).map(RuleId::new)
    }

    fn intern(&mut self, probe: ByNeighbor<Verdict>) -> Verdict {
        probe.constant().unwrap_or_else(|| {
            Verdict::Ask(*self.ids.entry(probe).or_insert_with_key(|probe| {
                self.probes.push(probe.clone());
                ProbeId::new(self.probes.len() - 1)
            }))
        })
    }

    /// The candidate after one more unit, or after the end of input. `None` if it has failed.
    fn advance(&self, candidate: &Candidate, next: Option<ClassId>) -> Option<Candidate> {
        let neighbor = next.map_or(Neighbor::Edge, |class| self.alphabet.neighbor(class));
        if !candidate.ahead.contains(neighbor) || self.accepts(&candidate.fears, neighbor) {
            return None;
        }
        let needs = if candidate.needs.is_empty() || self.accepts(&candidate.needs, neighbor) {
            Vec::new()
        } else {
            Some(self.step(&candidate.needs, next)).filter(|live| !live.is_empty())?
        };
        let fears = self.step(&candidate.fears, next);
        Some(Candidate { rule: candidate.rule, ahead: Neighbors::ANY, needs, fears })
    }

    fn moves(&self, states: &[NfaState]) -> impl Iterator<Item = &Move> {
        states.iter().flat_map(|state| &self.nfa.states[state.index()].moves)
    }

    fn accepts(&self, states: &[NfaState], neighbor: Neighbor) -> bool {
        self.moves(states).any(|m| matches!(m, Move::Accept(a) if a.ahead.contains(neighbor)))
    }

    fn step(&self, states: &[NfaState], next: Option<ClassId>) -> Vec<NfaState> {
        let target = |step: &Move| match step {
            Move::Step(classes, to) if classes.contains(&next?) => Some(*to),
            _ => None,
        };
        let mut targets: Vec<NfaState> = self.moves(states).filter_map(target).collect();
        targets.sort_unstable();
        targets.dedup();
        targets
    }
}
