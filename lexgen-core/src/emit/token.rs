//! Emits the impls that make the token type a lexer, and its constructors.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Emitter;
use super::generics::SourceGenerics;
use super::literals::number;
use crate::automata::Universe;
use crate::spec::Item;

impl Emitter<'_> {
    pub(super) fn token(self) -> TokenStream {
        let source = self.source_generics();
        let ty = self.item.ty();
        let lifetime = &source.lifetime;
        let (parameters, _, where_clause) = source.generics.split_for_impl();
        let text = self.source_type();
        let extras = self.extras_type();
        let error = self.error_type();
        let mode = if self.lexer.modes.is_used {
            self.mode_enum_name().to_token_stream()
        } else {
            quote!(())
        };
        let kind_words = number(self.kind_words());
        let (actions, methods) = self.actions(lifetime);
        let methods =
            (!methods.is_empty()).then(|| quote!(impl #parameters #ty #where_clause { #methods }));
        let conveniences = if !self.lexer.spec.options.conventions.adds_methods {
            // The methods come from a trait, which callbacks must be able to see.
            quote!(
                use __lexgen::Logos;
            )
        } else {
            let constructors = self.constructors(&source);
            let streams = self.streams(&source);
            quote!(const _: () = { use __lexgen::locals::*; #constructors #streams };)
        };
        quote! {
            #methods

            #[automatically_derived]
            impl #parameters __lexgen::Lex<#lifetime> for #ty #where_clause {
                type Source = #text;
                type Extras = #extras;
                type Error = #error;
                type Mode = #mode;
                type __KindBits = [::core::primitive::u64; #kind_words];
                const __NO_KINDS: Self::__KindBits = [0; #kind_words];
                #actions
            }
            #conveniences
        }
    }

    pub(super) fn source_type(self) -> TokenStream {
        match self.source {
            Universe::Unicode => quote!(::core::primitive::str),
            Universe::Bytes => quote!([::core::primitive::u8]),
        }
    }

    fn extras_type(self) -> TokenStream {
        self.lexer.spec.options.extras.as_ref().map_or(quote!(()), ToTokens::to_token_stream)
    }

    pub(super) fn error_type(self) -> TokenStream {
        let error = self.lexer.spec.options.error.as_ref();
        error.map_or(quote!(__lexgen::Error), |error| error.ty.to_token_stream())
    }

    /// The bound that the extras have a default. With the `for<…>`, rustc checks it only at a call, so
    /// extras that have no default are no error by themselves.
    fn extras_have_default(self) -> TokenStream {
        let extras = self.extras_type();
        quote!(for<'__any> #extras: ::core::default::Default)
    }

    fn constructors(self, source: &SourceGenerics) -> TokenStream {
        let Item { vis, name, .. } = self.item;
        let lifetime = &source.lifetime;
        let (parameters, arguments, where_clause) = self.item.generics.split_for_impl();
        let outlives = &source.outlives;
        let own = (!source.is_declared).then(|| quote!(<#lifetime>));
        let text = self.source_type();
        let extras = self.extras_type();
        let has_default = self.extras_have_default();
        quote! {
            impl #parameters #name #arguments #where_clause {
                #[doc = " A lexer at the start of `source`."]
                #[inline]
                #vis fn lexer #own(source: &#lifetime #text) -> __lexgen::Lexer<#lifetime, Self>
                where
                    #has_default,
                    #(#outlives,)*
                {
                    __lexgen::Lexer::with_extras(source, ::core::default::Default::default())
                }

                #[doc = " A lexer at the start of `source`, with these extras."]
                #[inline]
                #vis fn lexer_with_extras #own(
                    source: &#lifetime #text,
                    extras: #extras,
                ) -> __lexgen::Lexer<#lifetime, Self>
                where
                    #(#outlives,)*
                {
                    __lexgen::Lexer::with_extras(source, extras)
                }
            }
        }
    }

    fn streams(self, source: &SourceGenerics) -> Option<TokenStream> {
        let lent = self.lent_type(source)?;
        let Item { vis, name, .. } = self.item;
        let mut generics = self.item.generics.clone();
        for param in self.item.generics.type_params().map(|param| &param.ident) {
            generics.make_where_clause().predicates.push(syn::parse_quote!(#param: 'static));
        }
        // These impls name a lifetime once, which a lint would blame on the user's own tokens.
        for param in generics.lifetimes_mut() {
            param.lifetime.set_span(proc_macro2::Span::call_site());
        }
        let (parameters, arguments, where_clause) = generics.split_for_impl();
        let text = self.source_type();
        let extras = self.extras_type();
        let error = self.error_type();
        let has_default = self.extras_have_default();
        Some(quote! {
            __lexgen::if_alloc! {
                #[automatically_derived]
                impl #parameters __lexgen::Streamable for #name #arguments #where_clause {
                    type Text = #text;
                    type State = #extras;
                    type Failure = #error;
                    type Token<'__lent> = #lent;
                }

                impl #parameters #name #arguments #where_clause {
                    #[doc = " A lexer that is fed its input in chunks."]
                    #vis fn feeder() -> __lexgen::Feeder<Self> where #has_default {
                        __lexgen::Feeder::with_extras(::core::default::Default::default())
                    }

                    __lexgen::if_std! {
                        #[doc = " A lexer that reads its input as it goes."]
                        #vis fn reader<__R: __lexgen::Read>(input: __R) -> __lexgen::Reader<Self, __R>
                        where
                            #has_default,
                        {
                            __lexgen::Reader::with_extras(input, ::core::default::Default::default())
                        }
                    }
                }
            }
        })
    }
}
