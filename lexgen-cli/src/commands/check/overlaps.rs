//! Finds the rules that match the same text, each pair with a shortest example and its winner.

use std::collections::BTreeMap;

use lexgen_core::automata::Stages;
use lexgen_core::resolve::Advantage;
use lexgen_core::textbook::rivals::Rivals;

use super::{Examples, Finding};
use crate::lexer::subject::Subject;

/// Each pair of a winner and a rule that it beats, at the loser. The second list has the routine ones.
pub fn describe(subject: &Subject, stages: &Stages, examples: &Examples) -> [Vec<Finding>; 2] {
    let Stages { alphabet, nfa, dfa, .. } = stages;
    let rivals = Rivals::new(nfa, dfa, alphabet, &mut subject.budget());
    let mut nearest = BTreeMap::new();
    for &state in &examples.paths.order {
        for &loser in dfa.matching[state.index()].iter().skip(1) {
            for winner in rivals.winners_beside(state, loser).into_iter().filter(|&it| it != loser)
            {
                nearest.entry((winner, loser)).or_insert(state);
            }
        }
    }
    let mut lists = [Vec::new(), Vec::new()];
    for ((winner, loser), state) in nearest {
        let mut text = examples.quote(state, []);
        if subject.has_starts() {
            text += &format!(" in {}", subject.starts[examples.paths.mode_of(state).index()]);
        }
        if subject.has_context(winner) || subject.has_context(loser) {
            text += ", where the context lets both match,";
        }
        let reason = match subject.advantage(winner, loser) {
            Advantage::Priority => "since the former has a higher priority",
            Advantage::Order => "since the former is written first",
            literal @ Advantage::Literal => literal.clause(),
        };
        let [former, latter] = [winner, loser].map(|it| subject.describe(it));
        text += &format!(" goes to {former} and not {latter}, {reason}");
        // A keyword that beats the identifiers surprises nobody.
        let is_routine = subject.rule(winner).is_literal_against_pattern(subject.rule(loser));
        lists[usize::from(is_routine)].push((loser, text));
    }
    lists
}
