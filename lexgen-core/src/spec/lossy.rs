//! The `lossy` option, which declares a second enum that lexes any bytes by the same rules.

use proc_macro2::Ident;
use syn::parse::{ParseStream, Parser};

use super::arguments::Argument;
use super::{Dialect, Spec};
use crate::Diagnostics;
use crate::automata::Universe;
use crate::diagnostics::error;

syn::custom_keyword!(stray);

/// `lossy = Name` or `lossy(Name, stray = 'é')`.
pub struct LossyOption {
    /// The name of the enum that lexes bytes.
    pub name: Ident,
    /// The character that the rules match a stray byte as.
    pub stray: char,
}

impl LossyOption {
    pub(super) fn parse(argument: &Argument, form: &str) -> syn::Result<Self> {
        let Some(list) = argument.list() else {
            let name = argument.parse_value(form)?;
            return Ok(Self { name, stray: char::REPLACEMENT_CHARACTER });
        };
        let parser = |input: ParseStream| {
            let name = input.parse()?;
            input.parse::<syn::Token![,]>()?;
            input.parse::<stray>()?;
            input.parse::<syn::Token![=]>()?;
            let literal: syn::LitChar = input.parse()?;
            input.parse::<Option<syn::Token![,]>>()?;
            Ok((name, literal))
        };
        let (name, literal) = parser.parse2(list).map_err(|_| argument.malformed(form))?;
        // The shortcuts take every byte beyond ASCII for part of a character beyond ASCII.
        if literal.value().is_ascii() {
            let problem = "a stray byte cannot be matched as an ASCII character";
            return Err(error(&literal, problem, "choose one beyond ASCII, such as `'é'`"));
        }
        Ok(Self { name, stray: literal.value() })
    }
}

impl Spec {
    /// Reports a `lossy` that the enum cannot have, and drops it.
    pub(super) fn check_lossy(&mut self, diagnostics: &mut Diagnostics) {
        let Some(LossyOption { name, .. }) = &self.options.lossy else { return };
        let Some(item) = &self.item else { return };
        let with_fields = self.variants.iter().find(|variant| !variant.fields.is_empty());
        let (problem, help) = if self.options.dialect == Dialect::Logos {
            ("logos' interface has no `lossy`".into(), "use lexgen's own derive")
        } else if self.options.universe == Universe::Bytes {
            ("this lexer already takes any bytes".into(), "remove `lossy` or `utf8 = false`")
        } else if let Some(variant) = with_fields {
            let problem = format!("`{}` has a field, so the enum cannot be `lossy`", variant.name);
            (problem, "remove the fields, and take a token's text from `lex.slice()`")
        } else if !item.generics.params.is_empty() {
            (format!("`{}` has parameters, so it cannot be `lossy`", item.name), "remove them")
        } else if *name == item.name {
            (format!("the enum for bytes cannot be called `{name}` too"), "give it another name")
        } else {
            return;
        };
        diagnostics.report(name, problem, help);
        self.options.lossy = None;
    }
}
