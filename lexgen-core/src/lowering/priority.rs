//! The default priority under `ties = logos`: 2 for each character in the rule's shortest match.

use regex_syntax::hir::{Hir, HirKind};

use super::regex::placeholder;
use crate::automata::{Expr, Priority};
use crate::spec::syntax::TextValue;

const EACH: Priority = 2;

/// For a rule that is one literal, logos counts bytes and not characters.
pub(super) fn of_literal(text: &TextValue) -> Priority {
    EACH * text.bytes().len() as Priority
}

/// For a regex logos counts characters, even in a lexer of bytes. The expression has lost those, so this
/// reads the regex itself.
pub(super) fn of_regex(regex: &Hir, placeholders: &[Priority]) -> Priority {
    let of_regex = |part| of_regex(part, placeholders);
    match regex.kind() {
        HirKind::Empty | HirKind::Look(_) => 0,
        HirKind::Class(_) => EACH,
        HirKind::Literal(literal) => {
            let characters = std::str::from_utf8(&literal.0).map(|text| text.chars().count());
            EACH * characters.unwrap_or(literal.0.len()) as Priority
        }
        HirKind::Repetition(repeat) => of_regex(&repeat.sub).saturating_mul(repeat.min.into()),
        HirKind::Capture(group) => {
            placeholder(group).map_or_else(|| of_regex(&group.sub), |index| placeholders[index])
        }
        HirKind::Concat(parts) => parts.iter().map(of_regex).fold(0, Priority::saturating_add),
        HirKind::Alternation(parts) => parts.iter().map(of_regex).min().unwrap_or(0),
    }
}

/// The priority of a pattern in the syntax of `lexer!`, which logos does not have.
pub(super) fn of_expr(expr: &Expr) -> Priority {
    let parts = expr.children().iter().map(of_expr);
    match expr {
        Expr::Look(_) | Expr::Not(_) => 0,
        Expr::Set(_) => EACH,
        Expr::Repeat(inner, repeat) => of_expr(inner).saturating_mul(repeat.min.into()),
        Expr::Concat(_) | Expr::Group(..) => parts.fold(0, Priority::saturating_add),
        Expr::Union(_) => parts.min().unwrap_or(0),
        Expr::And(_) => parts.max().unwrap_or(0),
    }
}
