//! The input of the automata: a [`Grammar`], whose rules are regular expressions over sets of characters.
//!
//! `lowering` builds it from a spec. By then definitions are filled in, and flags such as `(?i)` are applied.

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
    /// The operand, repeated.
    Repeat(Box<Expr>, Repeat),
    /// The empty string, where its neighbours meet a condition.
    Look(Look),
    /// Every string that the operand does not match. The operand has no looks or lazy repeats.
    Not(Box<Expr>),
    /// The strings that all operands match. They have no looks or lazy repeats.
    And(Vec<Expr>),
    /// A named group. Only the second pass over a token sees groups: the lexer's own [`Grammar`] has none.
    Group(Rc<Group>, Box<Expr>),
}

/// A named part of a pattern.
#[derive(Debug, PartialEq, Eq)]
pub struct Group {
    /// The name of the group.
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
    /// Whether fewer repetitions are preferred, as in `*?`.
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

    /// The direct operands, mutably.
    pub fn children_mut(&mut self) -> &mut [Expr] {
        match self {
            Self::Set(_) | Self::Look(_) => &mut [],
            Self::Concat(parts) | Self::Union(parts) | Self::And(parts) => parts,
            Self::Repeat(inner, _) | Self::Not(inner) | Self::Group(_, inner) => {
                std::slice::from_mut(inner)
            }
        }
    }

    /// Replaces each group with its operand.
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

    /// Marks the expression as lazy, without changing its language. The automata then respect its order of
    /// preference, as the `regex` crate does, and do not simply take the longest match.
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

    /// Whether it matches the empty string at a position where `holds` says which looks are true.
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

    /// An upper bound on the length of a match, in units, if the form of the expression gives one.
    pub fn max_len(&self) -> Option<u32> {
        match self {
            Self::Set(_) => Some(1),
            Self::Look(_) => Some(0),
            Self::Concat(_) | Self::Group(..) => {
                let mut sum = 0_u32;
                for part in self.children() {
                    sum = sum.saturating_add(part.max_len()?);
                }
                Some(sum)
            }
            Self::Union(parts) => {
                let mut longest = 0;
                for part in parts {
                    longest = longest.max(part.max_len()?);
                }
                Some(longest)
            }
            Self::And(parts) => parts.iter().filter_map(Self::max_len).min(),
            Self::Repeat(inner, repeat) => Some(inner.max_len()?.saturating_mul(repeat.max?)),
            Self::Not(_) => None,
        }
    }
}

/// The value of `priority`. It holds every `i32`, and every `usize` that logos takes.
pub type Priority = i128;

/// Decides between rules whose matches are equally long. The least rank wins, and then the earlier rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    /// The rule's `priority`, reversed so that a higher priority is a lesser rank.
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
    /// Decides a tie with another rule's match of the same length.
    pub rank: Rank,
    /// The starts from which the rule can match.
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
    /// Whether the lexer reads characters or bytes.
    pub universe: Universe,
    /// The number of starts. There is one for each mode, or with `after`, one for each pair of a mode and a
    /// set of previous tokens.
    pub mode_count: usize,
    /// Its rules, in written order.
    pub rules: Vec<Rule>,
}

impl Grammar {
    /// A grammar of one mode, in which the earlier expression wins a tie.
    pub fn plain(universe: Universe, exprs: impl IntoIterator<Item = Expr>) -> Self {
        let mut rules = Vec::new();
        for expr in exprs {
            rules.push(Rule::plain(expr));
        }
        Self { universe, mode_count: 1, rules }
    }
}
