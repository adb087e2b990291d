//! The checks on variants and options that are the same for both front ends.

use super::{SourceLifetime, Spec, Target, Variant, VariantId, as_reference};
use crate::Diagnostics;

impl Spec {
    /// Notes `#[eof]` or `#[fallback]` on a variant. Returns false for any other attribute.
    pub(super) fn mark_variant(
        &mut self,
        VariantId(index): VariantId,
        attr: &syn::Attribute,
        diagnostics: &mut Diagnostics,
    ) -> bool {
        let Some(marker) = ["eof", "fallback"].into_iter().find(|name| attr.path().is_ident(name))
        else {
            return false;
        };
        let is_eof = marker == "eof";
        let has_marker = |v: &&Variant| if is_eof { v.is_eof } else { v.is_fallback };
        let fields = &self.variants[index].fields;
        if !matches!(attr.meta, syn::Meta::Path(_)) {
            let problem = format!("`#[{marker}]` takes no arguments");
            diagnostics.report(attr, problem, format!("write `#[{marker}]` alone"));
        } else if let Some(earlier) = self.variants.iter().find(has_marker) {
            let problem = format!("`{}` is already the `#[{marker}]` variant", earlier.name);
            diagnostics.report(attr, problem, "keep it on one variant only");
        } else if is_eof && !fields.is_empty() {
            let problem = "the `#[eof]` variant cannot have a field: it stands for no text";
            diagnostics.report(fields, problem, "remove the field");
        } else if is_eof {
            self.variants[index].is_eof = true;
        } else {
            self.variants[index].is_fallback = true;
        }
        true
    }

    /// Checks what can only be judged once the whole spec is read.
    pub(super) fn validate(&mut self, diagnostics: &mut Diagnostics) {
        for index in 0..self.variants.len() {
            self.check_fields(VariantId(index), diagnostics);
        }
        let Some(item) = &self.item else { return };
        if self.rules.is_empty() && diagnostics.is_empty() && !self.follows_logos() {
            let help = match item.declare_with {
                Some(_) => "add one, such as `\"if\" => If;`",
                None => "put `#[token(\"…\")]` or `#[regex(\"…\")]` on a variant",
            };
            diagnostics.report(&item.name, format!("`{}` has no rules", item.name), help);
        }
        let SourceLifetime::Named(given) = &self.options.lifetime else { return };
        if item.generics.lifetimes().all(|param| param.lifetime != *given) {
            let problem = format!("`{}` has no lifetime `{given}`", item.name);
            diagnostics.report(given, problem, "name the lifetime that borrows from the input");
            self.options.lifetime = SourceLifetime::Inferred;
        }
    }

    /// Reports fields that the lexer cannot fill, and sets aside all that would try.
    fn check_fields(&mut self, id: VariantId, diagnostics: &mut Diagnostics) {
        let variant = &mut self.variants[id.0];
        let name = &variant.name;
        let has_several = variant.fields.len() > 1;
        let (problem, help) = match variant.field().and_then(|field| as_reference(&field.ty)) {
            _ if has_several => (
                format!(
                    "`{name}` has {} fields, but a rule can fill only one",
                    variant.fields.len()
                ),
                "make them one tuple or struct, and build it in a callback",
            ),
            Some(reference) if !can_borrow_input(reference) => (
                format!("`{name}` cannot borrow the matched text as `'static` or `mut`"),
                "give the enum a lifetime `<'s>` and the field `&'s`, or fill it in a callback",
            ),
            _ => return,
        };
        let mut is_built = std::mem::take(&mut variant.is_fallback);
        for rule in self.rules.iter_mut().filter(|rule| rule.target == Target::Variant(id)) {
            let cannot_fill = has_several || rule.options.callback.is_none();
            rule.options.is_broken |= cannot_fill;
            is_built |= cannot_fill;
        }
        if is_built {
            diagnostics.report(&variant.fields, problem, help);
        }
    }
}

fn can_borrow_input(reference: &syn::TypeReference) -> bool {
    reference.mutability.is_none()
        && reference.lifetime.as_ref().is_none_or(|l| l.ident != "static")
}
