//! Finds a variant by the name that `after` or `layout` gives it.

use proc_macro2::Ident;
use syn::ext::IdentExt;

use crate::diagnostics::error;
use crate::names::Names;
use crate::spec::{Spec, VariantId};

pub(super) struct Variants<'a> {
    pub(super) spec: &'a Spec,
    pub(super) names: Names,
    /// Indexed by [`VariantId`].
    has_rule: Vec<bool>,
}

impl<'a> Variants<'a> {
    pub(super) fn of(spec: &'a Spec) -> Self {
        let mut names = Names::default();
        for variant in &spec.variants {
            names.push(variant.name.unraw().to_string());
        }
        let mut has_rule = vec![false; spec.variants.len()];
        for rule in &spec.rules {
            if let Some(id) = rule.target.variant() {
                has_rule[id.index()] = true;
            }
        }
        Self { spec, names, has_rule }
    }

    pub(super) fn has_rule(&self, id: VariantId) -> bool {
        self.has_rule[id.index()]
    }

    pub(super) fn find(&self, name: &Ident) -> syn::Result<VariantId> {
        let text = name.unraw().to_string();
        if let Some(index) = self.names.index_of(&text) {
            return Ok(VariantId::new(index));
        }
        let help = match self.names.nearest(&text) {
            Some(near) => format!("did you mean `{near}`?"),
            None if self.spec.is_rule_list() => {
                format!("declare it with a rule, or with `{name};`")
            }
            None => "add it to the enum".into(),
        };
        Err(error(name, format!("unknown variant `{name}`"), help))
    }

    /// Finds a variant that the lexer remembers as the previous token. The error for any other variant has this `help`.
    pub(super) fn find_token(&self, name: &Ident, help: &str) -> syn::Result<VariantId> {
        let id = self.find(name)?;
        let what = match &self.spec.variants[id.index()] {
            variant if variant.is_trivia => "trivia",
            variant if variant.is_fallback => "an error",
            variant if variant.is_eof => "the end of the input",
            _ => return Ok(id),
        };
        Err(error(name, format!("`{name}` is {what}, so it does not count as a token here"), help))
    }
}
