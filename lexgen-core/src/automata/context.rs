//! Compiles lookahead into probes: small acyclic tables that read on past a match and name the winning rule.
//!
//! A rule's *context* is its `followed_by` and `not_followed_by`. Contexts, and looks such as `\b`, make a
//! match depend on the text after it. If the DFA read that text, the text would become part of the token. So
//! the verdict of a state may instead be "ask this probe". Take `[a-z]+ => Call, followed_by = " ?\("`, and
//! then `[a-z]+ => Name`. The state after `f` asks probe 1:
//!
//! ```text
//! probe 1   {Call needs " ?\(", Name}    "(" → Call    " " → probe 0    else → Name
//! probe 0   {Call needs "\(", Name}      "(" → Call                     else → Name
//! ```
//!
//! This is another subset construction. A probe stands for the matches that can still win, the strongest
//! first, each with the NFA states that its contexts have reached. Once the strongest match has no conditions
//! left, its rule wins.
//!
//! Two invariants hold. Contexts have a bounded length, so a probe refers only to earlier probes, and asking
//! always ends. Equal probes share one id, so minimisation can compare verdicts as plain values.

use super::epsilon::{Acceptance, Move};
use super::interner::Interner;
use super::limits::rule_with_most;
use super::look::{Neighbor, Neighbors};
use super::sorting::sort_and_dedup;
use super::table::ByNeighbor;
use super::{Alphabet, Budget, ClassId, Nfa, NfaState, ProbeId, RuleId, TooLarge, Verdict};

/// A match whose conditions have not failed yet.
struct Candidate {
    rule: RuleId,
    /// What the rule's looks allow as the next unit.
    ahead: Neighbors,
    /// The live NFA states of `followed_by`. It is empty if that context has matched, or the rule has none.
    required: Vec<NfaState>,
    /// The live states of `not_followed_by`.
    forbidden: Vec<NfaState>,
}

impl Candidate {
    fn is_certain(&self) -> bool {
        self.ahead == Neighbors::ANY && self.required.is_empty() && self.forbidden.is_empty()
    }

    /// A measure of the work that it takes to advance this candidate.
    fn threads(&self) -> usize {
        1 + self.required.len() + self.forbidden.len()
    }

    /// Appends numbers that identify this candidate to a key for an [`Interner`].
    fn write_key(&self, key: &mut Vec<usize>) {
        key.push(self.rule.index());
        key.push(self.ahead.bits().into());
        for states in [&self.required, &self.forbidden] {
            key.push(states.len());
            for state in states {
                key.push(state.index());
            }
        }
    }
}

/// Builds the probes of one DFA.
pub(crate) struct Probes<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    /// The lists of candidates whose verdict is known, and the index of each list in `decided`.
    decided: Vec<(Vec<Candidate>, Verdict)>,
    decided_ids: Interner,
    /// The index of each probe in `probes`.
    probe_ids: Interner,
    probes: Vec<ByNeighbor<Verdict>>,
}

impl<'a> Probes<'a> {
    pub(crate) fn new(nfa: &'a Nfa, alphabet: &'a Alphabet) -> Self {
        Self {
            nfa,
            alphabet,
            decided: Vec::new(),
            decided_ids: Interner::default(),
            probe_ids: Interner::default(),
            probes: Vec::new(),
        }
    }

    pub(crate) fn finish(self) -> Vec<ByNeighbor<Verdict>> {
        self.probes
    }

    /// The verdict of a state in which these matches end. They must be sorted with the strongest first.
    pub(crate) fn verdict(
        &mut self,
        acceptances: &[Acceptance],
        budget: &mut Budget,
    ) -> Result<Verdict, TooLarge> {
        let as_list = |start: Option<NfaState>| start.as_slice().to_vec();
        let mut candidates = Vec::with_capacity(acceptances.len());
        for acceptance in acceptances {
            candidates.push(Candidate {
                rule: acceptance.rule,
                ahead: acceptance.ahead,
                required: as_list(acceptance.contexts.followed_by),
                forbidden: as_list(acceptance.contexts.not_followed_by),
            });
        }
        self.decide(candidates, budget)
    }

