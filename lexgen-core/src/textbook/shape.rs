//! Rewrites an expression so that every choice has two branches, as in textbooks: `a|b|c` becomes `(a|b)|c`.
//!
//! The language stays the same, but Thompson's construction then draws the automaton that a student expects.

use crate::automata::Expr;

/// How deep the result may nest. Every construction recurses over the expression, so this bounds the stack.
pub const MAX_DEPTH: usize = 500;

/// The expression would nest deeper than [`MAX_DEPTH`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooDeep;

/// Nests every choice of more than two branches to the left, and returns a bound on the depth of the result.
pub fn pair_choices(expr: &mut Expr) -> Result<usize, TooDeep> {
    let is_choice = matches!(expr, Expr::Union(_));
    let parts = expr.children_mut();
    let below = parts.iter_mut().try_fold(0, |depth, part| Ok(pair_choices(part)?.max(depth)))?;
    let depth = below + if is_choice { parts.len() } else { 1 };
    if depth > MAX_DEPTH {
        return Err(TooDeep);
    }
    if let Expr::Union(parts) = expr {
        let paired = parts.drain(..).reduce(|left, right| Expr::Union(vec![left, right]));
        *expr = paired.unwrap_or(Expr::Union(Vec::new()));
    }
    Ok(depth)
}
