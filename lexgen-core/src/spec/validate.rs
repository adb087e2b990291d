//! The checks on variants and options that are the same for both front ends.

use super::{KindType, SourceLifetime, Spec, Target, VariantId, as_reference};
use crate::diagnostics::error;
use crate::{Diagnostics, Origin};

impl Spec {
    /// Fills in the sets, and checks what can only be judged once the whole spec is read.
    pub(super) fn validate(&mut self, diagnostics: &mut Diagnostics) {
        self.expand_sets(diagnostics);
        for index in 0..self.variants.len() {
            let outer = diagnostics.replace_origin(self.variants[index].origin.clone());
            self.check_fields(VariantId(index), diagnostics);
            self.check_trivia(VariantId(index), diagnostics);
            diagnostics.replace_origin(outer);
        }
        self.check_kind(diagnostics);
        self.check_lossy(diagnostics);
        let Some(item) = &self.item else { return };
        if self.rules.is_empty()
            && diagnostics.is_empty()
            && self.options.conventions.rules_must_win
        {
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

    fn check_trivia(&self, id: VariantId, diagnostics: &mut Diagnostics) {
        let variant = &self.variants[id.0];
        if variant.is_trivia && (variant.is_eof || variant.is_fallback) {
            let marker = if variant.is_eof { "eof" } else { "fallback" };
            let problem = format!("the `#[{marker}]` variant cannot be trivia");
            diagnostics.report(&variant.name, problem, "remove `trivia`");
        }
    }

    fn check_kind(&mut self, diagnostics: &mut Diagnostics) {
        const MAX_KINDS: usize = 1 << u16::BITS;
        let Some(kind) = &self.options.kind else { return };
        let Some(item) = &self.item else { return };
        let with_fields = self.variants.iter().find(|variant| !variant.fields.is_empty());
        let declare = "write `kind = Kind`, which declares an enum with no fields";
        let mut origin = Origin::default();
        let (name, problem, help) = match (kind, with_fields) {
            (KindType::Own, Some(variant)) => {
                origin = variant.origin.clone();
                let name = &variant.name;
                (name, format!("`{name}` has a field, so the enum cannot be its own kind"), declare)
            }
            (KindType::Own, None) if !item.generics.params.is_empty() => {
                let name = &item.name;
                (name, format!("`{name}` has parameters, so it cannot be its own kind"), declare)
            }
            (KindType::Declared(name), _) if *name == item.name => {
                let help = "give it another name, or write `kind = Self` if no variant has a field";
                (name, format!("the enum of kinds cannot be called `{name}` too"), help)
            }
            _ if self.variants.len() > MAX_KINDS => {
                let problem = format!(
                    "there are {} kinds, and the limit is {MAX_KINDS}",
                    self.variants.len()
                );
                (&item.name, problem, "let variants share a kind by giving them a field")
            }
            _ => return,
        };
        diagnostics.push_at(&origin, error(name, problem, help));
        self.options.kind = None;
    }

    /// Reports fields that the lexer cannot fill, and marks as broken each rule that would try.
    fn check_fields(&mut self, id: VariantId, diagnostics: &mut Diagnostics) {
        let variant = &mut self.variants[id.0];
        let name = &variant.name;
        let has_several = variant.fields.len() > 1;
        let mut references = variant.fields.iter().filter_map(|field| as_reference(&field.ty));
        let can_borrow = references.all(can_borrow_input);
        if can_borrow && !has_several {
            return;
        }
        let can_use_groups = can_borrow && matches!(variant.fields, syn::Fields::Named(_));
        let (problem, help) = match variant.fields.len() {
            count if has_several && can_use_groups => (
                format!("`{name}` has {count} fields, which only the groups of a pattern can fill"),
                "remove the callback or `#[fallback]`, or make the fields one tuple or struct",
            ),
            count if has_several && can_borrow => (
                format!("`{name}` has {count} fields, but a rule can fill only one"),
                "make them one tuple or struct, and build it in a callback",
            ),
            _ => (
                format!("`{name}` cannot borrow the matched text as `'static` or `mut`"),
                "give the enum a lifetime `<'s>` and the field `&'s`, or fill it in a callback",
            ),
        };
        let mut is_built = std::mem::take(&mut variant.is_fallback);
        for rule in self.rules.iter_mut().filter(|rule| rule.target == Target::Variant(id)) {
            let cannot_fill =
                if rule.options.callback.is_some() { has_several } else { !can_use_groups };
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
