//! What the commands inspect: the rules of a spec, some of those rules, or one regex.

use std::collections::BTreeSet;

use lexgen_core::Compilation;
use lexgen_core::automata::limits::DEFAULT_MAX_STATES;
use lexgen_core::automata::{Budget, Grammar, Mdd, ModeId, RuleId, Stages, Universe};
use lexgen_core::lowering::SetNames;
use lexgen_core::plan::unfinished::Unfinished;
use lexgen_core::resolve::{Advantage, Rule, Trace};
use lexgen_core::spec::{
    Duty, ModeChange, Placement, Previous, RuleOption, Target, Variant, Warning,
};
use syn::spanned::Spanned;

use crate::escape::visible;
use crate::status::Failure;

/// A grammar, with what its automata do not know: the names, and what each rule does after its match.
pub struct Subject {
    pub title: String,
    pub grammar: Grammar,
    pub set_names: SetNames,
    /// Indexed by [`RuleId`].
    pub rules: Vec<Rule>,
    pub modes: Vec<String>,
    /// Indexed by [`ModeId`]: the modes, and with `after` those again for each set of previous tokens.
    pub starts: Vec<String>,
    pub has_history: bool,
    /// The variants that `layout` makes by itself, each with its name and its trace.
    pub markers: Vec<(Duty, String, Trace)>,
    /// The variants of the token type. A regex has none.
    pub variants: Vec<Variant>,
    pub eof: Option<String>,
    pub fallback: Option<String>,
    pub max_mode_depth: usize,
    /// Whether an error takes in the next character if some token could go on with its first byte.
    pub errors_end_by_bytes: bool,
    is_regex: bool,
    max_states: usize,
}

impl Subject {
    /// Takes a compiled lexer apart.
    pub fn of_lexer(lexer: Compilation) -> (Self, Stages) {
        let Compilation { mut spec, modes, history, grammar, set_names, stages, .. } = lexer;
        // If the spec has passed its limits, the grammar has no rules left.
        spec.rules.truncate(grammar.rules.len());
        let name_of = |variant: &Variant| variant.name.to_string();
        let mut markers = Vec::new();
        for &(variant, duty) in &history.markers {
            markers.push((duty, name_of(&spec.variants[variant.index()]), history.trace(variant)));
        }
        let subject = Self {
            title: spec.item.as_ref().map_or("lexer".to_owned(), |item| item.name.to_string()),
            grammar,
            set_names,
            modes: modes.names.iter().map(ToString::to_string).collect(),
            starts: history.start_names(&modes),
            has_history: history.is_used(),
            markers,
            eof: spec.variants.iter().find(|variant| variant.is_eof).map(name_of),
            fallback: spec.variants.iter().find(|variant| variant.is_fallback).map(name_of),
            max_mode_depth: spec.options.max_mode_depth,
            errors_end_by_bytes: spec.options.conventions.errors_end_by_bytes,
            is_regex: false,
            max_states: spec.options.max_states,
            variants: spec.variants,
            rules: spec.rules,
        };
        (subject, stages)
    }

    pub fn of_regex(regex: &str, (grammar, set_names): (Grammar, SetNames)) -> Self {
        let pattern = visible(regex).into_owned();
        Self {
            title: pattern.clone(),
            grammar,
            set_names,
            rules: vec![Rule::of_lone_regex(pattern)],
            modes: vec!["Initial".to_owned()],
            starts: vec!["Initial".to_owned()],
            has_history: false,
            markers: Vec::new(),
            variants: Vec::new(),
            eof: None,
            fallback: None,
            max_mode_depth: 0,
            errors_end_by_bytes: false,
            is_regex: true,
            max_states: DEFAULT_MAX_STATES,
        }
    }

    /// Keeps only the rules with these names.
    pub fn narrow(&mut self, names: &[String]) -> Result<(), Failure> {
        let is_unknown = |name: &&String| self.rules.iter().all(|rule| rule.name != **name);
        if let Some(unknown) = names.iter().find(is_unknown) {
            let mut known: Vec<&str> = self.rules.iter().map(|rule| &*rule.name).collect();
            known.dedup();
            let title = &self.title;
            let known = known.join(", ");
            return Err(Failure::new(format!("{title} has no rule `{unknown}`; it has {known}")));
        }
        let mut is_kept = self.rules.iter().map(|rule| names.contains(&rule.name));
        self.grammar.rules.retain(|_| is_kept.next() == Some(true));
        self.rules.retain(|rule| names.contains(&rule.name));
        Ok(())
    }

    /// The mode of this name, if a rule applies in it.
    pub fn mode(&self, name: &str) -> Result<ModeId, Failure> {
        let starts = self.grammar.rules.iter().flat_map(|rule| &rule.modes);
        let modes = BTreeSet::from_iter(starts.map(|&start| self.mode_of(start)));
        modes.iter().copied().find(|&mode| self.mode_name(mode) == name).ok_or_else(|| {
            let known = Vec::from_iter(modes.iter().map(|&mode| self.mode_name(mode))).join(", ");
            Failure::new(format!(
                "these rules have no mode `{}`; they are in {known}",
                visible(name)
            ))
        })
    }

    /// The variant that has this duty in the layout, and its trace.
    pub fn marker(&self, duty: Duty) -> Option<(&str, Trace)> {
        let (_, name, trace) = self.markers.iter().find(|(known, ..)| *known == duty)?;
        Some((name, *trace))
    }

    pub fn budget(&self) -> Budget {
        Budget::new(self.max_states)
    }

    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    /// The messages for errors that break off a token whose variant has a `name`.
    pub fn unfinished(&self, mdd: &Mdd) -> Unfinished {
        Unfinished::new(&mdd.table, &Rule::shown_names(&self.rules))
    }

