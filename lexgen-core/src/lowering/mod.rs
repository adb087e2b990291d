//! From the rules of a spec to a [`Grammar`]: expressions over sets of characters.

mod ascii_case;
mod cost;
mod flags;
mod pattern;
mod priority;
mod references;
mod regex;
mod regex_literal;
mod units;

use std::cmp::Reverse;

use pattern::{Failure, Lowering, Piece};
pub use regex::parse_regex;

use crate::Diagnostics;
use crate::automata::limits::MAX_CONTEXT_LEN;
use crate::automata::{self, Budget, Expr, Grammar, Rank, RuleId};
use crate::diagnostics::error;
use crate::spec::syntax::Pattern;
use crate::spec::{Modes, Rule, Spec, Ties};

/// What it costs to put a rule in one mode.
const STEPS_PER_MODE: usize = 4;

impl Grammar {
    /// Whether the rule was left out for an error. It then applies in no mode.
    pub(crate) fn is_dropped(&self, rule: RuleId) -> bool {
        self.rules.get(rule.index()).is_none_or(|rule| rule.modes.is_empty())
    }

    pub(crate) fn drop_rule(&mut self, rule: RuleId) {
        if let Some(rule) = self.rules.get_mut(rule.index()) {
            *rule = dropped_rule();
        }
    }
}

fn dropped_rule() -> automata::Rule {
    automata::Rule { modes: Vec::new(), ..automata::Rule::plain(Expr::Union(Vec::new())) }
}

/// Lowers every definition and rule, one for one, and reports those that are wrong.
pub(crate) fn lower(
    spec: &Spec,
    modes: &Modes,
    budget: &mut Budget,
    diagnostics: &mut Diagnostics,
) -> Grammar {
    let mut lowering = Lowering::new(spec, budget, diagnostics);
    let lower = |rule| match lower_rule(spec, rule, modes, &mut lowering) {
        Ok(lowered) => lowered,
        Err(failure) => {
            lowering.report(failure, &rule.pattern, &spec.describe(rule));
            dropped_rule()
        }
    };
    let rules = spec.rules.iter().map(lower).collect();
    let universe = spec.options.universe;
    Grammar { universe, mode_count: modes.names.len(), rules }
}

fn lower_rule(
    spec: &Spec,
    rule: &Rule,
    modes: &Modes,
    lowering: &mut Lowering,
) -> Result<automata::Rule, Failure> {
    let options = &rule.options;
    lowering.spend(1)?;
    let case = options.case.unwrap_or(spec.options.case);
    let Piece { expr, priority: by_length, .. } = lowering.pattern(&rule.pattern, case)?;
    if expr.is_nullable() {
        let problem = format!("{} can match the empty string", spec.describe(rule));
        let help =
            "a token needs at least one character: use `+` for `*`, or make one part required";
        return Err(error(&rule.pattern, problem, help).into());
    }
    let modes = modes.of_rule(rule).filter(|_| !rule.is_broken());
    lowering.spend(STEPS_PER_MODE * modes.as_ref().map_or(0, Vec::len))?;
    let mut context = |pattern: &Option<Pattern>| {
        let lower = |pattern| bounded(lowering.pattern(pattern, case)?.expr, pattern, spec, rule);
        pattern.as_ref().map(lower).transpose()
    };
    Ok(automata::Rule {
        expr,
        followed_by: context(&options.followed_by)?,
        not_followed_by: context(&options.not_followed_by)?,
        rank: Rank {
            priority: Reverse(options.priority.unwrap_or(match spec.options.ties {
                Ties::Order => 0,
                Ties::Logos => by_length,
            })),
            is_pattern: rule.pattern.literal().is_none(),
        },
        modes: modes.ok_or(Failure::Reported)?,
    })
}

/// The expression of a context of `rule`, if it is short enough.
fn bounded(expr: Expr, pattern: &Pattern, spec: &Spec, rule: &Rule) -> Result<Expr, Failure> {
    let length = match expr.max_len() {
        Some(len) if len <= MAX_CONTEXT_LEN => return Ok(expr),
        Some(len) => format!("can be {len} characters long"),
        None => "has no bound on its length".to_owned(),
    };
    let problem =
        format!("the context of {} {length}; the limit is {MAX_CONTEXT_LEN}", spec.describe(rule));
    let help = "bound each repeat, as in `{0,8}`, or look at `lex.remainder()` in a callback";
    Err(error(pattern, problem, help).into())
}
