//! Finds the pairs of rules that match the same text, and describes each with a shortest example and its
//! winner.

use std::collections::{BTreeMap, HashSet};

use lexgen_core::automata::{RuleId, Stages};
use lexgen_core::resolve::Advantage;
use lexgen_core::spec::Warning;
use lexgen_core::textbook::rivals::Rivals;

use super::{Examples, Finding};
use crate::lexer::subject::Subject;

/// Returns a finding for each pair of a winner and a rule that it beats, located at the losing rule. The
/// first list has the notable pairs, and the second the routine ones.
pub fn describe(subject: &Subject, stages: &Stages, examples: &Examples) -> [Vec<Finding>; 2] {
    let Stages { alphabet, nfa, dfa, .. } = stages;
    let rivals = Rivals::new(nfa, dfa, alphabet, &mut subject.budget());
    // The states come in order of their shortest inputs, so the first state found for a pair gives its
    // shortest example.
    let mut nearest = BTreeMap::new();
    for &state in &examples.paths.order {
        for &loser in dfa.matching[state.index()].iter().skip(1) {
            let winners = rivals.winners_beside(state, loser);
            for winner in winners.into_iter().filter(|&winner| winner != loser) {
                nearest.entry((winner, loser)).or_insert(state);
            }
        }
    }
    let mut notable = Vec::new();
    let mut routine = Vec::new();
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
        let list = if is_routine(subject, winner, loser) { &mut routine } else { &mut notable };
        list.push((loser, text));
    }
    [notable, routine]
}

/// Whether the spec shows that its author meant this rule to beat that one.
fn is_routine(subject: &Subject, winner: RuleId, loser: RuleId) -> bool {
    let pair = [winner, loser];
    // A keyword that beats the identifiers surprises nobody.
    let is_keyword = subject.rule(winner).is_literal_against_pattern(subject.rule(loser));
    let is_ranked = subject.advantage(winner, loser) == Advantage::Priority
        && pair.iter().any(|&id| subject.rule(id).written.options.priority.is_some());
    // A mode or `after` keeps the winner out of some of the loser's starts, so it is a special case.
    let starts = |id: RuleId| subject.grammar.rules[id.index()].modes.iter();
    let is_special_case =
        || !HashSet::<_>::from_iter(starts(loser)).is_subset(&starts(winner).collect());
    let is_allowed = pair.iter().any(|&id| subject.allows(id, Warning::Overlap));
    is_keyword || is_ranked || is_allowed || is_special_case()
}
