//! The direct construction: a grammar in, a DFA out, with no NFA between.
//!
//! Each set of characters in a pattern is a position, and an end marker `#` follows each pattern.
//! `nullable`, `firstpos` and `lastpos` of the subexpressions give `followpos`: the positions that
//! can come right after each one. For `(a|b)*abb#`, with `a|b` read as one set:
//!
//! ```text
//! position    1: [ab]   2: a   3: b   4: b   5: #
//! followpos   {1, 2}    {3}    {4}    {5}    {}
//! ```
//!
//! A DFA state is the set of positions that may be read next, and it accepts if it holds an end marker. Here
//! the start is `{1, 2}`. Reading `a` matches both positions, and leads to `{1, 2} ∪ {3}`.

use std::collections::HashMap;
use std::rc::Rc;

use super::product::{self, Product, Stepper};
use super::{Feature, Refusal, refuse};
use crate::automata::expr::Repeat;
use crate::automata::limits::MAX_NFA_STATES;
use crate::automata::{Alphabet, Budget, CharSet, ClassId, Expr, Grammar, Limit, RuleId};

/// The cost of visiting a subexpression, in steps of the budget.
const STEPS_PER_NODE: usize = 12;
/// The cost of collecting and sorting one member of a set of positions.
const STEPS_PER_MEMBER: usize = 2;

/// A [`Position`], by index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PositionId(pub usize);

/// A leaf of a pattern, or its end marker.
pub struct Position {
    /// The rule whose pattern contains this position.
    pub rule: RuleId,
    /// The classes that this position reads, sorted. An end marker has `None`.
    pub classes: Option<Rc<[ClassId]>>,
    /// The positions that can come next, sorted.
    pub followpos: Vec<PositionId>,
}

/// What the construction knows of a subexpression.
#[derive(Clone, Default)]
pub struct Summary {
    /// Whether it matches the empty string.
    pub nullable: bool,
    /// The positions at which a match can start.
    pub firstpos: Vec<PositionId>,
    /// The positions at which a match can end.
    pub lastpos: Vec<PositionId>,
}

/// The DFA, and the working that led to it.
pub struct Followpos {
    /// Indexed by [`PositionId`].
    pub positions: Vec<Position>,
    /// For each rule, the summary of its pattern without the end marker.
    pub patterns: Vec<Summary>,
    /// The automaton.
    pub dfa: Product<Vec<PositionId>>,
}

/// Builds the DFA of all the rules.
pub fn construct(
    grammar: &Grammar,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Followpos, Refusal> {
    refuse(grammar, &[Feature::Context, Feature::Look, Feature::Lazy, Feature::Boolean])?;
    let mut walk = Walk {
        alphabet,
        budget,
        rule: RuleId::new(0),
        positions: Vec::new(),
        classes_of_set: HashMap::new(),
    };
    let mut patterns = Vec::new();
    let mut initial = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        walk.rule = RuleId::new(index);
        let (pattern, marked) = walk.marked(&rule.expr).map_err(|limit| limit.by(walk.rule))?;
        patterns.push(pattern);
        initial.push(marked.firstpos);
    }
    let mut positions = walk.positions;
    positions.iter_mut().for_each(|position| make_set(&mut position.followpos));
    let dfa = product::explore(&mut &positions[..], &initial, grammar, alphabet, budget)?;
    Ok(Followpos { positions, patterns, dfa })
}

impl Stepper for &[Position] {
    /// The rule's positions that may be read next, sorted.
    type RuleState = Vec<PositionId>;

    fn step(
        &mut self,
        positions: &Self::RuleState,
        class: ClassId,
        budget: &mut Budget,
    ) -> Result<Option<Self::RuleState>, Limit> {
        let mut next = Vec::new();
        for &PositionId(index) in positions {
            let Position { classes, followpos, .. } = &self[index];
            if classes.as_ref().is_some_and(|classes| classes.binary_search(&class).is_ok()) {
                next.extend_from_slice(followpos);
            }
        }
        budget.spend((positions.len() + next.len()) * STEPS_PER_MEMBER)?;
        make_set(&mut next);
        Ok(if next.is_empty() { None } else { Some(next) })
    }

    /// A rule's end marker is numbered after its other positions, so only the last member can be the marker.
    fn accepts(&self, positions: &Self::RuleState) -> bool {
        positions.last().is_some_and(|&PositionId(index)| self[index].classes.is_none())
    }
}

fn make_set(positions: &mut Vec<PositionId>) {
    positions.sort();
    positions.dedup();
}

