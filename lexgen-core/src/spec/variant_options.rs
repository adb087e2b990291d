//! What a variant can have besides rules: `#[eof]`, `#[fallback]`, and `name` and `trivia` in `#[lexer(…)]`.

use super::arguments::{self, Argument, Context};
use super::{Spec, Variant, VariantId};
use crate::Diagnostics;
use crate::diagnostics::{error, nearest, suggest};

const NAMES: &[&str] = &["name", "trivia"];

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
        let tokens = attr.meta.require_list().map(|list| list.tokens.clone());
        let arguments = arguments::split(tokens.unwrap_or_default(), Context::Types);
        if arguments.iter().all(|it| nearest(&it.0[0].to_string(), NAMES).is_none()) {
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
        match &*argument.0[0].to_string() {
            "trivia" if argument.0.len() > 1 => return Err(argument.malformed("`trivia` alone")),
            "trivia" => self.is_trivia = true,
            "name" if self.shown_as.is_some() => return Err(argument.repeated()),
            "name" => {
                let name: syn::LitStr = argument.parse_value("`name = \"a number\"`")?;
                self.shown_as = Some(name.value());
            }
            other => {
                let problem = format!("unknown variant option `{other}`");
                return Err(error(&argument.0[0], problem, suggest(other, NAMES)));
            }
        }
        Ok(())
    }
}
