//! The classic constructions that the compiler does not use, and the other analyses that only the `lexgen`
//! command needs.
//!
//! [`followpos`] and [`derivatives`] each go from a grammar straight to a DFA. [`moore`] and
//! [`table_filling`] minimise a DFA, and [`arden`] turns a DFA back into a regex. All of them draw on the
//! same [`Budget`](crate::automata::Budget) as the compiler and use the compiler's own table type, so the
//! stages of different routes can be combined.
//!
//! The rest support the command's reports: [`rivals`] finds the rules that lose a match, [`shape`] gives
//! expressions a textbook's form, and [`union`](mod@union) merges all rules into one language.

pub mod arden;
mod blame;
pub mod derivatives;
pub mod followpos;
pub mod moore;
mod notation;
mod product;
pub mod rivals;
pub mod shape;
pub mod table_filling;
mod terms;
pub mod union;

use std::fmt;

use crate::automata::{Expr, Grammar, RuleId, TooLarge};
pub use blame::busiest_rule;
pub use product::Product;

/// Why a construction has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// This rule uses a feature that the construction cannot express.
    Unsupported(RuleId, Feature),
    /// The construction exceeded a limit on its size or its work.
    TooLarge(TooLarge),
}

/// What a rule can have beyond a plain regular expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// `followed_by` or `not_followed_by`.
    Context,
    /// An anchor or a word boundary.
    Look,
    /// A lazy repeat.
    Lazy,
    /// `!`, `&` or `-`.
    Boolean,
}

impl From<TooLarge> for Refusal {
    fn from(error: TooLarge) -> Self {
        Self::TooLarge(error)
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Context => "`followed_by` or `not_followed_by`",
            Self::Look => "an anchor or a word boundary",
            Self::Lazy => "a lazy repeat",
            Self::Boolean => "a complement, an intersection or a difference",
        })
    }
}

/// Returns an error for the first rule that uses any of `features`.
fn refuse(grammar: &Grammar, features: &[Feature]) -> Result<(), Refusal> {
    for (index, rule) in grammar.rules.iter().enumerate() {
        let is_used = |feature: &&Feature| match feature {
            Feature::Context => rule.followed_by.is_some() || rule.not_followed_by.is_some(),
            Feature::Look => rule.expr.has_looks(),
            Feature::Lazy => rule.expr.is_lazy(),
            Feature::Boolean => has_boolean(&rule.expr),
        };
        if let Some(&feature) = features.iter().find(is_used) {
            return Err(Refusal::Unsupported(RuleId::new(index), feature));
        }
    }
    Ok(())
}

fn has_boolean(expr: &Expr) -> bool {
    matches!(expr, Expr::Not(_) | Expr::And(_)) || expr.children().iter().any(has_boolean)
}
