//! `next_token`, and what each rule does after its match.
//!
//! Whatever may fail to type-check carries the span of the user's payload or callback.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Lifetime;

use super::Emitter;
use super::literals::number;
use crate::spec::{ModeAction, Rule, Variant, as_reference};

/// Each inlined action has its own checks and error handling. Past this many they share one copy,
/// or build time and unoptimised stack frames would grow with the rules.
const MAX_INLINED_ACTIONS: usize = 24;

/// A local that the user's callbacks cannot see.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// A call of `function` in the runtime, which seems to the compiler to be the user's `tokens`.
///
/// An expression spans from its first token to its last, so errors then underline all of them.
fn call_at(tokens: impl ToTokens, function: TokenStream, arguments: TokenStream) -> TokenStream {
    let spans: Vec<Span> = tokens.to_token_stream().into_iter().map(|token| token.span()).collect();
    let [first, last] = [spans.first(), spans.last()].map(|s| s.map_or(Span::call_site(), |s| *s));
    let mut path: Vec<TokenTree> =
        quote_spanned!(first=> __lexgen::#function).into_iter().collect();
    if let Some(end) = path.last_mut() {
        end.set_span(first);
    }
    quote_spanned!(last=> #(#path)*(#arguments))
}

/// The method `name` of `receiver`, a [`call_at`] whose span it keeps.
fn method_of(receiver: TokenStream, name: &str) -> TokenStream {
    let last = receiver.clone().into_iter().last().map_or_else(Span::call_site, |t| t.span());
    let name = Ident::new(name, last);
    quote_spanned!(last=> #receiver.#name())
}

impl Emitter<'_> {
    /// The methods of `Lex`.
    pub(super) fn actions(self, lifetime: &Lifetime) -> TokenStream {
        let (spec, numbering) = (&self.lexer.spec, &self.lexer.plan.numbering);
        let [lex, rule, item] = ["lex", "rule", "item"].map(local);
        let rules: Vec<&Rule> = numbering.rules.iter().map(|id| &spec.rules[id.index()]).collect();
        let acting = rules.iter().copied().zip(1..).skip(numbering.last_skip);
        let act = self.act(acting.filter(|(rule, _)| !rule.is_broken()).collect());
        let plain = self.plain_tokens(&rules[..numbering.last_plain]);
        let (last_plain, last_skip) = (number(numbering.last_plain), number(numbering.last_skip));
        let yield_plain = (numbering.last_plain > 0).then(|| {
            quote!(if #rule <= #last_plain {
                return __lexgen::Some(__lexgen::Ok(__lexgen::plain(#rule)));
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
        let error_callback = spec.options.error.as_ref().and_then(|error| error.callback.as_ref());
        let has_callbacks =
            error_callback.is_some() || rules.iter().any(|rule| rule.options.callback.is_some());
        quote! {
            const HAS_CALLBACKS: ::core::primitive::bool = #has_callbacks;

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
                #act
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

    /// The body of `act`, for these rules with their numbers.
    fn act(self, rules: Vec<(&Rule, usize)>) -> TokenStream {
        let [lex, rule] = ["lex", "rule"].map(local);
        let can_share = |rule: &Rule| rule.options.extend.is_none();
        let shares = rules.iter().filter(|(rule, _)| can_share(rule)).count() > MAX_INLINED_ACTIONS;
        let (mut inlined, mut shared) = (Vec::new(), Vec::new());
        for (each, index) in rules {
            let index = number(index);
            if shares && can_share(each) {
                let outcome = self.outcome(each);
                shared.push(quote!(#index => __lexgen::call(#lex, |#lex| #outcome),));
            } else {
                let action = self.action(each);
                inlined.push(quote!(#index => #action,));
            }
        }
        let otherwise = if shares {
            let by_rule = quote!(match #rule { #(#shared)* _ => __lexgen::Outcome::Skip, });
            quote!(__lexgen::run(#lex, |#lex| #by_rule))
        } else {
            quote!(__lexgen::None)
        };
        quote!(match #rule { #(#inlined)* _ => #otherwise, })
    }

    /// An expression for the item that a rule yields, or `None` if it yields none.
    fn action(self, rule: &Rule) -> TokenStream {
        let [lex, item] = ["lex", "item"].map(local);
        let options = &rule.options;
        let outcome = self.outcome(rule);
        let run = if options.callback.is_some() || options.action.is_some() {
            quote!(__lexgen::run(#lex, |#lex| #outcome))
        } else {
            quote!(__lexgen::conclude(#outcome, #lex))
        };
        let Some(extend) = &options.extend else { return run };
        let extended = call_at(extend, quote!(extend), quote!(#lex, #extend));
        quote!(match #extended {
            __lexgen::ControlFlow::Continue(()) => #run,
            __lexgen::ControlFlow::Break(#item) => #item,
        })
    }

    /// An expression that changes the mode, makes the token, and gives the `Outcome`.
    fn outcome(self, rule: &Rule) -> TokenStream {
        let variant = self.lexer.spec.variant_of(rule);
        let outcome = match (&rule.options.callback, variant) {
            (Some(callback), _) => self.call(callback, variant),
            (None, None) => quote!(__lexgen::Outcome::Skip),
            (None, Some(variant)) => self.without_callback(variant),
        };
        match rule.options.action.as_ref().and_then(|action| self.mode_change(action)) {
            Some(mode_change) => quote!({ #mode_change #outcome }),
            None => outcome,
        }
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
        let error = self.error_type();
        let result = call_at(callback, quote!(call), quote!(#lex, #callback));
        let Some(variant) = variant else {
            return call_at(callback, quote!(SkipReturn::<#error>::outcome), result);
        };
        match variant.field().map(|field| &field.ty) {
            None => {
                let token = self.construct(variant, quote!());
                let function = quote!(UnitReturn::<Self, #error>::outcome);
                call_at(callback, function, quote!(#result, #token))
            }
            Some(ty) => {
                let token = self.construct(variant, quote!(#value));
                let payload =
                    call_at(callback, quote!(FieldReturn::<#ty, #error>::outcome), result);
                quote!(#payload.map(|#value| #token))
            }
        }
    }

    fn without_callback(self, variant: &Variant) -> TokenStream {
        let [lex, value] = ["lex", "value"].map(local);
        let Some(ty) = variant.field().map(|field| &field.ty) else {
            let token = self.construct(variant, quote!());
            return quote!(__lexgen::Outcome::Emit(#token));
        };
        if as_reference(ty).is_some() {
            let token = self.construct(variant, self.slice(ty));
            return quote!(__lexgen::Outcome::Emit(#token));
        }
        let (token, error) = (self.construct(variant, quote!(#value)), self.error_type());
        let text = call_at(ty, quote!(Payload::<#ty, _>::of), quote!(#lex.slice()));
        let read = call_at(ty, quote!(PayloadWay::<#ty, _>::taken), method_of(text, "read"));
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
        let (lex, source) = (local("lex"), self.source_type());
        let target = as_reference(ty).map(|reference| &reference.elem);
        quote!(<#target as __lexgen::Borrowed<#source>>::view(#lex.slice()))
    }

    /// How the lexer's own errors become the user's, and what stands in for them.
    fn errors(self, lexer: &TokenStream) -> TokenStream {
        let [lex, error] = ["lex", "error"].map(local);
        let (spec, ty) = (&self.lexer.spec, self.error_type());
        let converted = match spec.options.error.as_ref().map(|option| &option.callback) {
            None => quote!(#error),
            Some(Some(callback)) => {
                call_at(callback, quote!(make_error::<_, #ty>), quote!(#lex, #error, #callback))
            }
            Some(None) => {
                let conversion = call_at(&ty, quote!(Conversion::<#ty>::of), quote!(#error));
                call_at(&ty, quote!(ErrorWay::<#ty>::taken), method_of(conversion, "convert"))
            }
        };
        let recovered = match spec.variants.iter().find(|variant| variant.is_fallback) {
            None => quote!(__lexgen::Err(#error)),
            Some(variant) => {
                let payload = variant.field().map(|field| match as_reference(&field.ty) {
                    Some(_) => self.slice(&field.ty),
                    None => {
                        let (held, parts) = (&field.ty, quote!(#error, #lex.slice()));
                        let stand_in = call_at(held, quote!(StandIn::<#held, #ty, _>::of), parts);
                        let function = quote!(FallbackWay::<#held, #ty>::taken);
                        call_at(held, function, method_of(stand_in, "convert"))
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
