//! Charges the budget for the code that the emitter will write, before any is written.
//!
//! Each rule's action has a copy of its variant's fields, and of a few other things that a spec says only
//! once. So a short spec with a large variant and many rules could ask for a huge expansion.

use quote::ToTokens;

use crate::Diagnostics;
use crate::automata::Budget;
use crate::diagnostics::error;
use crate::resolve::ResolvedSpec;

/// What it costs to emit one byte of the user's text. A type stands several times in the code of its field.
const STEPS_PER_BYTE: usize = 3;
/// What it costs to fill one of several fields, besides its type.
const STEPS_PER_FIELD: usize = 500;

/// Reports the first rule whose code passes the limit, and marks that rule and all later ones as broken.
pub(crate) fn charge(spec: &mut ResolvedSpec, budget: &mut Budget, diagnostics: &mut Diagnostics) {
    let name_len = spec.item.as_ref().map_or(0, |item| len_of(&item.name));
    let error_len = spec.options.error.as_ref().map_or(0, |error| len_of(&error.ty));
    let mut fields_lens = Vec::new();
    for variant in &spec.variants {
        fields_lens.push(len_of(&variant.fields));
    }
    for rule in &mut spec.rules {
        if budget.spend(0).is_err() {
            rule.is_broken = true;
            continue;
        }
        let options = &rule.written.options;
        let variant = rule.target.variant().map(|id| id.index());
        let field_count = variant.map_or(0, |index| spec.variants[index].fields.len());
        let mut bytes = name_len + variant.map_or(0, |index| fields_lens[index]);
        bytes += field_count * (error_len + len_of(&options.unescape));
        if options.callback.is_some() {
            bytes += error_len;
        }
        if options.until.is_some() || options.extend.is_some() {
            bytes += rule.shown_as.as_ref().map_or(0, String::len);
        }
        let steps = bytes * STEPS_PER_BYTE + field_count.saturating_sub(1) * STEPS_PER_FIELD;
        if let Err(limit) = budget.spend(steps) {
            let problem = format!("{} makes the spec too large: {limit}", rule.describe());
            let help = "each rule has its own code for its variant's fields: join rules with `|`, \
                        give long types an alias, or raise the limit with `max_states = N`";
            diagnostics.push_at(&rule.written.origin, error(&rule.written.pattern, problem, help));
            rule.is_broken = true;
        }
    }
}

fn len_of(tokens: &dyn ToTokens) -> usize {
    tokens.to_token_stream().to_string().len()
}
