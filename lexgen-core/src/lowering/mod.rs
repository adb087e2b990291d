//! From the rules of a spec to a [`Grammar`]: expressions over sets of characters.

mod ascii_case;
mod cost;
mod flags;
mod pattern;
mod priority;
mod references;
mod regex;
mod regex_literal;
mod set_names;
mod units;

use std::cmp::Reverse;

use pattern::{Failure, Lowering, Piece};
pub use regex::{lone_regex, parse_regex};
pub use set_names::SetNames;

use crate::Diagnostics;
use crate::automata::limits::MAX_CONTEXT_LEN;
use crate::automata::look::Look;
use crate::automata::{self, Budget, Expr, Grammar, Rank, RuleId};
use crate::diagnostics::error;
use crate::spec::syntax::Pattern;
use crate::spec::{History, Modes, Rule, SetId, Spec, Ties};

/// What it costs to put a rule in one mode.
const STEPS_PER_MODE: usize = 4;

impl Grammar {
    /// Whether the rule was left out for an error. It then applies in no mode.
    pub(crate) fn is_dropped(&self, rule: RuleId) -> bool {
        self.rules.get(rule.index()).is_none_or(|rule| rule.modes.is_empty())
    }

    /// Makes a rule match nothing. The others keep their ids.
    pub fn drop_rule(&mut self, rule: RuleId) {
        if let Some(rule) = self.rules.get_mut(rule.index()) {
            *rule = dropped_rule();
        }
    }
}

fn dropped_rule() -> automata::Rule {
    automata::Rule { modes: Vec::new(), ..automata::Rule::plain(Expr::Union(Vec::new())) }
}

/// Lowers every definition and rule, one for one, and reports those that are wrong.
///
/// Beside the grammar it gives the pattern, with its groups, of each rule that may use them.
pub(crate) fn lower(
    spec: &Spec,
    (modes, history): (&Modes, &History),
    budget: &mut Budget,
    diagnostics: &mut Diagnostics,
) -> (Grammar, Vec<Option<Expr>>, SetNames) {
    let mut lowering = Lowering::new(spec, budget, diagnostics);
    let lower = |rule| match lower_rule(spec, rule, (modes, history), &mut lowering) {
        Ok(mut lowered) => {
            let grouped = spec.may_use_groups(rule).then(|| lowered.expr.clone());
            lowered.expr.ungroup();
            (lowered, grouped)
        }
        Err(failure) => {
            lowering.report(failure, &rule.pattern, &spec.describe(rule));
            (dropped_rule(), None)
        }
    };
    let (rules, grouped) = spec.rules.iter().map(lower).unzip();
    let universe = spec.options.universe;
    let grammar = Grammar { universe, mode_count: modes.names.len() * history.sets.len(), rules };
    let names = lowering.into_names(&grammar);
    (grammar, grouped, names)
}

fn lower_rule(
    spec: &Spec,
    rule: &Rule,
    (modes, history): (&Modes, &History),
    lowering: &mut Lowering,
) -> Result<automata::Rule, Failure> {
    let options = &rule.options;
    lowering.spend(1)?;
    let case = options.case.unwrap_or(spec.options.case);
    let Piece { expr, priority: by_length, .. } = lowering.pattern(&rule.pattern, case)?;
    refuse_empty_match(&expr, spec, rule)?;
    let (mode_count, sets) = (modes.names.len(), history.sets_of_rule(rule));
    let modes = modes.of_rule(rule).zip(sets).filter(|_| !rule.is_broken());
    lowering.spend(
        STEPS_PER_MODE * modes.as_ref().map_or(0, |(modes, sets)| modes.len() * sets.len()),
    )?;
    let modes = modes.map(|(modes, sets)| {
        let starts_after =
            |set: &SetId| modes.iter().map(|&mode| set.start(mode, mode_count)).collect::<Vec<_>>();
        sets.iter().flat_map(starts_after).collect()
    });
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

/// A rule that depends on the previous token may match nothing at the end, where it cannot do so for ever.
fn refuse_empty_match(expr: &Expr, spec: &Spec, rule: &Rule) -> syn::Result<()> {
    let options = &rule.options;
    let help = if !expr.is_nullable() {
        return Ok(());
    } else if !options.depends_on_previous() || options.parts.until.is_some() {
        "a token needs at least one character: use `+` for `*`, or make one part required"
    } else if expr.is_nullable_where(|look| look != Look::End) {
        r"only the end of the input can be an empty token: write it as `\z`, and let all else need a character"
    } else {
        return Ok(());
    };
    Err(error(&rule.pattern, format!("{} can match the empty string", spec.describe(rule)), help))
}

/// The expression of a context of `rule`, if it is short enough.
fn bounded(mut expr: Expr, pattern: &Pattern, spec: &Spec, rule: &Rule) -> Result<Expr, Failure> {
    expr.ungroup();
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
