//! Forgets which rule wins, so that a minimiser gives the minimal DFA of one language.

use std::collections::HashMap;

use crate::automata::table::ByNeighbor;
use crate::automata::{ProbeId, RuleId, Table, Verdict};

/// The same table, with every match a match of the first rule.
pub fn of_rules(table: &Table) -> Table {
    let forget = |verdict: Verdict, answers: &[Verdict]| match verdict {
        Verdict::Reject => Verdict::Reject,
        Verdict::Accept(_) => Verdict::Accept(RuleId::new(0)),
        Verdict::Ask(probe) => answers[probe.index()],
    };
    // Probes that only chose between rules vanish, and others become equal.
    let (mut answers, mut probes, mut ids) = (Vec::new(), Vec::new(), HashMap::new());
    for ByNeighbor { by_class, at_edge } in &table.probes {
        let by_class = by_class.iter().map(|&verdict| forget(verdict, &answers)).collect();
        let probe = ByNeighbor { by_class, at_edge: forget(*at_edge, &answers) };
        answers.push(probe.constant().unwrap_or_else(|| {
            Verdict::Ask(*ids.entry(probe).or_insert_with_key(|probe| {
                probes.push(probe.clone());
                ProbeId::new(probes.len() - 1)
            }))
        }));
    }
    let verdicts = table.verdicts.iter().map(|&verdict| forget(verdict, &answers)).collect();
    Table { verdicts, probes, ..table.clone() }
}
