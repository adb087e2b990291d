//! Builds the tables for `closer_followed_by`.
//!
//! They come from a lexer of one rule, which matches the empty string where the context holds. That lexer has no
//! transitions. The verdicts of its start states and its probes are the whole test.

use crate::automata::groups::cost_of_classes;
use crate::automata::{Alphabet, Budget, Expr, Grammar, Limit, Stages, Universe, Verdict};

/// The tables, as the runtime's `Context` describes them.
#[allow(missing_docs)]
pub struct Context {
    pub alphabet: Alphabet,
    pub starts: Vec<usize>,
    pub looks_behind: bool,
    pub probes: Vec<usize>,
}

impl Context {
    pub(super) fn build(
        expr: &Expr,
        universe: Universe,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let mut grammar = Grammar::plain(universe, [Expr::Concat(Vec::new())]);
        grammar.rules[0].followed_by = Some(expr.clone());
        let mdd = Stages::build(&grammar, budget).map_err(|error| error.limit)?.mdd;
        budget.spend(cost_of_classes(&mdd.alphabet))?;
        let mut starts = Vec::new();
        for &state in &mdd.table.starts[0].by_class {
            starts.push(entry(mdd.table.verdict(state)));
        }
        let mut probes = Vec::new();
        for probe in &mdd.table.probes {
            probes.extend(probe.values().map(entry));
        }
        let looks_behind = starts.iter().any(|&entry| entry != starts[0]);
        Ok(Self { alphabet: mdd.alphabet, starts, looks_behind, probes })
    }
}

fn entry(verdict: Verdict) -> usize {
    match verdict {
        Verdict::Reject => 0,
        Verdict::Accept(_) => 1,
        Verdict::Ask(probe) => 2 + probe.index(),
    }
}
