//! What is inspected: the rules of a spec, some of them, or one regex.

use lexgen_core::Compilation;
use lexgen_core::automata::limits::DEFAULT_MAX_STATES;
use lexgen_core::automata::{Budget, Expr, Grammar, Mdd, ModeId, RuleId, Stages, Universe};
use lexgen_core::plan::unfinished::Unfinished;
use lexgen_core::spec::{self, ModeAction, Target};

use crate::escape::visible;
use crate::status::Failure;

/// A grammar, with the names and the actions that its automata do not know.
pub struct Subject {
    pub title: String,
    pub grammar: Grammar,
    /// Indexed by [`RuleId`].
    pub rules: Vec<Rule>,
    /// Indexed by [`ModeId`].
    pub modes: Vec<String>,
    pub eof: Option<String>,
    pub fallback: Option<String>,
    pub max_mode_depth: usize,
    /// Whether an error takes in a character whose first byte could have been read, as in logos.
    pub errors_end_by_bytes: bool,
    max_states: usize,
}

#[derive(Default)]
pub struct Rule {
    /// Its variant, `skip` or `reject`.
    pub name: String,
    /// Its pattern, on one short line.
    pub pattern: String,
    pub is_skip: bool,
    pub is_trivia: bool,
    /// The message of a `reject` rule. It is never freed, since a `lexgen::Error` holds a static one.
    pub rejection: Option<&'static str>,
    /// What messages call its variant, if the spec says.
    pub shown_as: Option<String>,
    pub action: Option<Action>,
    pub written: Option<spec::Rule>,
}

/// A change of mode.
#[derive(Clone, Copy)]
pub enum Action {
    Push(ModeId),
    Pop,
    Switch(ModeId),
}

impl Subject {
    /// Takes a compiled lexer apart.
    pub fn of_lexer(
        Compilation { mut spec, modes, grammar, stages, .. }: Compilation,
    ) -> (Self, Stages) {
        let written = std::mem::take(&mut spec.rules);
        let describe = |rule: spec::Rule| Rule {
            name: spec.rule_name(&rule),
            pattern: rule.pattern.abridged(),
            is_skip: rule.target == Target::Skip,
            is_trivia: spec.variant_of(&rule).is_some_and(|variant| variant.is_trivia),
            rejection: match &rule.target {
                Target::Reject(message) => Some(message.clone().leak()),
                Target::Skip | Target::Variant(_) => None,
            },
            shown_as: spec.variant_of(&rule).and_then(|variant| variant.shown_as.clone()),
            action: rule.options.action.as_ref().and_then(|action| match action {
                ModeAction::Push(mode) => modes.id(mode).map(Action::Push),
                ModeAction::Pop => Some(Action::Pop),
                ModeAction::Switch(mode) => modes.id(mode).map(Action::Switch),
            }),
            written: Some(rule),
        };
        let name_of = |variant: &spec::Variant| variant.name.to_string();
        let subject = Self {
            title: spec.item.as_ref().map_or("lexer".to_owned(), |item| item.name.to_string()),
            rules: written.into_iter().take(grammar.rules.len()).map(describe).collect(),
            grammar,
            modes: modes.names.iter().map(ToString::to_string).collect(),
            eof: spec.variants.iter().find(|variant| variant.is_eof).map(name_of),
            fallback: spec.variants.iter().find(|variant| variant.is_fallback).map(name_of),
            max_mode_depth: spec.options.max_mode_depth,
            errors_end_by_bytes: spec.follows_logos(),
            max_states: spec.options.max_states,
        };
        (subject, stages)
    }

    pub fn of_regex(regex: &str, expr: Expr) -> Self {
        let (name, pattern) = ("Match".to_owned(), visible(regex).into_owned());
        Self {
            title: pattern.clone(),
            grammar: Grammar::plain(Universe::Unicode, [expr]),
            rules: vec![Rule { name, pattern, ..Rule::default() }],
            modes: vec!["Initial".to_owned()],
            eof: None,
            fallback: None,
            max_mode_depth: 0,
            errors_end_by_bytes: false,
            max_states: DEFAULT_MAX_STATES,
        }
    }