/// A walk over the patterns, which numbers the leaves from left to right and fills in `followpos` on the way
/// up.
struct Walk<'a> {
    alphabet: &'a Alphabet,
    budget: &'a mut Budget,
    /// The rule whose pattern is being walked.
    rule: RuleId,
    positions: Vec<Position>,
    /// The classes of each set, cached by the set's address, since a counted repeat visits its operand many
    /// times.
    classes_of_set: HashMap<*const CharSet, Rc<[ClassId]>>,
}

impl Summary {
    const EMPTY_STRING: Self = Self { nullable: true, firstpos: Vec::new(), lastpos: Vec::new() };
}

impl Walk<'_> {
    /// Summarises a rule's pattern, first without its end marker and then with it.
    fn marked(&mut self, expr: &Expr) -> Result<(Summary, Summary), Limit> {
        let pattern = self.summarize(expr)?;
        let marker = self.leaf(None)?;
        Ok((pattern.clone(), self.concat(pattern, marker)?))
    }

    fn summarize(&mut self, expr: &Expr) -> Result<Summary, Limit> {
        self.budget.spend(STEPS_PER_NODE)?;
        match expr {
            Expr::Set(set) => {
                let known = self.classes_of_set.entry(Rc::as_ptr(set));
                let classes = known.or_insert_with(|| self.alphabet.classes_in(set).into()).clone();
                self.leaf(Some(classes))
            }
            Expr::Concat(parts) => parts.iter().try_fold(Summary::EMPTY_STRING, |left, part| {
                let right = self.summarize(part)?;
                self.concat(left, right)
            }),
            Expr::Union(parts) => parts.iter().try_fold(Summary::default(), |mut all, part| {
                let Summary { nullable, firstpos, lastpos } = self.summarize(part)?;
                all.nullable |= nullable;
                all.firstpos.extend(firstpos);
                all.lastpos.extend(lastpos);
                Ok(all)
            }),
            Expr::Group(_, inner) => self.summarize(inner),
            Expr::Repeat(inner, repeat) => self.repeat(inner, *repeat),
            Expr::Look(_) | Expr::Not(_) | Expr::And(_) => unreachable!("these were refused"),
        }
    }

    /// Unrolls a counted repeat, with fresh positions for each copy of the operand. `x{2,}` becomes `xx+`.
    /// `x{1,3}` becomes `x(x(x)?)?` and not `xx?x?`, in which every copy could be followed by every later
    /// copy.
    fn repeat(&mut self, inner: &Expr, Repeat { min, max, .. }: Repeat) -> Result<Summary, Limit> {
        let count = max.unwrap_or(min.max(1));
        let copies = (0..count).map(|_| self.summarize(inner)).collect::<Result<Vec<_>, _>>()?;
        if let (None, Some(last)) = (max, copies.last()) {
            self.follow(&last.lastpos, &last.firstpos)?;
        }
        let mut rest = Summary::EMPTY_STRING;
        for (index, copy) in (0..count).zip(copies).rev() {
            rest = self.concat(copy, rest)?;
            rest.nullable |= index >= min;
        }
        Ok(rest)
    }

    fn concat(&mut self, mut left: Summary, mut right: Summary) -> Result<Summary, Limit> {
        self.follow(&left.lastpos, &right.firstpos)?;
        if left.nullable {
            self.budget.spend(right.firstpos.len())?;
            left.firstpos.append(&mut right.firstpos);
        }
        if right.nullable {
            right.lastpos.append(&mut left.lastpos);
        }
        let nullable = left.nullable && right.nullable;
        Ok(Summary { nullable, firstpos: left.firstpos, lastpos: right.lastpos })
    }

    /// Records that each of `afters` can follow each of `befores`.
    fn follow(&mut self, befores: &[PositionId], afters: &[PositionId]) -> Result<(), Limit> {
        self.budget.spend(befores.len().saturating_mul(1 + afters.len() * STEPS_PER_MEMBER))?;
        for &PositionId(before) in befores {
            self.positions[before].followpos.extend_from_slice(afters);
        }
        Ok(())
    }

    fn leaf(&mut self, classes: Option<Rc<[ClassId]>>) -> Result<Summary, Limit> {
        // Positions play the role of an NFA's states, so they have the same limit.
        if self.positions.len() >= MAX_NFA_STATES {
            return Err(Limit::NfaStates(MAX_NFA_STATES));
        }
        let only = vec![PositionId(self.positions.len())];
        self.positions.push(Position { rule: self.rule, classes, followpos: Vec::new() });
        Ok(Summary { nullable: false, firstpos: only.clone(), lastpos: only })
    }
}
