//! Parses what a variant can have besides rules: `#[eof]`, `#[fallback]`, and `name` and `trivia` in `#[lexer(…)]`.

use super::arguments::{self, Argument, Context};
use super::{Spec, Variant, VariantId, VariantOption};
use crate::Diagnostics;
use crate::diagnostics::{error, nearest, suggest};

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

    /// Reads `#[lexer(…)]` on a variant. Returns false if it seems to be meant for another place.
    pub(super) fn read_variant_options(
        &mut self,
        VariantId(index): VariantId,
        attr: &syn::Attribute,
        diagnostics: &mut Diagnostics,
    ) -> bool {
        let arguments = arguments::split(arguments::of_attribute(attr), Context::Types);
        let is_meant_here = |argument: &Argument| {
            nearest(&argument.first().to_string(), VariantOption::NAMES).is_some()
        };
        if !arguments.iter().any(is_meant_here) {
            return false;
        }
        for argument in &arguments {
            diagnostics.take(self.variants[index].set(argument));
        }
        true
    }
}

impl Variant {
    pub(super) fn set(&mut self, argument: &Argument) -> syn::Result<()> {
        let name = argument.first().to_string();
        let Some(option) = VariantOption::named(&name) else {
            let problem = format!("unknown variant option `{name}`");
            return Err(error(argument.first(), problem, suggest(&name, VariantOption::NAMES)));
        };
        match option {
            VariantOption::Trivia if argument.is_one_token() => self.is_trivia = true,
            VariantOption::Trivia => return Err(argument.malformed(option.form())),
            VariantOption::Name if self.shown_as.is_some() => return Err(argument.repeated()),
            VariantOption::Name => {
                let name: syn::LitStr = argument.parse_value(option.form())?;
                self.shown_as = Some(name.value());
            }
        }
        Ok(())
    }
}
