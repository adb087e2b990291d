//! `next_token`, and what each rule does after its match.
//!
//! Whatever may fail to type-check carries the span of the user's payload or callback.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::Lifetime;

use super::Emitter;
use super::generics::as_reference;
use super::literals::number;
use crate::spec::{ModeAction, Rule, Variant};

/// A local that the user's callbacks cannot see.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

fn first_span(tokens: impl ToTokens) -> Span {
    tokens.to_token_stream().into_iter().next().map_or_else(Span::call_site, |token| token.span())
}

/// The alias of the runtime, placed at the user's tokens but looked up from ours.
fn runtime_at(span: Span) -> Ident {
    Ident::new("__lexgen", span)
}

impl Emitter<'_> {
    /// The methods of `Lex`.
    pub(super) fn actions(self, lifetime: &Lifetime) -> TokenStream {
        let (spec, numbering) = (&self.lexer.spec, &self.lexer.plan.numbering);
        let [lex, rule, item] = ["lex", "rule", "item"].map(local);
        let rules: Vec<&Rule> = numbering.rules.iter().map(|id| &spec.rules[id.index()]).collect();
        let action_arms = rules
            .iter()
            .enumerate()
            .skip(numbering.last_skip)
            .filter(|(_, rule)| !rule.is_broken());
        let action_arms = action_arms.map(|(index, rule)| {
            let (number, action) = (number(index + 1), self.action(rule));
            quote!(#number => #action,)
        });
        let plain = self.plain_tokens(&rules[..numbering.last_plain]);
        let (last_plain, last_skip) = (number(numbering.last_plain), number(numbering.last_skip));
        let yield_plain = (numbering.last_plain > 0).then(|| {
            quote!(if #rule <= #last_plain {
                return __lexgen::Some(__lexgen::Ok(<Self as __lexgen::Lex>::plain_token(#rule)));
            })
        });
        let yield_action = (numbering.last_skip < rules.len()).then(|| {
            quote!(if #rule > #last_skip {
                if let #item @ __lexgen::Some(_) = <Self as __lexgen::Lex>::act(#lex, #rule) {
                    return #item;
                }
            })
        });
        let lexer = quote!(__lexgen::Lexer<#lifetime, Self>);
        let error = self.error_type();
        let (errors, eof) = (self.errors(&lexer), self.eof());
        quote! {
            #[doc = " The longest match: by a shortcut if one applies, and otherwise by the tables."]
            #[inline(always)]
            fn next_token(#lex: &mut #lexer) -> __lexgen::Next<Self, #error> {
                loop {
                    let #rule = match __lexgen::longest_match(#lex) {
                        __lexgen::ControlFlow::Continue(#rule) => #rule,
                        __lexgen::ControlFlow::Break(#item) => return #item,
                    };
                    #yield_plain
                    #yield_action
                }
            }

            #[inline(always)]
            fn plain_token(#rule: ::core::primitive::u32) -> Self {
                #plain
            }

            #[inline(always)]
            fn act(#lex: &mut #lexer, #rule: ::core::primitive::u32) -> __lexgen::Next<Self, #error> {
                match #rule {
                    #(#action_arms)*
                    _ => __lexgen::None,
                }
            }

            #errors
            #eof
        }
    }

    /// A `match` of constants alone, which the optimiser turns into a table or into nothing.
    fn plain_tokens(self, rules: &[&Rule]) -> TokenStream {
        let rule = local("rule");
        let variants = rules.iter().filter_map(|rule| self.lexer.spec.variant_of(rule));
        let mut tokens: Vec<TokenStream> =
            variants.map(|variant| self.construct(variant, quote!())).collect();
        let last = tokens.pop().unwrap_or(quote!(__lexgen::no_plain_token(#rule)));
        let numbers = (1..=tokens.len()).map(number);
        quote!(match #rule { #(#numbers => #tokens,)* _ => #last, })
    }

    fn construct(self, variant: &Variant, payload: TokenStream) -> TokenStream {
        let (ty, name) = (&self.item.name, &variant.name);
        match &variant.fields {
            syn::Fields::Unit => quote!(#ty::#name),
            syn::Fields::Unnamed(_) => quote!(#ty::#name(#payload)),
            syn::Fields::Named(_) => {
                let field =
                    variant.field().map(|field| &field.ident).map(|field| quote!(#field: #payload));
                quote!(#ty::#name { #field })
            }
        }
    }

    /// An expression for the item that a rule yields, or `None` if it yields none.
    fn action(self, rule: &Rule) -> TokenStream {
        let [lex, item] = ["lex", "item"].map(local);
        let options = &rule.options;
        let variant = self.lexer.spec.variant_of(rule);
        let outcome = match (&options.callback, variant) {
            (Some(callback), _) => self.call(callback, variant),
            (None, None) => quote!(__lexgen::Outcome::Skip),
            (None, Some(variant)) => self.without_callback(variant),
        };
        let mode_change = options.action.as_ref().and_then(|action| self.mode_change(action));
        let run = if options.callback.is_some() || mode_change.is_some() {
            quote!(__lexgen::run(#lex, |#lex| { #mode_change #outcome }))
        } else {
            quote!(__lexgen::conclude(#outcome, #lex))
        };
        let Some(extend) = &options.extend else { return run };
        let span = first_span(extend);
        let runtime = runtime_at(span);
        let extended = quote_spanned!(span=> #runtime::extend(#lex, #extend));
        quote!(match #extended {
            __lexgen::ControlFlow::Continue(()) => #run,
            __lexgen::ControlFlow::Break(#item) => #item,
        })
    }

    fn mode_change(self, action: &ModeAction) -> Option<TokenStream> {
        let (lex, modes) = (local("lex"), self.mode_enum_name());
        let known = |mode| self.lexer.modes.id(mode).map(|_| quote!(#modes::#mode));
        match action {
            ModeAction::Push(mode) => known(mode).map(|mode| quote!(#lex.push_mode(#mode);)),
            ModeAction::Switch(mode) => known(mode).map(|mode| quote!(#lex.switch_mode(#mode);)),
            ModeAction::Pop => Some(quote!(#lex.pop_mode();)),
        }
    }

    fn call(self, callback: &TokenStream, variant: Option<&Variant>) -> TokenStream {
        let [lex, value] = ["lex", "value"].map(local);
        let span = first_span(callback);
        let (runtime, error) = (runtime_at(span), self.error_type());
        let result = quote_spanned!(span=> #runtime::call(#lex, #callback));
        let Some(variant) = variant else {
            return quote_spanned!(span=> #runtime::SkipReturn::<#error>::outcome(#result));
        };
        match variant.field().map(|field| &field.ty) {
            None => {
                let token = self.construct(variant, quote!());
                quote_spanned!(span=> #runtime::UnitReturn::<Self, #error>::outcome(#result, #token))
            }
            Some(ty) => {
                let token = self.construct(variant, quote!(#value));
                quote_spanned!(span=> #runtime::FieldReturn::<#ty, #error>::outcome(#result).map(|#value| #token))
            }
        }
    }

    fn without_callback(self, variant: &Variant) -> TokenStream {
        let [lex, value] = ["lex", "value"].map(local);
        let Some(ty) = variant.field().map(|field| &field.ty) else {
            let token = self.construct(variant, quote!());
            return quote!(__lexgen::Outcome::Emit(#token));
        };
        let span = first_span(ty);
        let runtime = runtime_at(span);
        if as_reference(ty).is_some() {
            let token = self.construct(variant, self.slice(ty));
            return quote!(__lexgen::Outcome::Emit(#token));
        }
        let (token, error) = (self.construct(variant, quote!(#value)), self.error_type());
        let read = quote_spanned!(span=> #runtime::Payload::<#ty, _>::of(#lex.slice()).read());
        quote!({
            use __lexgen::payload_ways::*;
            match #read {
                __lexgen::Ok(#value) => __lexgen::Outcome::Emit(#token),
                __lexgen::Err(#value) => #value.of::<#error>().outcome(),
            }
        })
    }

    /// The matched text, as the reference `ty`.
    fn slice(self, ty: &syn::Type) -> TokenStream {
        let (lex, span) = (local("lex"), first_span(ty));
        let (runtime, target) =
            (runtime_at(span), as_reference(ty).map(|reference| &reference.elem));
        quote_spanned!(span=> #runtime::borrow::<#target, _>(#lex.slice()))
    }

    /// How the lexer's own errors become the user's, and what stands in for them.
    fn errors(self, lexer: &TokenStream) -> TokenStream {
        let [lex, error] = ["lex", "error"].map(local);
        let (spec, ty) = (&self.lexer.spec, self.error_type());
        let converted = match &spec.options.error {
            None => quote!(#error),
            Some(option) => {
                let span = first_span(option.callback.as_ref().unwrap_or(&ty));
                let runtime = runtime_at(span);
                match &option.callback {
                    Some(callback) => {
                        quote_spanned!(span=> #runtime::make_error::<_, #ty>(#lex, #error, #callback))
                    }
                    None => {
                        quote_spanned!(span=> #runtime::Conversion::<#ty>::of(#error).convert())
                    }
                }
            }
        };
        let recovered = match spec.variants.iter().find(|variant| variant.is_fallback) {
            None => quote!(__lexgen::Err(#error)),
            Some(variant) => {
                let payload = variant.field().map(|field| match as_reference(&field.ty) {
                    Some(_) => self.slice(&field.ty),
                    None => {
                        let span = first_span(&field.ty);
                        let (runtime, field_type) = (runtime_at(span), &field.ty);
                        quote_spanned!(span=> #runtime::StandIn::<#field_type, #ty, _>::of(#error, #lex.slice()).stand_in())
                    }
                });
                let token = self.construct(variant, quote!(#payload));
                quote!(__lexgen::Ok(#token))
            }
        };
        quote! {
            #[inline]
            fn convert_error(#lex: &mut #lexer, #error: __lexgen::Error) -> #ty {
                use __lexgen::conversion_ways::*;
                #converted
            }

            #[inline]
            fn recover(#lex: &#lexer, mut #error: #ty) -> ::core::result::Result<Self, #ty> {
                use __lexgen::conversion_ways::*;
                __lexgen::Placement(&mut #error).place(#lex.span());
                #recovered
            }
        }
    }

    fn eof(self) -> Option<TokenStream> {
        let variant = self.lexer.spec.variants.iter().find(|variant| variant.is_eof)?;
        let token = self.construct(variant, quote!());
        Some(quote! {
            #[inline]
            fn eof() -> ::core::option::Option<Self> {
                __lexgen::Some(#token)
            }
        })
    }
}
