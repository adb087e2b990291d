//! Gives a choice two branches only, as textbooks do: `a|b|c` is `(a|b)|c`.

use crate::automata::Expr;

/// How deep the result may nest. Every construction recurses over it.
pub const MAX_DEPTH: usize = 500;

/// The expression would pass [`MAX_DEPTH`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooDeep;

/// Nests each longer choice to the left, and returns the depth of the result.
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
