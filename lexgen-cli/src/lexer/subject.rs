//! What is inspected: the rules of a spec, some of them, or one regex.

use std::collections::BTreeSet;

use lexgen::__private::{LayoutEffect, Marker, Trace};
use lexgen_core::Compilation;
use lexgen_core::automata::limits::DEFAULT_MAX_STATES;
use lexgen_core::automata::{Budget, Grammar, Mdd, ModeId, RuleId, Stages, Universe};
use lexgen_core::lowering::SetNames;
use lexgen_core::parts::Parts;
use lexgen_core::plan::unfinished::Unfinished;
use lexgen_core::spec::{self, Advantage, Duty, ModeAction, Target, VariantId};
use syn::spanned::Spanned;

use crate::escape::visible;
use crate::status::Failure;

/// A grammar, with the names and the actions that its automata do not know.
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
    /// The variants that `layout` makes by itself. There are none without it.
    pub markers: Vec<(Marker, String, Trace)>,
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
    /// What its token leaves in the lexer's history.
    pub trace: Option<Trace>,
    pub leaves_line_blank: bool,
    pub parts: Option<Parts>,
    /// The name of its variant's first field.
    pub field: Option<String>,
    pub written: Option<spec::Rule>,
}

/// A change of mode.
#[derive(Clone, Copy)]
pub enum Action {
    Push(ModeId),
    Pop,
    Switch(ModeId),
}

fn part_of(duty: Option<Duty>) -> LayoutEffect {
    match duty {
        Some(Duty::Newline) => LayoutEffect::Newline,
        Some(Duty::Indent | Duty::Dedent) => LayoutEffect::Marker,
        Some(Duty::Open) => LayoutEffect::Open,
        Some(Duty::Close) => LayoutEffect::Close,
        Some(Duty::Ignored) | None => LayoutEffect::Other,
    }
}

fn marker_of(duty: Duty) -> Option<Marker> {
    match duty {
        Duty::Newline => Some(Marker::Newline),
        Duty::Indent => Some(Marker::Indent),
        Duty::Dedent => Some(Marker::Dedent),
        Duty::Ignored => Some(Marker::Ignored),
        Duty::Open | Duty::Close => None,
    }
}

impl Subject {
    /// Takes a compiled lexer apart.
    pub fn of_lexer(
        Compilation { mut spec, modes, history, parts, grammar, set_names, stages, .. }: Compilation,
    ) -> (Self, Stages) {
        let written = std::mem::take(&mut spec.rules);
        let trace = |id: VariantId| {
            let offset = history.set_of[id.index()].start(ModeId::new(0), modes.names.len());
            let is_trivia = spec.variants[id.index()].is_trivia;
            Trace(
                offset.index() as u16,
                if is_trivia { LayoutEffect::Trivia } else { part_of(history.duty(id)) },
            )
        };
        let marker = |id: VariantId| {
            let name = spec.variants[id.index()].name.to_string();
            Some((marker_of(history.duty(id)?)?, name, trace(id)))
        };
        let describe = |(rule, parts): (spec::Rule, _)| Rule {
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
            trace: if let Target::Variant(id) = rule.target { Some(trace(id)) } else { None },
            leaves_line_blank: history.leaves_line_blank(&spec, &rule),
            parts,
            field: spec
                .variant_of(&rule)
                .and_then(|it| Some(it.field()?.ident.as_ref()?.to_string())),
            written: Some(rule),
        };
        let name_of = |variant: &spec::Variant| variant.name.to_string();
        let subject = Self {
            title: spec.item.as_ref().map_or("lexer".to_owned(), |item| item.name.to_string()),
            rules: written.into_iter().zip(parts).take(grammar.rules.len()).map(describe).collect(),
            grammar,
            set_names,
            modes: modes.names.iter().map(ToString::to_string).collect(),
            starts: history.start_names(&spec, &modes),
            has_history: history.is_used,
            markers: (0..spec.variants.len()).map(VariantId::new).filter_map(marker).collect(),
            eof: spec.variants.iter().find(|variant| variant.is_eof).map(name_of),
            fallback: spec.variants.iter().find(|variant| variant.is_fallback).map(name_of),
            max_mode_depth: spec.options.max_mode_depth,
            errors_end_by_bytes: spec.follows_logos(),
            max_states: spec.options.max_states,
        };
        (subject, stages)
    }

