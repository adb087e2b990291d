//! Erases the difference between the rules of a table.
//!
//! A minimiser keeps states apart if different rules win in them. Once every match belongs to the same rule,
//! it gives the minimal DFA of the union of the rules instead.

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
    // A probe that only chose between rules becomes a constant, and probes that differed only in their
    // rules become equal. `answers` holds the verdict that replaces each old probe. A probe refers only to
    // earlier probes, so one pass is enough.
    let mut answers = Vec::new();
    let mut probes = Vec::new();
    let mut ids = HashMap::new();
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
