//! Finds the rules that match the same text, each pair with a shortest example and its winner.

use std::collections::BTreeMap;

use lexgen_core::automata::{ClassId, RuleId, Stages, Unit};

use crate::lexer::subject::Subject;

/// A line for each pair of a winner and a rule that it beats.
pub fn describe(subject: &Subject, Stages { alphabet, dfa, .. }: &Stages) -> Vec<String> {
    let mut classes: Vec<ClassId> = alphabet.classes().collect();
    let is_plain = |unit: Unit| u8::try_from(unit).is_ok_and(|byte| byte.is_ascii_graphic());
    classes.sort_by_cached_key(|&class| !is_plain(alphabet.example(class)));
    let paths = dfa.table.shortest_paths(&classes);

    let mut nearest = BTreeMap::new();
    for &state in &paths.order {
        let mut rivals = &dfa.matching[state.index()][..];
        while let [winner, weaker @ ..] = rivals {
            for &loser in weaker {
                nearest.entry((*winner, loser)).or_insert(state);
            }
            // Where its context fails, the next rule wins.
            rivals = if subject.has_context(*winner) { weaker } else { &[] };
        }
    }
    let line = |((winner, loser), state)| {
        let units: Vec<Unit> = paths.to(state).into_iter().map(|c| alphabet.example(c)).collect();
        format!(
            "{}{} goes to {} and not {}, {}",
            alphabet.universe().quote(&units),
            conditions(subject, winner, loser),
            subject.describe(winner),
            subject.describe(loser),
            subject.reason(winner, loser),
        )
    };
    // A keyword that beats the identifiers surprises nobody, so those go last.
    let mut pairs = Vec::from_iter(nearest);
    pairs.sort_by_key(|((winner, _), _)| !subject.grammar.rules[winner.index()].rank.is_pattern);
    pairs.into_iter().map(line).collect()
}

/// What else must hold for both rules to match.
fn conditions(subject: &Subject, winner: RuleId, loser: RuleId) -> String {
    let mut text = String::new();
    let modes = |rule: RuleId| &subject.grammar.rules[rule.index()].modes;
    let shared = modes(winner).iter().find(|mode| modes(loser).contains(mode));
    if let Some(mode) = shared.filter(|_| subject.has_starts()) {
        text += &format!(" in {}", subject.starts[mode.index()]);
    }
    if subject.has_context(winner) || subject.has_context(loser) {
        text += ", where the context lets both match,";
    }
    text
}
