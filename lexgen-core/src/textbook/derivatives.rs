//! Brzozowski's derivatives: a grammar in, a DFA out whose states are expressions.
//!
//! The derivative of `r` by `a` matches the rest of each string of `r` that starts with `a`. It is the state
//! that the DFA reaches from `r` by reading `a`. A state accepts if its expression matches the empty string.
//!
//! ```text
//! ab|ac*  -a→  b|c*  -b→  ε
//!              b|c*  -c→  c*  -c→  c*
//! ```
//!
//! Complement and intersection need no extra construction, since `(!r)' = !(r')` and `(r & s)' = r' & s'`.

use std::collections::HashMap;

use super::notation::Notation;
use super::product::{self, Product, Stepper};
pub use super::terms::TermId;
use super::terms::{EMPTY, NOTHING, Term, Terms};
use super::{Feature, Refusal, refuse};
use crate::automata::{Alphabet, Budget, ClassId, Expr, Grammar, Limit, RuleId};

/// The cost of looking up or making one derivative, in steps of the budget.
const STEPS_PER_DERIVATIVE: usize = 8;

/// The DFA, and the expressions that its states stand for.
pub struct Derivatives {
    /// The automaton.
    pub dfa: Product<TermId>,
    terms: Terms,
}

impl Derivatives {
    /// Returns a function that writes a term as a regex with `!` and `&`, cut off after about `max_len`
    /// bytes.
    pub fn writer<'a>(
        &'a self,
        alphabet: &'a Alphabet,
        max_len: usize,
    ) -> impl FnMut(TermId) -> String {
        let mut notation = Notation::new(&self.terms, alphabet, max_len);
        move |term| match term {
            EMPTY => "ε".to_owned(),
            _ => match notation.write(term).unwrap_or_else(|start| start + "…") {
                // The Greek letter must not be mistaken for the empty string.
                letter if letter == "ε" => "[ε]".to_owned(),
                text => text,
            },
        }
    }
}

/// Builds the DFA of all the rules.
pub fn construct(
    grammar: &Grammar,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Derivatives, Refusal> {
    refuse(grammar, &[Feature::Context, Feature::Look, Feature::Lazy])?;
    let mut deriver = Deriver { terms: Terms::new(), known: HashMap::new() };
    let mut initial = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        let term = translate(&rule.expr, &mut deriver.terms, alphabet, budget);
        initial.push(term.map_err(|limit| limit.by(RuleId::new(index)))?);
    }
    let dfa = product::explore(&mut deriver, &initial, grammar, alphabet, budget)?;
    Ok(Derivatives { dfa, terms: deriver.terms })
}

/// Turns an expression over characters into a term over classes.
fn translate(
    expr: &Expr,
    terms: &mut Terms,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<TermId, Limit> {
    budget.spend(terms.take_work())?;
    let operands = expr.children().iter().map(|child| translate(child, terms, alphabet, budget));
    let operands = operands.collect::<Result<Vec<_>, _>>()?;
    Ok(match expr {
        Expr::Set(set) => terms.set(alphabet.classes_in(set)),
        Expr::Concat(_) | Expr::Group(..) => {
            operands.into_iter().rfold(EMPTY, |tail, head| terms.concat(head, tail))
        }
        Expr::Union(_) => terms.union(&operands),
        Expr::And(_) => terms.and(&operands),
        Expr::Not(_) => terms.not(operands[0]),
        Expr::Repeat(_, repeat) => terms.repeat(operands[0], repeat.min, repeat.max),
        Expr::Look(_) => unreachable!("looks were refused"),
    })
}

struct Deriver {
    terms: Terms,
    /// The derivatives that have been computed so far.
    known: HashMap<(TermId, ClassId), TermId>,
}

impl Deriver {
    fn derive(&mut self, id: TermId, by: ClassId, budget: &mut Budget) -> Result<TermId, Limit> {
        budget.spend(STEPS_PER_DERIVATIVE + self.terms.take_work())?;
        if let Some(&known) = self.known.get(&(id, by)) {
            return Ok(known);
        }
        let mut derive_each = |parts: &[TermId], deriver: &mut Self| -> Result<Vec<_>, Limit> {
            parts.iter().map(|&part| deriver.derive(part, by, budget)).collect()
        };
        let derivative = match self.terms.get(id).clone() {
            Term::Set(classes) if classes.binary_search(&by).is_ok() => return Ok(EMPTY),
            Term::Set(_) | Term::Nothing | Term::Empty => return Ok(NOTHING),
            Term::Concat(..) => self.derive_concat(id, by, budget)?,
            Term::Union(parts) => derive_each(&parts, self).map(|all| self.terms.union(&all))?,
            Term::And(parts) => derive_each(&parts, self).map(|all| self.terms.and(&all))?,
            Term::Not(inner) => self.derive(inner, by, budget).map(|term| self.terms.not(term))?,
            Term::Repeat { inner, min, max } => {
                let first = self.derive(inner, by, budget)?;
                let rest = self.terms.repeat(inner, min.saturating_sub(1), max.map(|max| max - 1));
                self.terms.concat(first, rest)
            }
        };
        self.known.insert((id, by), derivative);
        Ok(derivative)
    }

    /// Applies `(rs)' = r's`, or `(rs)' = r's | s'` if `r` is nullable. This loops along the factors, since a
    /// long concatenation would overflow the stack of a recursion.
    fn derive_concat(
        &mut self,
        mut rest: TermId,
        by: ClassId,
        budget: &mut Budget,
    ) -> Result<TermId, Limit> {
        let mut choices = Vec::new();
        while let Term::Concat(head, tail) = *self.terms.get(rest) {
            let first = self.derive(head, by, budget)?;
            choices.push(self.terms.concat(first, tail));
            rest = if self.terms.is_nullable(head) { tail } else { NOTHING };
        }
        choices.push(self.derive(rest, by, budget)?);
        Ok(self.terms.union(&choices))
    }
}

impl Stepper for Deriver {
    /// The derivative of the rule's pattern by the input so far.
    type RuleState = TermId;

    fn step(
        &mut self,
        &term: &TermId,
        class: ClassId,
        budget: &mut Budget,
    ) -> Result<Option<TermId>, Limit> {
        let derivative = self.derive(term, class, budget)?;
        Ok((derivative != NOTHING).then_some(derivative))
    }

    fn accepts(&self, &term: &TermId) -> bool {
        self.terms.is_nullable(term)
    }
}
