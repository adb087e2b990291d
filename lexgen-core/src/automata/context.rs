//! Compiles context into probes: small acyclic tables that read on past a match and name the winner.
//!
//! `followed_by`, `not_followed_by` and looks such as `\b` make a match depend on what comes after it.
//! Putting that text into the DFA would make it part of the token, so a state's verdict may ask a probe
//! instead. With `[a-z]+ => Call, followed_by = " ?\("` before `[a-z]+ => Name`, after `f`:
//!
//! ```text
//! probe 1   {Call needs " ?\(", Name}    "(" → Call    " " → probe 0    else → Name
//! probe 0   {Call needs "\(", Name}      "(" → Call                     else → Name
//! ```
//!
//! It is a subset construction once more: a probe stands for the matches still in the running, the
//! strongest first, each with the NFA states of its contexts. It is settled once the strongest is certain.
//!
//! The invariants: a probe refers only to earlier ones, since contexts have a bounded length, so asking
//! ends. And equal probes are shared, so minimisation may compare verdicts as plain values.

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
    required: Vec<NfaState>,
    /// The live states of `not_followed_by`.
    forbidden: Vec<NfaState>,
}

impl Candidate {
    fn is_certain(&self) -> bool {
        self.ahead == Neighbors::ANY && self.required.is_empty() && self.forbidden.is_empty()
    }

    fn threads(&self) -> usize {
        1 + self.required.len() + self.forbidden.len()
    }
}

pub(crate) struct Probes<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    verdicts: HashMap<Vec<Candidate>, Verdict>,
    ids: HashMap<ByNeighbor<Verdict>, ProbeId>,
    probes: Vec<ByNeighbor<Verdict>>,
}

impl<'a> Probes<'a> {
    pub(crate) fn new(nfa: &'a Nfa, alphabet: &'a Alphabet) -> Self {
        Self { nfa, alphabet, verdicts: HashMap::new(), ids: HashMap::new(), probes: Vec::new() }
    }

    pub(crate) fn finish(self) -> Vec<ByNeighbor<Verdict>> {
        self.probes
    }

    /// The verdict of a state in which these matches end, the strongest first.
    pub(crate) fn verdict(
        &mut self,
        acceptances: &[Acceptance],
        budget: &mut Budget,
    ) -> Result<Verdict, TooLarge> {
        let candidates = acceptances.iter().map(|acceptance| Candidate {
            rule: acceptance.rule,
            ahead: acceptance.ahead,
            required: acceptance.contexts.followed_by.into_iter().collect(),
            forbidden: acceptance.contexts.not_followed_by.into_iter().collect(),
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
        if !candidate.ahead.contains(neighbor) || self.accepts(&candidate.forbidden, neighbor) {
            return None;
        }
        let required =
            if candidate.required.is_empty() || self.accepts(&candidate.required, neighbor) {
                Vec::new()
            } else {
                Some(self.step(&candidate.required, next)).filter(|live| !live.is_empty())?
            };
        let forbidden = self.step(&candidate.forbidden, next);
        Some(Candidate { rule: candidate.rule, ahead: Neighbors::ANY, required, forbidden })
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
