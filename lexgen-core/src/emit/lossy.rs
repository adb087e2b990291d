//! Emits the second enum that `lossy` declares. It has the same variants and actions, and shares the machine.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::declarations::debug_impl;
use super::literals::doc;
use crate::automata::Universe;
use crate::spec::{Item, LossyOption, Variant};

impl Emitter<'_> {
    /// The declaration of the enum, and its impls.
    pub(super) fn lossy(self) -> Option<(TokenStream, TokenStream)> {
        let spec = &self.lexer.spec;
        let LossyOption { name, stray } = spec.options.lossy.as_ref()?;
        let Item { vis, name: text_name, .. } = self.item;
        let variants = spec.variants.iter().map(|variant| &variant.name);
        let about = doc(&format!("`{text_name}`, lexed from bytes that need not be UTF-8."));
        let declared = spec.variants.iter().map(|variant| {
            let about = doc(&format!("See `{text_name}::{}`.", variant.name));
            let Variant { name, fields, .. } = variant;
            quote!(#about #name #fields)
        });
        let declaration = quote! {
            #about
            #[derive(Clone, Copy, PartialEq, Eq, Hash)]
            #[allow(dead_code, clippy::enum_variant_names)]
            #vis enum #name { #(#declared,)* }
        };

        let item = Item {
            vis: vis.clone(),
            name: name.clone(),
            generics: syn::Generics::default(),
            arguments: None,
            declare_with: None,
        };
        let token = Emitter { item: &item, source: Universe::Bytes, ..self }.token();
        let debug = debug_impl(name, variants.clone());
        let impls = quote! {
            #debug
            #token
            __lexgen::lossy_automaton!(#name, #text_name, #stray);

            #[automatically_derived]
            impl ::core::convert::From<#name> for #text_name {
                #[inline(always)]
                fn from(__token: #name) -> Self {
                    match __token { #(#name::#variants {} => Self::#variants {},)* }
                }
            }
        };
        Some((declaration, impls))
    }
}
