//! Works out which lifetime of the token type borrows from the input.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Lifetime, WherePredicate, parse_quote};

use super::Emitter;
use crate::spec::{SourceLifetime, as_option, as_reference, mentions};

/// The generics of the impl that lexes.
pub(super) struct SourceGenerics {
    /// The lifetime of the input.
    pub(super) lifetime: Lifetime,
    /// Whether the token type has that lifetime as a parameter.
    pub(super) is_declared: bool,
    /// The type's generics, with that lifetime, which outlives each slice in a token.
    pub(super) generics: Generics,
    /// The bounds that say so.
    pub(super) outlives: Vec<WherePredicate>,
}

/// `'s`, which the types of the extras and the error may name, unless that is taken.
fn fresh_lifetime(declared: &[Lifetime]) -> Lifetime {
    let is_taken = declared.iter().any(|lifetime| lifetime.ident == "s");
    Lifetime::new(if is_taken { "'__source" } else { "'s" }, Span::call_site())
}

impl Emitter<'_> {
    pub(super) fn source_generics(self) -> SourceGenerics {
        let spec = &self.lexer.spec;
        let mut generics = self.item.generics.clone();
        let declared: Vec<Lifetime> =
            generics.lifetimes().map(|param| param.lifetime.clone()).collect();
        let mut filled = Vec::new();
        for (rule, parts) in spec
            .rules
            .iter()
            .zip(&self.lexer.parts)
            .filter(|(rule, _)| rule.options.callback.is_none())
        {
            let has_fills = parts.as_ref().is_some_and(|parts| !parts.fills.is_empty());
            let types =
                spec.variant_of(rule).into_iter().flat_map(|it| &it.fields).map(|field| &field.ty);
            filled.extend(types.map(|ty| as_option(ty).filter(|_| has_fills).unwrap_or(ty)));
        }
        let fallback = spec.variants.iter().filter(|variant| variant.is_fallback);
        let borrowed: Vec<&Lifetime> = filled
            .into_iter()
            .chain(fallback.filter_map(|variant| Some(&variant.field()?.ty)))
            .filter_map(|ty| as_reference(ty)?.lifetime.as_ref())
            .filter(|lifetime| declared.contains(lifetime))
            .collect();
        let chosen = match &spec.options.lifetime {
            SourceLifetime::Inferred => borrowed.first().copied().or(declared.first()),
            SourceLifetime::Named(lifetime) => Some(lifetime),
            SourceLifetime::Unrelated => None,
        };
        let lifetime = chosen.cloned().unwrap_or_else(|| fresh_lifetime(&declared));
        if chosen.is_none() {
            generics.params.insert(0, parse_quote!(#lifetime));
        }
        let shorter =
            declared.iter().filter(|other| **other != lifetime && borrowed.contains(other));
        let outlives: Vec<WherePredicate> =
            shorter.map(|other| parse_quote!(#lifetime: #other)).collect();
        generics.make_where_clause().predicates.extend(outlives.iter().cloned());
        SourceGenerics { lifetime, is_declared: chosen.is_some(), generics, outlives }
    }

    /// The token type as it is when it borrows from a stream's buffer for `'__lent`.
    ///
    /// There is none if anything else is tied to the input's lifetime, since a stream drops its
    /// input as it goes.
    pub(super) fn lent_type(self, source: &SourceGenerics) -> Option<TokenStream> {
        let (options, generics) = (&self.lexer.spec.options, &self.item.generics);
        let mut tied = quote!();
        generics.where_clause.to_tokens(&mut tied);
        generics.type_params().for_each(|param| param.bounds.to_tokens(&mut tied));
        options.extras.to_tokens(&mut tied);
        options.error.as_ref().map(|error| &error.ty).to_tokens(&mut tied);
        let is_tied = mentions(tied.clone(), &source.lifetime) || tied.to_string().contains("Self");
        if is_tied
            || generics.lifetimes().count() > usize::from(source.is_declared)
            || generics.lifetimes().any(|l| !l.bounds.is_empty())
        {
            return None;
        }
        let arguments = generics.params.iter().map(|param| match param {
            GenericParam::Lifetime(_) => quote!('__lent),
            GenericParam::Type(param) => param.ident.to_token_stream(),
            GenericParam::Const(param) => param.ident.to_token_stream(),
        });
        let name = &self.item.name;
        Some(quote!(#name<#(#arguments),*>))
    }
}
