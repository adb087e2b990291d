//! Works out which lifetime of the token type borrows from the input.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, Lifetime, WherePredicate, parse_quote};

use super::Emitter;
use crate::spec::arguments::{flatten, is_word};
use crate::spec::{SourceLifetime, as_reference, mentions, unwrapped};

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

/// A name for the input's lifetime, where the token type does not have it. It is `'s` if that is free,
/// so that the types of the extras and of the error can name it.
fn fresh_lifetime(declared: &[Lifetime]) -> Lifetime {
    let is_taken = declared.iter().any(|lifetime| lifetime.ident == "s");
    Lifetime::new(if is_taken { "'__source" } else { "'s" }, Span::call_site())
}

/// The `T` of a type that is written as `Name<T>`.
fn last_argument(ty: &syn::Type) -> Option<&syn::Type> {
    let syn::Type::Path(path) = unwrapped(ty) else { return None };
    let syn::PathArguments::AngleBracketed(list) = &path.path.segments.last()?.arguments else {
        return None;
    };
    if let syn::GenericArgument::Type(inner) = list.args.last()? { Some(inner) } else { None }
}

impl Emitter<'_> {
    pub(super) fn source_generics(self) -> SourceGenerics {
        let spec = &self.lexer.spec;
        let mut generics = self.item.generics.clone();
        let declared: Vec<Lifetime> =
            generics.lifetimes().map(|param| param.lifetime.clone()).collect();
        let mut borrowed = Vec::new();
        let mut note = |ty: &syn::Type| match as_reference(ty).and_then(|it| it.lifetime.as_ref()) {
            Some(lifetime) if declared.contains(lifetime) => borrowed.push(lifetime.clone()),
            _ => {}
        };
        for rule in &spec.rules {
            let Some(variant) = spec.variant_of(rule) else { continue };
            if rule.callback.is_some() {
                continue;
            }
            for field in &variant.fields {
                // A part of the token may also fill the reference in an `Option`.
                let has_sources =
                    rule.parts.as_ref().is_some_and(|parts| !parts.sources.is_empty());
                match last_argument(&field.ty) {
                    Some(inner) if has_sources => note(inner),
                    _ => note(&field.ty),
                }
            }
        }
        for variant in &spec.variants {
            match variant.field() {
                Some(field) if variant.is_fallback => note(&field.ty),
                _ => {}
            }
        }
        let chosen = match &spec.options.lifetime {
            SourceLifetime::Inferred => borrowed.first().or(declared.first()),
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
        let options = &self.lexer.spec.options;
        let generics = &self.item.generics;
        let mut tied = quote!();
        generics.where_clause.to_tokens(&mut tied);
        generics.type_params().for_each(|param| param.bounds.to_tokens(&mut tied));
        options.extras.to_tokens(&mut tied);
        options.error.as_ref().map(|error| &error.ty).to_tokens(&mut tied);
        // `Self` has the lifetime among its arguments.
        let has_self = flatten(tied.clone()).iter().any(|token| is_word(token, "Self"));
        if has_self
            || mentions(tied, &source.lifetime)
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
