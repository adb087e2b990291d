//! Numbers the rules so that one comparison tells the lexer what to do after a match.
//!
//! 0 means no match. Then come the plain tokens, those that also change the mode, the skips, trivia,
//! the rules that run code, and the probes.

use crate::automata::{RuleId, Verdict};
use crate::resolve::{LayoutEffect, Rule};
use crate::spec::{ModeChange, Target};

/// What happens after a rule's match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It yields a variant with no payload.
    Plain,
    /// It yields a variant with no payload, and changes the mode.
    ChangesMode,
    /// It is skipped.
    Skip,
    /// It is skipped, unless the lexer keeps trivia. Then it runs code as an `Action` does.
    Trivia,
    /// It runs code of its own, as for a payload, a callback or the end of a line.
    Action,
}

impl Role {
    /// The cheapest role that does all that a rule asks for.
    pub fn of(rule: &Rule) -> Self {
        let pops_many = matches!(rule.mode_change, Some(ModeChange::PopTo(_)));
        // A skip takes no step of its own in which its mark could be noted.
        let marks_skip = rule.mark.is_some() && rule.is_skipped();
        let has_own_step = pops_many || marks_skip || rule.pops_on_empty;
        if has_own_step || rule.callback.is_some() || rule.is_lengthened() {
            return Self::Action;
        }
        let role = match rule.effect() {
            None if rule.target == Target::Skip => Self::Skip,
            None | Some(LayoutEffect::Newline | LayoutEffect::Marker) => Self::Action,
            Some(LayoutEffect::Trivia) => Self::Trivia,
            Some(_) if rule.has_fields => Self::Action,
            Some(LayoutEffect::Open | LayoutEffect::Close | LayoutEffect::Other) => Self::Plain,
        };
        match role {
            _ if rule.mode_change.is_none() => role,
            Self::Plain if !rule.is_broken => Self::ChangesMode,
            _ => Self::Action,
        }
    }
}

/// The number of each rule in the tables.
pub struct Numbering {
    /// The rule of each number, from 1.
    pub rules: Vec<RuleId>,
    /// The highest number of a [`Role::Plain`] rule, or 0.
    pub last_plain: usize,
    /// The highest number of a [`Role::Plain`] or [`Role::ChangesMode`] rule, or 0.
    pub last_fieldless: usize,
    /// The highest number of a rule with one of those two roles or [`Role::Skip`], or 0.
    pub last_skip: usize,
    /// The highest number of a rule that is not a [`Role::Action`], or 0.
    pub last_trivia: usize,
    numbers: Vec<usize>,
}

impl Numbering {
    pub(super) fn new(roles: &[Role]) -> Self {
        let mut rules = Vec::new();
        let mut numbers = vec![0; roles.len()];
        // Gives the next numbers to the rules of one role, and returns the last number so far.
        let mut number_all = |role| {
            for index in 0..roles.len() {
                if roles[index] == role {
                    rules.push(RuleId::new(index));
                    numbers[index] = rules.len();
                }
            }
            rules.len()
        };
        let last_plain = number_all(Role::Plain);
        let last_fieldless = number_all(Role::ChangesMode);
        let last_skip = number_all(Role::Skip);
        let last_trivia = number_all(Role::Trivia);
        let last_rule = number_all(Role::Action);
        debug_assert_eq!(last_rule, roles.len(), "every role has been numbered");
        Self { rules, last_plain, last_fieldless, last_skip, last_trivia, numbers }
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
