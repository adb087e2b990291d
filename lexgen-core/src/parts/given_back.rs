//! Finds the `exclusive` rules that could give back any amount of their match.
//!
//! Such a rule would take quadratic time. With `_+ => Text, until = "<?", exclusive = true`, the DFA reads to the
//! end of the input for every token, and the token then ends at the next `<?`. That cannot happen if the closer
//! has a unit soon after which the match always ends, unless it is the match's first. So `_`, `[^'<']+` and `[^'?']+`
//! are safe.
//!
//! The test goes by the form of the expression, and errs on the side of refusing.

use crate::automata::{CharSet, Expr};

/// What the matches of an expression may be like.
#[derive(Clone, Copy, Default)]
struct Shape {
    /// Their length has no bound.
    is_unbounded: bool,
    /// One of them has one of the units in question.
    has_unit: bool,
    /// The length of what follows that unit has no bound.
    runs_on: bool,
}

/// Whether a match may go on without bound after one of `units` that is not its first unit.
pub(super) fn is_unbounded(expr: &Expr, units: &CharSet) -> bool {
    shape(expr, units, true).runs_on
}

/// `is_first` says that the expression begins the token.
fn shape(expr: &Expr, units: &CharSet, is_first: bool) -> Shape {
    const ANYTHING: Shape = Shape { is_unbounded: true, has_unit: true, runs_on: true };
    let mut whole = Shape::default();
    match expr {
        Expr::Look(_) => {}
        Expr::Set(set) => whole.has_unit = !is_first && units.without(set) != *units,
        Expr::Concat(parts) => {
            for (index, part) in parts.iter().enumerate() {
                let part = shape(part, units, is_first && index == 0);
                whole.runs_on |= part.runs_on || whole.has_unit && part.is_unbounded;
                whole.has_unit |= part.has_unit;
                whole.is_unbounded |= part.is_unbounded;
            }
        }
        Expr::Union(_) | Expr::Group(..) => {
            for part in expr.children() {
                let part = shape(part, units, is_first);
                whole.runs_on |= part.runs_on;
                whole.has_unit |= part.has_unit;
                whole.is_unbounded |= part.is_unbounded;
            }
        }
        Expr::And(parts) => {
            whole = ANYTHING;
            for part in parts {
                let part = shape(part, units, is_first);
                whole.runs_on &= part.runs_on;
                whole.has_unit &= part.has_unit;
                whole.is_unbounded &= part.is_unbounded;
            }
        }
        Expr::Repeat(inner, repeat) if repeat.max == Some(1) => {
            whole = shape(inner, units, is_first)
        }
        Expr::Repeat(inner, repeat) => {
            whole = shape(inner, units, false);
            whole.is_unbounded |= repeat.max.is_none();
            whole.runs_on = whole.has_unit && whole.is_unbounded;
        }
        Expr::Not(_) => whole = ANYTHING,
    }
    whole
}
