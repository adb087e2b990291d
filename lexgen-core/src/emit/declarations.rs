//! Emits the types that the expansion declares: the token enum of `lexer!`, and the enum of modes.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;

use super::Emitter;
use super::literals::{code, doc, number};
use crate::automata::ModeId;
use crate::plan::Numbering;
use crate::spec::{ModeChange, Variant};

/// `Debug` for a fieldless enum that the expansion declares. It looks the name up in a table, since the derived impl
/// makes rustc take gigabytes for an enum with thousands of variants.
pub(super) fn debug_impl<'a>(
    name: &Ident,
    variants: impl Iterator<Item = &'a Ident>,
) -> TokenStream {
    let names = variants.map(|variant| variant.unraw().to_string());
    quote! {
        #[automatically_derived]
        impl ::core::fmt::Debug for #name {
            fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                static __NAMES: &[&::core::primitive::str] = &[#(#names),*];
                __f.write_str(__NAMES[*self as ::core::primitive::usize])
            }
        }
    }
}

impl Emitter<'_> {
    pub(super) fn token_enum(self) -> Option<TokenStream> {
        let crate::spec::Item { vis, name, generics, declare_with, .. } = self.item;
        let attrs = declare_with.as_ref()?;
        let spec = &self.lexer.spec;
        let mut patterns = vec![Vec::new(); spec.variants.len()];
        for rule in &spec.rules {
            if let Some(variant) = rule.target.variant() {
                patterns[variant.index()].push(code(&rule.pattern));
            }
        }
        let mut variants = TokenStream::new();
        for (index, variant) in spec.variants.iter().enumerate() {
            let Variant { name, fields, attrs, discriminant, .. } = variant;
            let discriminant = discriminant.as_ref().map(|value| quote!(= #value));
            let about = match &patterns[index][..] {
                _ if attrs.iter().any(|attr| attr.path().is_ident("doc")) => String::new(),
                [] if variant.is_eof => "The end of the input.".into(),
                [] if variant.is_fallback => "Text that is no token.".into(),
                [] => "No rule produces this by itself.".into(),
                patterns => format!("Matches {}.", patterns.join(" or ")),
            };
            let doc = doc(&about);
            variants.extend(quote!(#doc #(#attrs)* #name #fields #discriminant,));
        }
        let where_clause = &generics.where_clause;
        Some(quote!(#(#attrs)* #vis enum #name #generics #where_clause { #variants }))
    }

    pub(super) fn mode_enum_name(self) -> Ident {
        let given = self.lexer.spec.options.mode_type.clone();
        // The enum that `lossy` declares has the modes of the user's.
        let token = &self.lexer.spec.item.as_ref().unwrap_or(self.item).name;
        given.unwrap_or_else(|| format_ident!("{token}Mode", span = token.span()))
    }

    /// An expression for a mode.
    pub(super) fn mode(self, mode: ModeId) -> TokenStream {
        let modes = self.mode_enum_name();
        let name = &self.lexer.modes.names[mode.index()];
        quote!(#modes::#name)
    }

    pub(super) fn mode_enum(self) -> Option<TokenStream> {
        let modes = Some(&self.lexer.modes).filter(|modes| modes.is_used)?;
        let vis = &self.item.vis;
        let name = self.mode_enum_name();
        let names = &modes.names;
        let about =
            doc(&format!("The modes of the `{}` lexer. It starts in the first.", self.item.name));
        let docs = names.iter().map(|name| doc(&format!("The rules of mode `{name}` apply.")));
        Some(quote! {
            #about
            #[derive(Clone, Copy, PartialEq, Eq, Hash)]
            #[allow(dead_code, clippy::enum_variant_names)]
            #vis enum #name { #(#docs #names,)* }
        })
    }

    /// The method of `Automaton` that looks up how a fieldless rule changes the mode.
    pub(super) fn mode_changes(self) -> Option<TokenStream> {
        let Numbering { rules, last_plain, last_fieldless, .. } = &self.lexer.plan.numbering;
        let modes = self.mode_enum_name();
        let mut changes = Vec::new();
        for &id in &rules[*last_plain..*last_fieldless] {
            let change = self.rule(id).mode_change.expect("these rules change the mode");
            changes.push(match change {
                ModeChange::Push(mode) => {
                    let mode = self.mode(mode);
                    quote!(Push(#mode))
                }
                ModeChange::Switch(mode) => {
                    let mode = self.mode(mode);
                    quote!(Switch(#mode))
                }
                ModeChange::Pop => quote!(Pop),
                ModeChange::PopTo(_) => unreachable!("a rule with `pop_to` has an action"),
            });
        }
        let first = number(last_plain + 1);
        (!changes.is_empty()).then(|| quote! {
            #[inline(always)]
            fn __mode_change(rule: u32) -> __rt::ModeChangeOf<Self> {
                const MODE_CHANGES: &[__rt::ModeChange<#modes>] = &[#(__rt::ModeChange::#changes),*];
                MODE_CHANGES[rule as usize - #first]
            }
        })
    }

    pub(super) fn mode_impl(self) -> Option<TokenStream> {
        let modes = Some(&self.lexer.modes).filter(|modes| modes.is_used)?;
        let name = self.mode_enum_name();
        let names = &modes.names;
        let first = &names[0];
        let debug = debug_impl(&name, names.iter());
        Some(quote! {
            #debug

            #[automatically_derived]
            impl __rt::Mode for #name {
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
