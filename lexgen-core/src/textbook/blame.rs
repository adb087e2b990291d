//! Finds the rule to blame when a table is too large, for the minimisers, which see no patterns.

use std::collections::BTreeMap;

use crate::automata::{RuleId, StateId, Table, Verdict};

/// Estimates which rule accounts for the most states.
///
/// An accepting state counts for its own rule. Any other state counts for the same rule as its first
/// successor that has one.
pub fn busiest_rule(table: &Table) -> RuleId {
    let mut goals: Vec<Option<RuleId>> = vec![None; table.state_count()];
    let mut counts = BTreeMap::new();
    // States are numbered breadth first, so a backward pass visits most states after their successors.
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
