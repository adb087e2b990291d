//! Numbers the rules so that one comparison tells the lexer what to do after a match.
//!
//! 0 means no match. Then come the plain tokens, those that also change the mode, the skips, trivia,
//! the rules that run code, and the probes.

use crate::automata::{RuleId, Verdict};
use crate::spec::{Duty, History, Rule, RuleOptions, Spec, Target};

/// What happens after a rule's match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It yields a variant with no payload.
    Plain,
    /// It does so too, and changes the mode.
    ChangesMode,
    /// It is skipped.
    Skip,
    /// It is skipped, or if the lexer keeps trivia it is an action.
    Trivia,
    /// It runs code of its own, as for a payload, a callback or the end of a line.
    Action,
}

impl Role {
    /// What the generated code does after each rule's match.
    pub fn of_rules(spec: &Spec, history: &History) -> Vec<Self> {
        let role = |rule: &Rule| {
            let RuleOptions { callback, extend, action, parts, .. } = &rule.options;
            if callback.is_some() || extend.is_some() || parts.until.is_some() {
                return Self::Action;
            }
            let without_change = match rule.target {
                Target::Skip => Self::Skip,
                Target::Reject(_) => Self::Action,
                Target::Variant(id) => match &spec.variants[id.index()] {
                    variant if variant.is_trivia => Self::Trivia,
                    _ if history.duty(id).is_some_and(Duty::is_marker) => Self::Action,
                    variant if variant.fields.is_empty() => Self::Plain,
                    _ => Self::Action,
                },
            };
            match without_change {
                role if action.is_none() => role,
                Self::Plain if !rule.is_broken() => Self::ChangesMode,
                _ => Self::Action,
            }
        };
        spec.rules.iter().map(role).collect()
    }
}

/// The number of each rule in the tables.
pub struct Numbering {
    /// The rule of each number, from 1.
    pub rules: Vec<RuleId>,
    /// The highest number of a [`Role::Plain`] rule, or 0.
    pub last_plain: usize,
    /// The highest number of a rule that is that or a [`Role::ChangesMode`], or 0.
    pub last_fieldless: usize,
    /// The highest number of a rule that is one of those or a [`Role::Skip`], or 0.
    pub last_skip: usize,
    /// The highest number of a rule that is not a [`Role::Action`], or 0.
    pub last_trivia: usize,
    numbers: Vec<usize>,
}

impl Numbering {
    pub(super) fn new(roles: &[Role]) -> Self {
        let mut rules: Vec<RuleId> = (0..roles.len()).map(RuleId::new).collect();
        rules.sort_by_key(|rule| roles[rule.index()]);
        let mut numbers = vec![0; roles.len()];
        for (place, rule) in rules.iter().enumerate() {
            numbers[rule.index()] = place + 1;
        }
        let count_up_to = |last| roles.iter().filter(|&&role| role <= last).count();
        Self {
            rules,
            last_plain: count_up_to(Role::Plain),
            last_fieldless: count_up_to(Role::ChangesMode),
            last_skip: count_up_to(Role::Skip),
            last_trivia: count_up_to(Role::Trivia),
            numbers,
        }
    }

    /// The number of a rule.
    pub fn of(&self, rule: RuleId) -> usize {
        self.numbers[rule.index()]
    }

    /// The role of a rule.
    pub fn role(&self, rule: RuleId) -> Role {
        match self.of(rule) {
            number if number <= self.last_plain => Role::Plain,
            number if number <= self.last_fieldless => Role::ChangesMode,
            number if number <= self.last_skip => Role::Skip,
            number if number <= self.last_trivia => Role::Trivia,
            _ => Role::Action,
        }
    }

    /// The number of a verdict.
    pub fn encode(&self, verdict: Verdict) -> usize {
        match verdict {
            Verdict::Reject => 0,
            Verdict::Accept(rule) => self.of(rule),
            Verdict::Ask(probe) => self.rules.len() + 1 + probe.index(),
        }
    }
}