    /// The verdict for these candidates. It recurses once for each unit of context, so `MAX_CONTEXT_LEN`
    /// bounds the depth.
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
        let mut key = Vec::new();
        let mut threads = 0;
        for candidate in &candidates {
            candidate.write_key(&mut key);
            threads += candidate.threads();
        }
        if let Some(index) = self.decided_ids.get(&key) {
            return Ok(self.decided[index].1);
        }
        let alphabet = self.alphabet;
        let work = threads * alphabet.class_count() * STEPS_PER_THREAD;
        budget.spend(work).map_err(|limit| limit.by(self.culprit().unwrap_or(strongest.rule)))?;

        let mut answer = |next: Option<ClassId>| {
            let mut survivors = Vec::new();
            for candidate in &candidates {
                if let Some(survivor) = self.advance(candidate, next) {
                    survivors.push(survivor);
                }
            }
            self.decide(survivors, budget)
        };
        let at_edge = answer(None)?;
        let mut by_class = Vec::with_capacity(alphabet.class_count());
        for class in alphabet.classes() {
            by_class.push(answer(Some(class))?);
        }
        let verdict = self.intern(ByNeighbor { by_class, at_edge });
        let index = self.decided_ids.intern(key);
        debug_assert_eq!(index, self.decided.len(), "a list of candidates never leads to itself");
        self.decided.push((candidates, verdict));
        Ok(verdict)
    }

    /// The rule to blame when the budget runs out: the one with the most distinct candidates.
    fn culprit(&self) -> Option<RuleId> {
        let mut seen = Interner::default();
        let mut counts = vec![0; self.nfa.rules.len()];
        for (candidates, _) in &self.decided {
            for candidate in candidates {
                let mut key = Vec::new();
                candidate.write_key(&mut key);
                counts[candidate.rule.index()] += usize::from(seen.insert(key));
            }
        }
        rule_with_most(&counts)
    }

    /// A verdict that asks this probe, or the probe's only answer if the next unit makes no difference.
    fn intern(&mut self, probe: ByNeighbor<Verdict>) -> Verdict {
        if let Some(verdict) = probe.constant() {
            return verdict;
        }
        let mut key = Vec::with_capacity(probe.by_class.len() + 1);
        for verdict in probe.values() {
            key.push(verdict.code());
        }
        let index = self.probe_ids.intern(key);
        if index == self.probes.len() {
            self.probes.push(probe);
        }
        Verdict::Ask(ProbeId::new(index))
    }

    /// The candidate after one more unit, or after the end of input. `None` if it has failed.
    fn advance(&self, candidate: &Candidate, next: Option<ClassId>) -> Option<Candidate> {
        let neighbor = next.map_or(Neighbor::Edge, |class| self.alphabet.neighbor(class));
        if !candidate.ahead.contains(neighbor) || self.accepts(&candidate.forbidden, neighbor) {
            return None;
        }
        let mut required = Vec::new();
        if !candidate.required.is_empty() && !self.accepts(&candidate.required, neighbor) {
            required = self.step(&candidate.required, next);
            if required.is_empty() {
                return None;
            }
        }
        let forbidden = self.step(&candidate.forbidden, next);
        Some(Candidate { rule: candidate.rule, ahead: Neighbors::ANY, required, forbidden })
    }

    /// Whether a context that has reached these states matches here, given what comes next.
    fn accepts(&self, states: &[NfaState], neighbor: Neighbor) -> bool {
        for state in states {
            for step in &self.nfa.states[state.index()].moves {
                if matches!(step, Move::Accept(acceptance) if acceptance.ahead.contains(neighbor)) {
                    return true;
                }
            }
        }
        false
    }

    /// The states that these states lead to on a class. At the end of the input there are none.
    fn step(&self, states: &[NfaState], next: Option<ClassId>) -> Vec<NfaState> {
        let mut targets = Vec::new();
        let Some(class) = next else { return targets };
        for state in states {
            for step in &self.nfa.states[state.index()].moves {
                match step {
                    Move::Step(classes, to) if classes.contains(&class) => targets.push(*to),
                    _ => {}
                }
            }
        }
        sort_and_dedup(&mut targets);
        targets
    }
}