    pub fn is_regex(&self) -> bool {
        self.is_regex
    }

    /// The file and the line on which a rule starts. `file` is the one that has the spec.
    pub fn place_of(&self, id: RuleId, file: &str) -> String {
        let rule = &self.rule(id).written;
        rule.origin
            .place()
            .unwrap_or_else(|| format!("{file}:{}", rule.pattern.span().start().line))
    }

    /// Whether it matters where a token starts: in which mode, or after which token.
    pub fn has_starts(&self) -> bool {
        self.starts.len() > 1
    }

    /// The mode that a start belongs to.
    pub fn mode_of(&self, start: ModeId) -> ModeId {
        ModeId::new(start.index() % self.modes.len())
    }

    pub fn mode_name(&self, start: ModeId) -> &str {
        &self.modes[self.mode_of(start).index()]
    }

    /// Whether a match of the rule can depend on its neighbours.
    pub fn has_context(&self, id: RuleId) -> bool {
        let rule = &self.grammar.rules[id.index()];
        rule.exprs().count() > 1 || rule.expr.has_looks()
    }

    /// Whether the rule has this warning in its `allow`.
    pub fn allows(&self, id: RuleId, warning: Warning) -> bool {
        self.rule(id).written.options.allowed.contains(&warning)
    }

    /// A rule, for use in a sentence.
    pub fn describe(&self, id: RuleId) -> String {
        format!("`{}` ({})", self.rule(id).name, self.rule(id).pattern)
    }

    /// Why one rule wins when another matches the same text.
    pub fn advantage(&self, winner: RuleId, loser: RuleId) -> Advantage {
        self.rule(winner).advantage_over(self.rule(loser))
    }

    /// A warning of what the compiled lexer does with Rust code, which the command leaves out.
    pub fn caveat(&self) -> Option<String> {
        let runs_code = |rule: &&Rule| rule.callback.is_some() || rule.extend.is_some();
        let mut names: Vec<&str> = self.rules.iter().filter(runs_code).map(|r| &*r.name).collect();
        names.dedup();
        let general = "callbacks are not run, nor is `extend`, and payloads are not parsed";
        (!self.is_regex()).then(|| match names[..] {
            [] => general.to_owned(),
            _ => format!("{general}; the compiled lexer may differ on {}", names.join(", ")),
        })
    }

    /// The options that bear on a rule's tokens, as they would be written.
    pub fn options(&self, id: RuleId) -> Vec<String> {
        let rule = self.rule(id);
        let mut shown = Vec::new();
        for name in RuleOption::NAMES {
            let option = RuleOption::named(name).expect("it is one of the names");
            shown.extend(self.option(rule, option, name));
        }
        if rule.is_trivia() {
            shown.push("trivia".to_owned());
        }
        if let Target::Reject(message) = &rule.target {
            shown.push(format!("{message:?}"));
        }
        shown.extend(rule.mode_change.map(|change| self.describe_change(change)));
        shown
    }

    fn option(&self, rule: &Rule, option: RuleOption, name: &str) -> Option<String> {
        use RuleOption as Of;
        let written = &rule.written.options;
        let list = |members: &[Previous]| {
            let names = Vec::from_iter(members.iter().map(|member| member.token().to_string()));
            format!("[{}]", names.join(", "))
        };
        let value = match option {
            Of::Priority if rule.priority != 0 => rule.priority.to_string(),
            Of::FollowedBy => written.followed_by.as_ref()?.abridged(),
            Of::NotFollowedBy => written.not_followed_by.as_ref()?.abridged(),
            Of::After => list(written.after.as_ref()?),
            Of::NotAfter => list(written.not_after.as_ref()?),
            Of::Mark => written.mark.as_ref()?.to_string(),
            Of::Until => written.until.as_ref()?.to_string(),
            Of::Nested => return written.nested.is_some().then(|| name.to_owned()),
            Of::OwnLine => match written.placement {
                Placement::Anywhere => return None,
                Placement::OwnLine => return Some(name.to_owned()),
                Placement::Indented => "indented".to_owned(),
            },
            Of::Exclusive => return written.is_exclusive.then(|| name.to_owned()),
            Of::OrEnd => return written.or_end.then(|| name.to_owned()),
            Of::Escape => written.escape.as_ref()?.to_string(),
            Of::CloserFollowedBy => written.closer_followed_by.as_ref()?.abridged(),
            Of::Mode if self.modes.len() > 1 => {
                let modes = Vec::from_iter(rule.modes.iter().map(|&mode| self.mode_name(mode)));
                return Some(format!("mode({})", modes.join(", ")));
            }
            // A change of mode is shown last.
            Of::Push | Of::Pop | Of::PopTo | Of::Switch => return None,
            // The command makes no payloads and runs no Rust.
            Of::Capture | Of::Radix | Of::Separator | Of::Unescape | Of::Callback | Of::Extend => {
                return None;
            }
            Of::Priority | Of::Mode | Of::Ignore => return None,
            Of::Allow | Of::AllowGreedy => return None,
        };
        Some(format!("{name} = {value}"))
    }

    pub fn describe_change(&self, change: ModeChange<ModeId>) -> String {
        match change {
            ModeChange::Push(mode) => format!("push = {}", self.modes[mode.index()]),
            ModeChange::Pop => "pop".to_owned(),
            ModeChange::PopTo(mode) => format!("pop_to = {}", self.modes[mode.index()]),
            ModeChange::Switch(mode) => format!("switch = {}", self.modes[mode.index()]),
        }
    }

    /// What the lexer reads, as a noun.
    pub fn unit_name(&self) -> &'static str {
        match self.grammar.universe {
            Universe::Unicode => "character",
            Universe::Bytes => "byte",
        }
    }
}
