//! What the automata are built from: rules as expressions over sets of characters.

use std::cmp::Reverse;
use std::rc::Rc;

use super::look::Look;
use super::{CharSet, ModeId, Universe};

/// A regular language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// One unit from the set.
    Set(Rc<CharSet>),
    /// Each part in turn. With no parts, the empty string.
    Concat(Vec<Expr>),
    /// Any of the parts. A rule with a lazy repeat prefers the earlier ones.
    Union(Vec<Expr>),
    /// A repeat.
    Repeat(Box<Expr>, Repeat),
    /// The empty string, where its neighbours meet a condition.
    Look(Look),
    /// Every string that the operand does not match. The operand has no looks or lazy repeats.
    Not(Box<Expr>),
    /// The strings that all operands match. They have no looks or lazy repeats.
    And(Vec<Expr>),
    /// The operand, under a name. Only the second pass over a token sees one: a [`Grammar`] has none.
    Group(Rc<Group>, Box<Expr>),
}

/// A named part of a pattern.
#[derive(Debug, PartialEq, Eq)]
pub struct Group {
    /// Its name.
    pub name: String,
    /// Whether it is written `(?<name>…)`, and not with `as`.
    pub is_in_regex: bool,
}

/// How often an expression repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    /// The least count.
    pub min: u32,
    /// The greatest count, if there is one.
    pub max: Option<u32>,
    /// Whether fewer are preferred.
    pub lazy: bool,
}

impl Expr {
    /// The direct operands.
    pub fn children(&self) -> &[Expr] {
        match self {
            Self::Set(_) | Self::Look(_) => &[],
            Self::Concat(parts) | Self::Union(parts) | Self::And(parts) => parts,
            Self::Repeat(inner, _) | Self::Not(inner) | Self::Group(_, inner) => {
                std::slice::from_ref(inner)
            }
        }
    }

    /// The same, to change them.
    pub fn children_mut(&mut self) -> &mut [Expr] {
        match self {
            Self::Set(_) | Self::Look(_) => &mut [],
            Self::Concat(parts) | Self::Union(parts) | Self::And(parts) => parts,
            Self::Repeat(inner, _) | Self::Not(inner) | Self::Group(_, inner) => {
                std::slice::from_mut(inner)
            }
        }
    }

    /// Puts each group's operand in its place.
    pub fn ungroup(&mut self) {
        self.children_mut().iter_mut().for_each(Self::ungroup);
        if let Self::Group(_, inner) = self {
            *self = std::mem::replace(inner, Self::Union(Vec::new()));
        }
    }

    /// Calls `visitor` on this expression and everything in it.
    pub fn visit<'e>(&'e self, visitor: &mut dyn FnMut(&'e Expr)) {
        visitor(self);
        for child in self.children() {
            child.visit(visitor);
        }
    }

    /// Whether it holds a lazy repeat.
    pub fn is_lazy(&self) -> bool {
        matches!(self, Self::Repeat(_, Repeat { lazy: true, .. }))
            || self.children().iter().any(Self::is_lazy)
    }

    /// The same, as an expression whose preferred match counts.
    pub fn into_lazy(self) -> Self {
        let once = Repeat { min: 1, max: Some(1), lazy: true };
        if self.is_lazy() { self } else { Self::Repeat(Box::new(self), once) }
    }

    /// Whether it holds an anchor or a word boundary.
    pub fn has_looks(&self) -> bool {
        matches!(self, Self::Look(_)) || self.children().iter().any(Self::has_looks)
    }

    /// Whether it matches the empty string, given that every look holds.
    pub fn is_nullable(&self) -> bool {
        self.is_nullable_where(|_| true)
    }

    /// Whether it matches the empty string where these looks hold.
    pub fn is_nullable_where(&self, holds: fn(Look) -> bool) -> bool {
        let is_nullable = |part: &Self| part.is_nullable_where(holds);
        match self {
            Self::Set(_) => false,
            Self::Look(look) => holds(*look),
            Self::Concat(_) | Self::And(_) | Self::Group(..) => {
                self.children().iter().all(is_nullable)
            }
            Self::Union(parts) => parts.iter().any(is_nullable),
            Self::Repeat(inner, repeat) => repeat.min == 0 || is_nullable(inner),
            Self::Not(inner) => !is_nullable(inner),
        }
    }

    /// A bound on the length of a match, in units, if its form gives one.
    pub fn max_len(&self) -> Option<u32> {
        let mut lengths = self.children().iter().map(Self::max_len);
        match self {
            Self::Set(_) => Some(1),
            Self::Look(_) => Some(0),
            Self::Concat(_) | Self::Group(..) => {
                lengths.try_fold(0, |sum: u32, len| Some(sum.saturating_add(len?)))
            }
            Self::Union(_) => lengths.try_fold(0, |max: u32, len| Some(max.max(len?))),
            Self::And(_) => lengths.flatten().min(),
            Self::Repeat(inner, repeat) => Some(inner.max_len()?.saturating_mul(repeat.max?)),
            Self::Not(_) => None,
        }
    }
}

/// The value of `priority`. It holds every `i32`, and every `usize` that logos takes.
pub type Priority = i128;

/// A rule's standing among equally long matches. The least wins; a tie goes to the earlier rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    /// Its `priority`.
    pub priority: Reverse<Priority>,
    /// False for a literal, which beats a pattern.
    pub is_pattern: bool,
}

/// One rule of a grammar.
#[derive(Clone, Debug)]
pub struct Rule {
    /// What it matches.
    pub expr: Expr,
    /// What must come next.
    pub followed_by: Option<Expr>,
    /// What must not come next.
    pub not_followed_by: Option<Expr>,
    /// How it fares in a tie.
    pub rank: Rank,
    /// Where it applies.
    pub modes: Vec<ModeId>,
}

impl Rule {
    /// A rule of the first mode, with no context.
    pub fn plain(expr: Expr) -> Self {
        let modes = vec![ModeId::new(0)];
        Self { expr, followed_by: None, not_followed_by: None, rank: Rank::default(), modes }
    }

    /// Its pattern and its contexts.
    pub fn exprs(&self) -> impl Iterator<Item = &Expr> {
        std::iter::once(&self.expr).chain(&self.followed_by).chain(&self.not_followed_by)
    }
}

/// All the rules of one lexer, indexed by [`RuleId`](super::RuleId).
#[derive(Clone, Debug)]
pub struct Grammar {
    /// What it reads.
    pub universe: Universe,
    /// How many starts it has: one for each mode, and with `after` those again for each set of previous tokens.
    pub mode_count: usize,
    /// Its rules, in written order.
    pub rules: Vec<Rule>,
}

impl Grammar {
    /// A grammar of one mode, in which the earlier expression wins a tie.
    pub fn plain(universe: Universe, exprs: impl IntoIterator<Item = Expr>) -> Self {
        Self { universe, mode_count: 1, rules: exprs.into_iter().map(Rule::plain).collect() }
    }
}