    pub fn of_regex(regex: &str, (grammar, set_names): (Grammar, SetNames)) -> Self {
        let (name, pattern) = ("Match".to_owned(), visible(regex).into_owned());
        Self {
            title: pattern.clone(),
            grammar,
            set_names,
            rules: vec![Rule { name, pattern, ..Rule::default() }],
            modes: vec!["Initial".to_owned()],
            starts: vec!["Initial".to_owned()],
            has_history: false,
            markers: Vec::new(),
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

    /// The variant that `layout` names for a marker, and its trace.
    pub fn marker(&self, marker: Marker) -> Option<(&str, Trace)> {
        self.markers.iter().find(|it| it.0 == marker).map(|(_, name, trace)| (&**name, *trace))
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

    pub fn is_regex(&self) -> bool {
        self.rules.iter().any(|rule| rule.written.is_none())
    }

    /// The line of its file on which a rule's pattern starts.
    pub fn line_of(&self, id: RuleId) -> usize {
        self.rule(id).written.as_ref().map_or(1, |rule| rule.pattern.span().start().line)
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

    /// A rule, for use in a sentence.
    pub fn describe(&self, id: RuleId) -> String {
        format!("`{}` ({})", self.rule(id).name, self.rule(id).pattern)
    }

    /// Two rules as they are written. A regex has only one rule, and so no such pair.
    pub fn written_pair(&self, [a, b]: [RuleId; 2]) -> Option<(&spec::Rule, &spec::Rule)> {
        self.rule(a).written.as_ref().zip(self.rule(b).written.as_ref())
    }

    /// Why one rule wins when another matches the same text.
    pub fn advantage(&self, winner: RuleId, loser: RuleId) -> Advantage {
        self.written_pair([winner, loser]).map_or(Advantage::Order, |(a, b)| a.advantage_over(b))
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
        (!self.is_regex()).then(|| match names[..] {
            [] => general.to_owned(),
            _ => format!("{general}; the compiled lexer may differ on {}", names.join(", ")),
        })
    }

    /// What a rule has beside its pattern, as it would be written.
    pub fn options(&self, id: RuleId) -> Vec<String> {
        let Some(spec::Rule { options, .. }) = &self.rule(id).written else { return Vec::new() };
        let starts = &self.grammar.rules[id.index()].modes;
        let set_of = |start: &ModeId| start.index() / self.modes.len();
        let in_first_set = starts.iter().take_while(|start| set_of(start) == set_of(&starts[0]));
        let modes: Vec<&str> = in_first_set.map(|&start| self.mode_name(start)).collect();
        let list = |name, variants: &Option<Vec<_>>| {
            let names = Vec::from_iter(variants.as_ref()?.iter().map(ToString::to_string));
            Some(format!("{name} = [{}]", names.join(", ")))
        };
        let context = |name, pattern: &Option<spec::syntax::Pattern>| {
            pattern.as_ref().map(|pattern| format!("{name} = {}", pattern.abridged()))
        };
        let written = [
            options.priority.filter(|&it| it != 0).map(|priority| format!("priority = {priority}")),
            context("followed_by", &options.followed_by),
            context("not_followed_by", &options.not_followed_by),
            list("after", &options.after),
            list("not_after", &options.not_after),
            options.parts.until.as_ref().map(|closer| format!("until = {closer}")),
            options.parts.nested.as_ref().map(|_| "nested".to_owned()),
            (self.modes.len() > 1).then(|| format!("mode({})", modes.join(", "))),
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
