//! Runs the compiler on a spec of the model, as its macro would.

use lexgen_core::Compilation;
use lexgen_core::spec::{from_derive, from_rule_list};
use lexgen_model::{Spec, Syntax};

/// Compiles the rules of these indices.
pub(crate) fn compile(spec: &Spec, kept: &[usize]) -> Compilation {
    let tokens = spec.source(kept).parse().expect("the model prints Rust tokens");
    lexgen_core::compile(match spec.syntax {
        Syntax::Derive => from_derive(tokens),
        Syntax::RuleList => from_rule_list(tokens),
    })
}
