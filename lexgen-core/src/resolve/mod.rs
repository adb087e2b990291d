//! Resolves the names in a spec, once, and works out what each rule does after its match.
//!
//! In goes a [`Spec`] whose rules name modes and variants by identifiers. Out comes the same spec with
//! a [`Rule`] in place of each, which has ids and enums. The later stages and the command read that
//! form. A name that is unknown is reported here, and its rule is marked as broken.

mod history;
mod layout;
mod marks;
mod modes;
mod rule;
mod variants;

pub use history::{History, LayoutEffect, SetId, Trace};
pub use modes::Modes;
pub use rule::{Advantage, Rule};

use crate::Diagnostics;
use crate::spec::{Spec, Variant};

/// A spec whose rules are resolved.
pub type ResolvedSpec = Spec<Rule>;

pub(crate) fn resolve(spec: Spec, diagnostics: &mut Diagnostics) -> (ResolvedSpec, Modes, History) {
    let modes = Modes::resolve(&spec, diagnostics);
    let history = History::resolve(&spec, &modes, diagnostics);
    let modes_of_rules = modes.of_rules(&spec);
    let Spec { item, options, definitions, variants, leftovers, rules: written } = spec;
    let mut rules = Vec::with_capacity(written.len());
    for (index, rule) in written.into_iter().enumerate() {
        rules.push(Rule::new(rule, modes_of_rules[index].clone(), &variants, &modes, &history));
    }
    (Spec { item, options, definitions, variants, leftovers, rules }, modes, history)
}

impl ResolvedSpec {
    /// The variant that a rule produces, if any.
    pub fn variant_of(&self, rule: &Rule) -> Option<&Variant> {
        Some(&self.variants[rule.target.variant()?.index()])
    }
}
