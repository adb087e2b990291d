//! Tokens that are made without a callback: from all their text, or from their parts.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::Emitter;
use super::actions::{call_at, local, method_of};
use super::literals::number;
use crate::parts::{Fill, GroupId, Reading, Source};
use crate::spec::{PartOptions, Variant, as_option, as_reference};

impl Emitter<'_> {
    /// An expression for the `Outcome`.
    pub(super) fn without_callback(
        self,
        variant: &Variant,
        options: &PartOptions,
        fills: &[Fill],
    ) -> TokenStream {
        let lex = local("lex");
        let token = match variant.field().map(|field| &field.ty) {
            None => self.construct(variant, quote!()),
            Some(_) if !fills.is_empty() => {
                let is_lone = fills.len() == 1;
                let values = variant
                    .fields
                    .iter()
                    .zip(fills)
                    .map(|(field, fill)| self.field(&field.ty, fill, options, is_lone));
                let (name, members) = (&variant.name, variant.fields.members());
                quote!(Self::#name { #(#members: #values),* })
            }
            Some(ty) if as_reference(ty).is_some() => {
                let token = self.construct(variant, self.slice(ty, quote!(#lex.slice())));
                return quote!(__lexgen::Outcome::Emit(#token));
            }
            Some(ty) => self.construct(variant, self.parsed(ty, payload(ty, quote!(#lex.slice())))),
        };
        if variant.fields.is_empty() {
            return quote!(__lexgen::Outcome::Emit(#token));
        }
        // A field that fails leaves the block with its error.
        let label = label();
        quote!(#label: {
            use __lexgen::payload_methods::*;
            break #label __lexgen::Outcome::Emit(#token)
        })
    }

    /// Some text, as the reference `ty`.
    pub(super) fn slice(self, ty: &syn::Type, text: TokenStream) -> TokenStream {
        let (source, target) =
            (self.source_type(), as_reference(ty).map(|reference| &reference.elem));
        quote!(<#target as __lexgen::Borrowed<#source>>::view(#text))
    }

    fn field(
        self,
        ty: &syn::Type,
        fill: &Fill,
        options: &PartOptions,
        is_lone: bool,
    ) -> TokenStream {
        let [lex, groups, body, span] = ["lex", "groups", "body", "span"].map(local);
        let value = |span| {
            let excerpt = quote!(__lexgen::excerpt(#lex, #span));
            self.value(as_option(ty).unwrap_or(ty), excerpt, fill.reading, options, is_lone)
        };
        let value = match fill.source {
            Source::Absent => return quote!(__lexgen::None),
            Source::OptionalGroup(GroupId(group)) => {
                let (group, value) = (number(group), value(quote!(#span)));
                return quote!(match __lexgen::optional_group(&#groups, #group) {
                    __lexgen::Some(#span) => __lexgen::Some(#value),
                    __lexgen::None => __lexgen::None,
                });
            }
            Source::Group(GroupId(group)) => {
                let group = number(group);
                value(quote!(__lexgen::group(&#groups, #group)))
            }
            Source::Body => value(quote!(#body)),
            Source::Whole => value(quote!(__lexgen::whole(#lex))),
        };
        if as_option(ty).is_some() { quote!(__lexgen::Some(#value)) } else { value }
    }

    fn value(
        self,
        ty: &syn::Type,
        excerpt: TokenStream,
        reading: Reading,
        options: &PartOptions,
        is_lone: bool,
    ) -> TokenStream {
        let (value, label) = (local("value"), label());
        match reading {
            Reading::Plain if as_reference(ty).is_some() => self.slice(ty, quote!(#excerpt.0)),
            Reading::Plain => self.parsed(ty, payload(ty, quote!(#excerpt.0))),
            Reading::Digits => {
                let radix = options.radix.unwrap_or(10);
                let separator = options
                    .separator
                    .map_or(quote!(__lexgen::None), |it| quote!(__lexgen::Some(#it)));
                let digits = call_at(
                    ty,
                    quote!(Digits::<#ty, _>::of),
                    quote!(#excerpt.0, #radix, #separator),
                );
                let parsed = self.parsed(ty, digits);
                if !is_lone || options.radix.is_none() {
                    return parsed;
                }
                let check = call_at(ty, quote!(needs_integer::<#ty>), quote!());
                quote!({ #check; #parsed })
            }
            Reading::Unescaped => {
                let escapes = &options.unescape;
                let unescaped =
                    call_at(ty, quote!(unescape::<#ty, _, _>), quote!(#excerpt, &#escapes));
                quote!(match #unescaped {
                    __lexgen::Ok(#value) => #value,
                    __lexgen::Err(#value) => break #label __lexgen::Outcome::Reject(#value),
                })
            }
        }
    }

    /// What `reader.read()` gives.
    fn parsed(self, ty: &syn::Type, reader: TokenStream) -> TokenStream {
        let (value, label, error) = (local("value"), label(), self.error_type());
        let read = call_at(ty, quote!(MadePayload::<#ty, _>::value), method_of(reader, "read"));
        quote!(match #read {
            __lexgen::Ok(#value) => #value,
            __lexgen::Err(#value) => break #label #value.of::<#error>().outcome(),
        })
    }
}

fn label() -> Lifetime {
    Lifetime::new("'__token", Span::mixed_site())
}

fn payload(ty: &syn::Type, text: TokenStream) -> TokenStream {
    call_at(ty, quote!(Payload::<#ty, _>::of), text)
}
