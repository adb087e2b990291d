//! The types that the expansion declares: the token enum of `lexer!`, and the enum of modes.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::literals::{code, doc, number};
use crate::plan::Numbering;
use crate::spec::{ModeAction, Variant};

impl Emitter<'_> {
    pub(super) fn token_enum(self) -> Option<TokenStream> {
        let crate::spec::Item { vis, name, generics, declare_with, .. } = self.item;
        let attrs = declare_with.as_ref()?;
        let spec = &self.lexer.spec;
        let mut patterns = std::collections::HashMap::<&Ident, Vec<String>>::new();
        for rule in &spec.rules {
            if let Some(variant) = spec.variant_of(rule) {
                patterns.entry(&variant.name).or_default().push(code(&rule.pattern.abridged()));
            }
        }
        let variants = spec.variants.iter().map(|variant| {
            let Variant { name, fields, attrs, discriminant, .. } = variant;
            let discriminant = discriminant.as_ref().map(|value| quote!(= #value));
            let is_documented = attrs.iter().any(|attr| attr.path().is_ident("doc"));
            let about = match patterns.get(name) {
                _ if is_documented => String::new(),
                Some(patterns) => format!("Matches {}.", patterns.join(" or ")),
                None if variant.is_eof => "The end of the input.".into(),
                None if variant.is_fallback => "Text that is no token.".into(),
                None => "No rule produces this by itself.".into(),
            };
            let doc = doc(&about);
            quote!(#doc #(#attrs)* #name #fields #discriminant)
        });
        let where_clause = &generics.where_clause;
        Some(quote!(#(#attrs)* #vis enum #name #generics #where_clause { #(#variants,)* }))
    }

    pub(super) fn mode_enum_name(self) -> Ident {
        let given = self.lexer.spec.options.mode_type.clone();
        // The enum that `lossy` declares has the modes of the user's.
        let token = &self.lexer.spec.item.as_ref().unwrap_or(self.item).name;
        given.unwrap_or_else(|| format_ident!("{token}Mode", span = token.span()))
    }

    pub(super) fn mode_enum(self) -> Option<TokenStream> {
        let modes = Some(&self.lexer.modes).filter(|modes| modes.is_used)?;
        let (vis, name, names) = (&self.item.vis, self.mode_enum_name(), &modes.names);
        let about =
            doc(&format!("The modes of the `{}` lexer. It starts in the first.", self.item.name));
        let docs = names.iter().map(|name| doc(&format!("The rules of mode `{name}` apply.")));
        Some(quote! {
            #about
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
            #[allow(dead_code, clippy::enum_variant_names)]
            #vis enum #name { #(#docs #names,)* }
        })
    }

    /// The method of `Automaton` that looks up the change of a fieldless rule.
    pub(super) fn mode_changes(self) -> Option<TokenStream> {
        let Numbering { rules, last_plain, last_fieldless, .. } = &self.lexer.plan.numbering;
        let modes = self.mode_enum_name();
        let changes = Vec::from_iter(rules[*last_plain..*last_fieldless].iter().map(|rule| {
            // An unknown mode has been reported, and must cause no more errors.
            let is_known = |mode| self.lexer.modes.id(mode).is_some();
            match &self.lexer.spec.rules[rule.index()].options.action {
                Some(ModeAction::Push(mode)) if is_known(mode) => quote!(Push(#modes::#mode)),
                Some(ModeAction::Switch(mode)) if is_known(mode) => quote!(Switch(#modes::#mode)),
                _ => quote!(Pop),
            }
        }));
        let first = number(last_plain + 1);
        (!changes.is_empty()).then(|| quote! {
            #[inline(always)]
            fn __mode_change(rule: u32) -> rt::ModeChangeOf<Self> {
                const MODE_CHANGES: &[rt::ModeChange<#modes>] = &[#(rt::ModeChange::#changes),*];
                MODE_CHANGES[rule as usize - #first]
            }
        })
    }

    pub(super) fn mode_impl(self) -> Option<TokenStream> {
        let modes = Some(&self.lexer.modes).filter(|modes| modes.is_used)?;
        let name = self.mode_enum_name();
        let names = &modes.names;
        let first = &names[0];
        Some(quote! {
            #[automatically_derived]
            impl rt::Mode for #name {
                const FIRST: Self = #name::#first;

                #[inline(always)]
                fn index(self) -> usize {
                    self as usize
                }

                #[inline]
                fn of_index(mode: usize) -> Self {
                    const MODES: &[#name] = &[#(#name::#names),*];
                    MODES[mode]
                }
            }
        })
    }
}
