//! Names the rule behind a large table, for a construction that sees only the table.

use std::collections::BTreeMap;

use crate::automata::{RuleId, StateId, Table, Verdict};

/// The rule that the most states are on their way to.
pub fn busiest_rule(table: &Table) -> RuleId {
    let mut goals: Vec<Option<RuleId>> = vec![None; table.state_count()];
    let mut counts = BTreeMap::new();
    // States are numbered breadth first, so going backwards meets most targets before their source.
    for state in (1..table.state_count()).rev().map(StateId::new) {
        let goal = match table.verdict(state) {
            Verdict::Accept(rule) => Some(rule),
            _ => table.row(state).iter().find_map(|target| goals[target.index()]),
        };
        goals[state.index()] = goal;
        if let Some(rule) = goal {
            *counts.entry(rule).or_insert(0_usize) += 1;
        }
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map_or(RuleId::new(0), |(rule, _)| rule)
}
