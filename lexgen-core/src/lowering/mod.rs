//! Lowers the rules of a spec to a [`Grammar`], whose expressions are made of sets of characters.
//!
//! Literals, regexes and the token syntax of `lexer!` all become the one type [`Expr`]. On the way,
//! definitions are copied in, and letter case is folded: `"if"` with `ignore(ascii_case)` becomes
//! `[Ii][Ff]`. In a lexer of bytes, a character beyond ASCII becomes the bytes of its UTF-8.

mod ascii_case;
mod cost;
mod flags;
mod pattern;
mod priority;
mod references;
mod regex;
mod regex_literal;
mod repeated_bytes;
mod set_names;
mod units;

use std::cmp::Reverse;

use pattern::{Failure, Fragment, Lowering};
pub use regex::{lone_regex, parse_regex};
pub use set_names::SetNames;

use crate::Diagnostics;
use crate::automata::limits::MAX_CONTEXT_LEN;
use crate::automata::look::Look;
use crate::automata::{self, Budget, Expr, Grammar, Rank, RuleId};
use crate::diagnostics::error;
use crate::parts::{self, may_use_groups};
use crate::resolve::{History, Modes, ResolvedSpec, Rule};
use crate::spec::syntax::Pattern;
use crate::spec::{self, Case, ModeChange, Ties};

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

/// What lowering makes of a spec.
pub(crate) struct Lowered {
    /// A rule for each of the spec's, without its groups. A broken rule matches nothing.
    pub(crate) grammar: Grammar,
    /// For each sound rule that may have parts, what the next stage needs to find them.
    pub(crate) for_parts: Vec<Option<parts::Exprs>>,
    pub(crate) set_names: SetNames,
}

/// Lowers every definition and rule, and reports those that are wrong. It also gives each rule its priority.
pub(crate) fn lower(
    spec: &mut ResolvedSpec,
    modes: &Modes,
    history: &History,
    budget: &mut Budget,
    diagnostics: &mut Diagnostics,
) -> Lowered {
    let mut lowering = Lowering::new(spec, budget, diagnostics);
    let mut rules = Vec::new();
    let mut for_parts = Vec::new();
    for rule in &spec.rules {
        match lower_rule(rule, modes.names.len(), &mut lowering) {
            Ok((mut lowered, closer_context)) => {
                let exprs = || parts::Exprs { with_groups: lowered.expr.clone(), closer_context };
                for_parts.push(may_use_groups(spec, rule).then(exprs));
                lowered.expr.ungroup();
                rules.push(lowered);
            }
            Err(failure) => {
                let spec::Rule { pattern, origin, .. } = &rule.written;
                lowering.report(failure, pattern, &rule.describe(), origin);
                for_parts.push(None);
                rules.push(dropped_rule());
            }
        }
    }
    let mode_count = modes.names.len() * history.set_count();
    let grammar = Grammar { universe: spec.options.universe, mode_count, rules };
    let set_names = lowering.into_names(&grammar);
    for (index, rule) in spec.rules.iter_mut().enumerate() {
        if !grammar.is_dropped(RuleId::new(index)) {
            let lowered = &grammar.rules[index];
            rule.priority = lowered.rank.priority.0;
            rule.pops_on_empty =
                lowered.expr.is_nullable() && !is_empty_only_at_end(&lowered.expr, rule);
        }
    }
    Lowered { grammar, for_parts, set_names }
}

/// Returns the rule for the automata, and its `closer_followed_by`.
fn lower_rule(
    rule: &Rule,
    mode_count: usize,
    lowering: &mut Lowering,
) -> Result<(automata::Rule, Option<Expr>), Failure> {
    let spec::Rule { pattern, options, .. } = &rule.written;
    lowering.spend(1)?;
    let case = options.case.unwrap_or(lowering.spec.options.case);
    let Fragment { expr, priority: by_length, .. } = lowering.pattern(pattern, case)?;
    refuse_empty_match(&expr, rule)?;
    lowering.spend(STEPS_PER_MODE * rule.modes.len() * rule.after.len())?;
    let followed_by = lower_context(&options.followed_by, rule, case, lowering)?;
    let not_followed_by = lower_context(&options.not_followed_by, rule, case, lowering)?;
    let closer_context = lower_context(&options.closer_followed_by, rule, case, lowering)?;
    if rule.is_broken {
        return Err(Failure::Reported);
    }
    let mut starts = Vec::new();
    for set in &rule.after[..] {
        for &mode in &rule.modes[..] {
            starts.push(set.start(mode, mode_count));
        }
    }
    let priority = options.priority.unwrap_or(match lowering.spec.options.conventions.ties {
        Ties::ByOrder => 0,
        Ties::ByLength => by_length,
    });
    let rank = Rank { priority: Reverse(priority), is_pattern: pattern.literal().is_none() };
    Ok((automata::Rule { expr, followed_by, not_followed_by, rank, modes: starts }, closer_context))
}

/// An empty match would be found again and again, so only two sorts of rule may have one. A rule that depends
/// on the previous token may at the end of the input, where the lexer gives it one chance. A rule that pops
/// may anywhere, since the stack shrinks.
fn refuse_empty_match(expr: &Expr, rule: &Rule) -> syn::Result<()> {
    let spec::Rule { pattern, options, .. } = &rule.written;
    if !expr.is_nullable() {
        return Ok(());
    }
    let needs_character =
        "a token needs at least one character: use `+` for `*`, or make one part required";
    let pops = options.mode_change.as_ref().is_some_and(ModeChange::pops);
    let has_context = options.has_context() || !expr.is_nullable_where(|_| false);
    let help = match rule.mode_change {
        _ if options.until.is_some() => needs_character,
        _ if is_empty_only_at_end(expr, rule) => return Ok(()),
        _ if pops && options.extend.is_some() => needs_character,
        _ if pops && !has_context => {
            "a rule that pops may be empty only with a context: add `followed_by` or `not_followed_by`"
        }
        Some(ModeChange::PopTo(mode)) if rule.modes.contains(&mode) => {
            "in the mode that it pops to it would pop nothing: leave that mode out of the rule's modes"
        }
        _ if pops => return Ok(()),
        _ if options.depends_on_previous() => {
            r"only the end of the input can be an empty token: write it as `\z`, and let all else need a character"
        }
        _ => needs_character,
    };
    Err(error(pattern, format!("{} can match the empty string", rule.describe()), help))
}

/// Whether the rule depends on the previous token, and can be empty only by `\z`.
fn is_empty_only_at_end(expr: &Expr, rule: &Rule) -> bool {
    rule.written.options.depends_on_previous() && !expr.is_nullable_where(|look| look != Look::End)
}

/// Lowers a context of `rule`, such as its `followed_by`, which must have a bounded length.
fn lower_context(
    context: &Option<Pattern>,
    rule: &Rule,
    case: Case,
    lowering: &mut Lowering,
) -> Result<Option<Expr>, Failure> {
    let Some(pattern) = context else { return Ok(None) };
    let mut expr = lowering.pattern(pattern, case)?.expr;
    expr.ungroup();
    let length = match expr.max_len() {
        Some(len) if len <= MAX_CONTEXT_LEN => return Ok(Some(expr)),
        Some(len) => format!("can be {len} characters long"),
        None => "has no bound on its length".to_owned(),
    };
    let problem =
        format!("the context of {} {length}; the limit is {MAX_CONTEXT_LEN}", rule.describe());
    let help = "bound each repeat, as in `{0,8}`, or look at `lex.remainder()` in a callback";
    Err(error(pattern, problem, help).into())
}