    /// Keeps only the rules with these names.
    pub fn narrow(&mut self, names: &[String]) -> Result<(), Failure> {
        let is_unknown = |name: &&String| self.rules.iter().all(|rule| rule.name != **name);
        if let Some(unknown) = names.iter().find(is_unknown) {
            let mut known: Vec<&str> = self.rules.iter().map(|rule| &*rule.name).collect();
            known.dedup();
            let (title, known) = (&self.title, known.join(", "));
            return Err(Failure::new(format!("{title} has no rule `{unknown}`; it has {known}")));
        }
        let all = self.rules.drain(..).zip(self.grammar.rules.drain(..));
        (self.rules, self.grammar.rules) = all.filter(|(it, _)| names.contains(&it.name)).unzip();
        Ok(())
    }

    pub fn budget(&self) -> Budget {
        Budget::new(self.max_states)
    }

    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    /// The errors that name the token which they broke off.
    pub fn unfinished(&self, mdd: &Mdd) -> Unfinished {
        let names: Vec<_> = self.rules.iter().map(|rule| rule.shown_as.as_deref()).collect();
        Unfinished::new(&mdd.table, &names)
    }

    pub fn has_modes(&self) -> bool {
        self.modes.len() > 1
    }

    /// Whether a match of the rule can depend on its neighbours.
    pub fn has_context(&self, id: RuleId) -> bool {
        let rule = &self.grammar.rules[id.index()];
        rule.exprs().count() > 1 || rule.expr.has_looks()
    }

    /// A rule, for use in a sentence.
    pub fn describe(&self, id: RuleId) -> String {
        format!("`{}` ({})", self.rule(id).name, self.rule(id).pattern)
    }

    /// Why one rule wins when another matches the same text, as a relative clause.
    pub fn reason(&self, winner: RuleId, loser: RuleId) -> &'static str {
        let both = self.rule(winner).written.as_ref().zip(self.rule(loser).written.as_ref());
        both.map_or("", |(winner, loser)| winner.reason_for_beating(loser))
    }

    /// What the compiled lexer does that needs Rust, and so is left out here.
    pub fn caveat(&self) -> Option<String> {
        let runs_code = |rule: &&Rule| {
            let options = rule.written.as_ref().map(|rule| &rule.options);
            options.is_some_and(|options| options.callback.is_some() || options.extend.is_some())
        };
        let mut names: Vec<&str> = self.rules.iter().filter(runs_code).map(|r| &*r.name).collect();
        names.dedup();
        let general = "callbacks are not run, nor is `extend`, and payloads are not parsed";
        let is_spec = self.rules.iter().any(|rule| rule.written.is_some());
        is_spec.then(|| match names[..] {
            [] => general.to_owned(),
            _ => format!("{general}; the compiled lexer may differ on {}", names.join(", ")),
        })
    }

    /// What a rule has beside its pattern, as it would be written.
    pub fn options(&self, id: RuleId) -> Vec<String> {
        let Some(spec::Rule { options, .. }) = &self.rule(id).written else { return Vec::new() };
        let mode_name = |mode: &ModeId| self.modes[mode.index()].as_str();
        let modes: Vec<&str> = self.grammar.rules[id.index()].modes.iter().map(mode_name).collect();
        let context = |name, pattern: &Option<spec::syntax::Pattern>| {
            pattern.as_ref().map(|pattern| format!("{name} = {}", pattern.abridged()))
        };
        let written = [
            options.priority.filter(|&it| it != 0).map(|priority| format!("priority = {priority}")),
            context("followed_by", &options.followed_by),
            context("not_followed_by", &options.not_followed_by),
            self.has_modes().then(|| format!("mode({})", modes.join(", "))),
            self.rule(id).is_trivia.then(|| "trivia".to_owned()),
            self.rule(id).rejection.map(|message| format!("{message:?}")),
            self.rule(id).action.map(|action| self.describe_action(action)),
        ];
        written.into_iter().flatten().collect()
    }

    pub fn describe_action(&self, action: Action) -> String {
        match action {
            Action::Push(mode) => format!("push = {}", self.modes[mode.index()]),
            Action::Pop => "pop".to_owned(),
            Action::Switch(mode) => format!("switch = {}", self.modes[mode.index()]),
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
