//! Finds the keywords of a lexer, so that a diagram can fold their states away.
//!
//! A keyword is a rule of bounded length, with a letter in it, whose every match is also a match of a weaker
//! rule of unbounded length. That weaker rule *covers* the keyword. With the rules `If = "if"` and
//! `Name = [a-z]+`, `Name` covers `If`. Without `If`, the states after `i` and after `if` are the same as the
//! state after any other name.

use std::collections::BTreeMap;

use lexgen_core::automata::{Expr, Mdd, RuleId, StateId, determinize, hopcroft};

use super::automata::Automata;

/// The keywords of one lexer.
pub struct Keywords<'s> {
    automata: &'s Automata<'s>,
    /// For each keyword, the weakest rule that covers it.
    covers: BTreeMap<RuleId, RuleId>,
}

impl<'s> Keywords<'s> {
    pub fn of(automata: &'s Automata<'s>) -> Self {
        let subject = automata.subject;
        let exprs = || subject.grammar.rules.iter().map(|rule| &rule.expr);
        let is_unbounded = Vec::from_iter(exprs().map(|expr| expr.max_len().is_none()));
        let mut is_keyword = Vec::from_iter(exprs().map(is_word));
        let mut covers = BTreeMap::new();
        for state in automata.dfa().live_states() {
            let mut cover = None;
            // From the weakest rule up, so that a cover is met before the keywords that beat it.
            for &rule in automata.matching(state).iter().rev() {
                match cover {
                    _ if is_unbounded[rule.index()] => cover = cover.or(Some(rule)),
                    Some(cover) => _ = covers.entry(rule).or_insert(cover),
                    None => is_keyword[rule.index()] = false,
                }
            }
        }
        covers.retain(|rule, _| is_keyword[rule.index()]);
        Self { automata, covers }
    }

    /// The rule that covers `rule`, or `None` if `rule` is not a keyword.
    pub fn cover(&self, rule: RuleId) -> Option<RuleId> {
        self.covers.get(&rule).copied()
    }

    /// Maps each state of the DFA to its state in the MDD of the same lexer without keywords. Returns `None`
    /// if building that MDD exceeds a limit.
    pub fn states_without(&self) -> Option<Vec<StateId>> {
        let Automata { subject, alphabet, .. } = self.automata;
        let mut grammar = subject.grammar.clone();
        self.covers.keys().for_each(|&keyword| grammar.drop_rule(keyword));
        let (_, _, dfa) = determinize(&grammar, alphabet, &mut subject.budget()).ok()?;
        Some(self.automata.states_in(&Mdd::new(&hopcroft::minimize(&dfa.table), alphabet)))
    }
}

/// Whether the pattern has a bounded length and contains a letter.
fn is_word(expr: &Expr) -> bool {
    let mut has_letter = false;
    expr.visit(&mut |part| {
        let Expr::Set(set) = part else { return };
        has_letter |= set.example().and_then(char::from_u32).is_some_and(char::is_alphabetic);
    });
    has_letter && expr.max_len().is_some()
}
