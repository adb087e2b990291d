//! Finds out whether a rule matches in a DFA state even when another rule wins there.
//!
//! A rule with a context, such as `followed_by`, matches only before certain text. The DFA's own verdicts
//! look ahead just far enough to find the winner, so they say nothing of the losers' contexts. This module
//! builds a separate verdict for each rule, which `lexgen check` and `lexgen explain --trace` use to report
//! overlaps.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::automata::context::Probes;
use crate::automata::epsilon::{Acceptance, Move};
use crate::automata::table::ByNeighbor;
use crate::automata::{Alphabet, Budget, ClassId, Dfa, Nfa, RuleId, StateId, Verdict};

/// For each state of a DFA and each rule that can match there, the verdict of that rule alone.
pub struct Rivals<'d> {
    dfa: &'d Dfa,
    verdicts: HashMap<(StateId, RuleId), Verdict>,
    probes: Vec<ByNeighbor<Verdict>>,
}

impl<'d> Rivals<'d> {
    /// Builds the verdicts. If the budget runs out, the remaining contexts are assumed to hold.
    pub fn new(nfa: &Nfa, dfa: &'d Dfa, alphabet: &Alphabet, budget: &mut Budget) -> Self {
        let mut probes = Probes::new(nfa, alphabet);
        let mut verdicts = HashMap::new();
        for state in dfa.table.live_states() {
            let mut ends: Vec<Acceptance> = Vec::new();
            for member in dfa.subsets[state.index()].iter() {
                for step in &nfa.states[member.index()].moves {
                    if let Move::Accept(end) = step {
                        ends.push(*end);
                    }
                }
            }
            ends.sort_unstable_by_key(|end| (end.rule, *end));
            for own in ends.chunk_by(|a, b| a.rule == b.rule) {
                let verdict = probes.verdict(own, budget).unwrap_or(Verdict::Accept(own[0].rule));
                verdicts.insert((state, own[0].rule), verdict);
            }
        }
        Self { dfa, verdicts, probes: probes.finish() }
    }

    fn verdict(&self, state: StateId, rule: RuleId) -> Verdict {
        self.verdicts.get(&(state, rule)).copied().unwrap_or(Verdict::Reject)
    }

    /// Whether the rule matches in this state when these classes follow.
    pub fn holds(
        &self,
        state: StateId,
        rule: RuleId,
        following: impl Iterator<Item = ClassId>,
    ) -> bool {
        self.verdict(state, rule).settle(&self.probes, following).is_some()
    }

    /// The rules that win in this state before some text that also lets `rule` match. They may include `rule`
    /// itself.
    pub fn winners_beside(&self, state: StateId, rule: RuleId) -> BTreeSet<RuleId> {
        let table = &self.dfa.table;
        let mut winners = BTreeSet::new();
        let mut seen = HashSet::new();
        // Follow the table's verdict and the rule's own verdict together, over every text that can follow.
        let mut pending = vec![(table.verdict(state), self.verdict(state, rule))];
        while let Some((all, own)) = pending.pop() {
            match (all, own) {
                (Verdict::Reject, _) | (_, Verdict::Reject) => {}
                (Verdict::Accept(winner), Verdict::Accept(_)) => _ = winners.insert(winner),
                _ => {
                    let nexts = (0..table.class_count).map(ClassId::new).map(Some).chain([None]);
                    let pairs = nexts.map(|next| {
                        (all.after(&table.probes, next), own.after(&self.probes, next))
                    });
                    pending.extend(pairs.filter(|&pair| seen.insert(pair)));
                }
            }
        }
        winners
    }
}
