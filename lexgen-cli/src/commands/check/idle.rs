//! Finds the parts of a spec that compile but can never take effect: a name in `after` that marks always hide, and an
//! empty rule that a longer match always beats.

use std::collections::{HashMap, HashSet};

use lexgen_core::automata::{RuleId, Verdict};
use lexgen_core::spec::Target;

use super::traps::{Problems, Search};

impl Search<'_> {
    /// The rules whose `after` or `not_after` names a variant which those lists never see.
    pub(super) fn lists_with_hidden_variants(&self) -> Problems {
        let hidden = self.hidden_variants();
        let mut problems = Problems::new();
        for (index, rule) in self.subject.rules.iter().enumerate() {
            let options = &rule.written.options;
            for member in options.after.iter().chain(&options.not_after).flatten() {
                let name = member.token().to_string();
                if let Some(mark) = hidden.get(&name) {
                    let problem = format!(
                        "never sees `{name}`, whose rules all leave other marks: name `{mark}` in its place"
                    );
                    problems.entry(RuleId::new(index)).or_insert(problem);
                }
            }
        }
        problems
    }

    /// Each variant that no match leaves as the previous token, with one of the marks that replace it.
    fn hidden_variants(&self) -> HashMap<String, String> {
        let mut hidden = HashMap::new();
        let mut seen: HashSet<String> =
            self.subject.markers.iter().map(|(_, name, _)| name.clone()).collect();
        for rule in &self.subject.rules {
            match &rule.written.options.mark {
                // A callback may pick any variant.
                None if rule.callback.is_some() => return HashMap::new(),
                None => _ = seen.insert(rule.name.clone()),
                Some(mark) => {
                    seen.insert(mark.to_string());
                    if let Target::Variant(_) = rule.target {
                        hidden.insert(rule.name.clone(), mark.to_string());
                    }
                }
            }
        }
        hidden.retain(|name, _| !seen.contains(name));
        hidden
    }

    /// The rules that match only the empty string, and only before a character that is a match by itself.
    pub(super) fn beaten_empty_rules(&self) -> Problems {
        let table = &self.stages.dfa.table;
        let mut problems = Problems::new();
        let mut winners = HashSet::new();
        // Most of the entries name the same few states.
        let mut starts = Vec::new();
        for entry in &table.starts {
            starts.extend(entry.by_class.iter().chain([&entry.at_edge]).copied());
        }
        let mut seen = HashSet::new();
        starts.retain(|&start| seen.insert(start));
        for start in starts {
            let verdict = table.verdict(start);
            winners.extend(table.settle(verdict, []));
            for &class in &self.examples.classes {
                let longer = table.verdict(table.step(start, class));
                match (verdict.after(&table.probes, Some(class)), longer) {
                    (Verdict::Accept(rule), Verdict::Accept(rival)) => {
                        problems.entry(rule).or_insert_with(|| {
                            let rival = self.subject.describe(rival);
                            format!("always loses to the longer match of {rival}: keep that from matching there")
                        });
                    }
                    (Verdict::Accept(rule), _) => _ = winners.insert(rule),
                    // A longer context is not followed here, so any of the empty rules may win.
                    (Verdict::Ask(_), _) => {
                        winners.extend(&self.stages.dfa.matching[start.index()])
                    }
                    (Verdict::Reject, _) => {}
                }
            }
        }
        let is_empty =
            |rule: RuleId| self.subject.grammar.rules[rule.index()].expr.max_len() == Some(0);
        problems.retain(|&rule, _| is_empty(rule) && !winners.contains(&rule));
        problems
    }
}
