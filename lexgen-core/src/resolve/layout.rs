//! Gives the variants that `layout(…)` names their duties, and checks that each can have its own.

use proc_macro2::Ident;

use super::variants::Variants;
use crate::Diagnostics;
use crate::diagnostics::error;
use crate::spec::{Duty, LayoutOption, VariantId};

/// The duty of each variant, by its index.
pub(super) fn duties(
    layout: &LayoutOption,
    variants: &Variants,
    diagnostics: &mut Diagnostics,
) -> Vec<Option<Duty>> {
    let mut duties = vec![None; variants.spec.variants.len()];
    for (name, duty) in &layout.0 {
        if let Err(error) = assign(name, *duty, variants, &mut duties) {
            diagnostics.push(error);
        }
    }
    duties
}

fn assign(
    name: &Ident,
    duty: Duty,
    variants: &Variants,
    duties: &mut [Option<Duty>],
) -> syn::Result<()> {
    let id = if duty == Duty::Ignored {
        variants.find(name)?
    } else {
        variants.find_token(name, "name an ordinary variant")?
    };
    if let Some(other) = duties[id.index()] {
        let problem = format!("`{name}` is already `{}` in this layout", other.name());
        return Err(error(name, problem, "give each part a variant of its own"));
    }
    if duty.is_marker() {
        check_marker(variants, id, name, duty)?;
    }
    // The brackets close before the match's callback runs, so a variant that only a callback picks comes too late.
    if duty == Duty::Reset && !variants.has_rule(id) {
        let problem = format!("`{name}` is in the layout's `reset`, but has no rule");
        let help = "give it a rule of its own: a variant that a callback picks closes no brackets";
        return Err(error(name, problem, help));
    }
    duties[id.index()] = Some(duty);
    Ok(())
}

/// Checks a variant that the lexer must be able to make from no text.
fn check_marker(variants: &Variants, id: VariantId, name: &Ident, duty: Duty) -> syn::Result<()> {
    let variant = &variants.spec.variants[id.index()];
    let has_rule = variants.has_rule(id);
    let (problem, help) = match duty {
        _ if !variant.fields.is_empty() => {
            ("has a field", "remove it: `layout` makes this token from no text")
        }
        Duty::Newline if !has_rule => {
            ("has no rule", r"give it one that matches a line end, such as `\r?\n`")
        }
        Duty::Indent | Duty::Dedent if has_rule => {
            ("has a rule", "remove it: `layout` makes this token by itself")
        }
        Duty::Ignored if !variant.is_trivia => ("is not trivia", "mark it `#[lexer(trivia)]`"),
        _ => return Ok(()),
    };
    Err(error(name, format!("`{name}` is the layout's `{}`, but {problem}", duty.name()), help))
}
