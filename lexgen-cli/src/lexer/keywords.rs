//! Finds the keywords of a lexer, and the states that it has only for their sake.

use std::collections::BTreeMap;

use lexgen_core::automata::{Expr, RuleId, Table, hopcroft};
use lexgen_core::textbook::union;

use super::automata::Automata;
use super::subject::Subject;

/// The rules for words of bounded length, all of which an unbounded rule would take in their absence.
pub struct Keywords<'s> {
    subject: &'s Subject,
    /// Each keyword, with that rule.
    covers: BTreeMap<RuleId, RuleId>,
}

impl<'s> Keywords<'s> {
    pub fn of(automata: &Automata<'s>) -> Self {
        let subject = automata.subject;
        let exprs = || subject.grammar.rules.iter().map(|rule| &rule.expr);
        let is_unbounded = Vec::from_iter(exprs().map(|expr| expr.max_len().is_none()));
        let mut is_keyword = Vec::from_iter(exprs().map(is_word));
        let mut covers = BTreeMap::new();
        for state in automata.dfa().live_states() {
            let mut cover = None;
            for &rule in automata.matching(state).iter().rev() {
                match cover {
                    _ if is_unbounded[rule.index()] => cover = Some(rule),
                    Some(cover) => _ = covers.entry(rule).or_insert(cover),
                    None => is_keyword[rule.index()] = false,
                }
            }
        }
        covers.retain(|rule, _| is_keyword[rule.index()]);
        Self { subject, covers }
    }

    /// The rule that would take this keyword, if it is one.
    pub fn cover(&self, rule: RuleId) -> Option<RuleId> {
        self.covers.get(&rule).copied()
    }

    /// The block of each state. Those that share one would be one state without the keywords.
    pub fn blocks(&self, table: &Table) -> Vec<usize> {
        // Each mode may have a rule of its own for the same variant.
        let mut first_of_name = BTreeMap::new();
        let names = self.subject.rules.iter().enumerate();
        let first = names.map(|(id, rule)| *first_of_name.entry(&rule.name).or_insert(id));
        let first: Vec<RuleId> = first.map(RuleId::new).collect();
        let rename = |rule| first[self.cover(rule).unwrap_or(rule).index()];
        hopcroft::partition(&union::renamed(table, rename), &mut |_| {})
    }
}

fn is_word(expr: &Expr) -> bool {
    let mut has_letter = false;
    expr.visit(&mut |part| {
        let Expr::Set(set) = part else { return };
        has_letter |= set.example().and_then(char::from_u32).is_some_and(char::is_alphabetic);
    });
    has_letter && expr.max_len().is_some()
}
