//! Emits what the `kind` option asks for: an enum of the variants without their fields, with their numbers and their names.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use super::declarations::debug_impl;
use super::literals::{doc, number};
use crate::spec::KindType;
use crate::spec::syntax::TextValue;

impl Emitter<'_> {
    pub(super) fn kind_enum(self) -> Option<TokenStream> {
        let Some(KindType::Declared(name)) = &self.lexer.spec.options.kind else { return None };
        let vis = &self.item.vis;
        let token = &self.item.name;
        let about = doc(&format!("The variants of `{token}`, without their fields."));
        // With the macro's span, lints on a name are left to the token type, where they can be allowed.
        let names = self.lexer.spec.variants.iter().map(|variant| {
            let mut name = variant.name.clone();
            name.set_span(Span::call_site());
            name
        });
        let docs = names.clone().map(|name| doc(&format!("The kind of `{token}::{name}`.")));
        let repr = (names.len() > 0).then(|| quote!(#[repr(u16)]));
        Some(quote! {
            #about
            #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
            #[allow(clippy::enum_variant_names, clippy::upper_case_acronyms)]
            #repr
            #vis enum #name { #(#docs #names,)* }
        })
    }

    /// How many 64-bit words a set of kinds takes. That is none without the `kind` option.
    pub(super) fn kind_words(self) -> usize {
        let spec = &self.lexer.spec;
        if spec.options.kind.is_some() {
            spec.variants.len().div_ceil(u64::BITS as usize)
        } else {
            0
        }
    }

    pub(super) fn kind_impls(self) -> Option<TokenStream> {
        let spec = &self.lexer.spec;
        let vis = &self.item.vis;
        let token = self.item.ty();
        let (parameters, _, where_clause) = self.item.generics.split_for_impl();
        let names: Vec<_> = spec.variants.iter().map(|variant| &variant.name).collect();
        let numbers = (0..names.len()).map(number);
        // The token type may have discriminants of its own, so a cast would not give a variant's place.
        let (kind, number_of_self) = match spec.options.kind.as_ref()? {
            KindType::Own => {
                (token.clone(), quote!(match self { #(Self::#names { .. } => #numbers,)* }))
            }
            KindType::Declared(name) => (name.to_token_stream(), quote!(self as _)),
        };
        // A variant called `ALL` would hide the constant.
        let all = names.iter().all(|name| *name != "ALL").then(|| {
            quote! {
                #[doc = " Every kind, in the order of the enum. A kind's `u16` is its place here."]
                #vis const ALL: &'static [Self] = Self::__ALL;
            }
        });
        let words = number(self.kind_words());
        let shown = self.shown_kinds();
        let debug = match &spec.options.kind {
            Some(KindType::Declared(name)) => Some(debug_impl(name, names.iter().copied())),
            _ => None,
        };
        Some(quote! {
            #debug

            impl #parameters #token #where_clause {
                #[doc = " Which variant it is."]
                #[inline]
                #vis const fn kind(&self) -> #kind {
                    match *self { #(Self::#names { .. } => #kind::#names {},)* }
                }
            }

            #[automatically_derived]
            impl #parameters __lexgen::HasKind for #token #where_clause {
                type Kind = #kind;

                #[inline]
                fn kind(&self) -> #kind {
                    Self::kind(self)
                }
            }

            impl #kind {
                const __ALL: &'static [Self] = &[#(Self::#names {}),*];
                #all

                #[inline]
                const fn __number(self) -> ::core::primitive::u16 {
                    #number_of_self
                }
            }

            __lexgen::kind_impls!(#vis #kind, #words, [#(#shown),*]);
        })
    }

    /// What messages call each variant: its `name`, or else its literal if it has only literals, or else its own name.
    fn shown_kinds(self) -> Vec<String> {
        let spec = &self.lexer.spec;
        // For each variant its first literal, and whether it has any rule that is more than a literal.
        let mut literals = vec![None; spec.variants.len()];
        let mut has_pattern = vec![false; spec.variants.len()];
        for rule in &spec.rules {
            let Some(variant) = rule.target.variant() else { continue };
            match rule.written.pattern.literal() {
                Some(literal) if !rule.is_lengthened() => {
                    _ = literals[variant.index()].get_or_insert(literal)
                }
                _ => has_pattern[variant.index()] = true,
            }
        }
        let mut shown = Vec::new();
        for (index, variant) in spec.variants.iter().enumerate() {
            shown.push(match (&variant.shown_as, literals[index]) {
                (Some(given), _) => given.clone(),
                (None, Some(literal)) if !has_pattern[index] => in_backticks(literal),
                (None, _) => syn::ext::IdentExt::unraw(&variant.name).to_string(),
            });
        }
        shown
    }
}

/// A literal as a message shows it. Only characters that cannot be seen are escaped.
fn in_backticks(literal: &TextValue) -> String {
    let of_char = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    let of_byte = |&byte: &u8| match byte {
        b' '..=b'~' => char::from(byte).into(),
        _ => byte.escape_ascii().to_string(),
    };
    let text: String = match literal {
        TextValue::Chars(text) => text.chars().map(of_char).collect(),
        TextValue::Bytes(bytes) => bytes.iter().map(of_byte).collect(),
    };
    format!("`{text}`")
}
