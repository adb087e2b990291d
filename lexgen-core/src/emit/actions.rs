//! What each rule does after its match.
//!
//! Whatever may fail to type-check carries the span of the user's payload or callback.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Lifetime;

use super::Emitter;
use super::literals::number;
use crate::automata::{Expr, RuleId};
use crate::parts::Fill;
use crate::plan::unfinished::Unfinished;
use crate::spec::{ModeAction, Rule, RuleOptions, Target, Variant, as_reference};

/// A local that the user's callbacks cannot see, and that no constant of theirs turns into a pattern.
pub(super) fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// A call of `function` in the runtime, which seems to the compiler to be the user's `tokens`.
///
/// An expression spans from its first token to its last, so errors then underline all of them.
pub(super) fn call_at(
    tokens: impl ToTokens,
    function: TokenStream,
    arguments: TokenStream,
) -> TokenStream {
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
pub(super) fn method_of(receiver: TokenStream, name: &str) -> TokenStream {
    let last = receiver.clone().into_iter().last().map_or_else(Span::call_site, |t| t.span());
    let name = Ident::new(name, last);
    quote_spanned!(last=> #receiver.#name())
}

impl Emitter<'_> {
    /// The methods of `Lex`, and the private methods of the token type that they call.
    pub(super) fn actions(self, lifetime: &Lifetime) -> (TokenStream, TokenStream) {
        let (spec, numbering) = (&self.lexer.spec, &self.lexer.plan.numbering);
        let [lex, rule, sink] = ["lex", "rule", "sink"].map(local);
        let rules: Vec<&Rule> = numbering.rules.iter().map(|id| &spec.rules[id.index()]).collect();
        let acting = numbering.rules[numbering.last_skip..].iter().copied();
        let plain = self.plain_tokens(&rules[..numbering.last_fieldless]);
        let lexer = quote!(__lexgen::Lexer<#lifetime, Self>);
        let sink_type = quote!(__Sink: __lexgen::Sink<#lifetime, Self>);
        let signature = quote!(<#sink_type>(#lex: &mut #lexer, #sink: __Sink) -> __Sink::Output);
        let (act, mut apart) =
            self.act(acting.filter(|id| !spec.rules[id.index()].is_broken()).collect(), &signature);
        let rules_call_back = rules.iter().any(|rule| rule.options.callback.is_some());
        if self.has_trivia && rules_call_back {
            apart.extend(self.trivia_test());
        }
        let (errors, eof, history) = (self.errors(&lexer), self.eof(), self.history_methods());
        let error_callback = spec.options.error.as_ref().and_then(|error| error.callback.as_ref());
        let has_callbacks = error_callback.is_some() || rules_call_back;
        let methods = quote! {
            const HAS_CALLBACKS: ::core::primitive::bool = #has_callbacks;

            #[inline(always)]
            fn plain_token(#rule: ::core::primitive::u32) -> Self {
                #plain
            }

            #[inline(always)]
            fn act<#sink_type>(
                #lex: &mut #lexer,
                #rule: ::core::primitive::u32,
                #sink: __Sink,
            ) -> __Sink::Output {
                #act
            }

            #errors
            #eof
            #history
        };
        (methods, apart)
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

    pub(super) fn construct(self, variant: &Variant, payload: TokenStream) -> TokenStream {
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

    /// The body of `act`, for these rules, and the methods that it calls.
    ///
    /// An action that does more than slice has a method of its own. That keeps its registers out of
    /// the other tokens' way, and rustc is slow on one function of many closures.
    fn act(self, rules: Vec<RuleId>, signature: &TokenStream) -> (TokenStream, TokenStream) {
        let [lex, rule, sink] = ["lex", "rule", "sink"].map(local);
        let (mut arms, mut methods) = (TokenStream::new(), TokenStream::new());
        for id in rules {
            let (each, index) = (&self.lexer.spec.rules[id.index()], self.rule_number(id));
            let name = format_ident!("__action_{}", index.to_string());
            let field = self.lexer.spec.variant_of(each).and_then(Variant::field);
            let only_slices = field.is_none_or(|field| as_reference(&field.ty).is_some());
            // Most of the work of parsing so short a text folds away, once it is inlined.
            let lowered = self.lexer.grammar.rules.get(id.index());
            let is_one_unit = lowered.is_some_and(|rule| matches!(rule.expr, Expr::Set(_)));
            let is_light = !self.has_own_code(id) && (only_slices || is_one_unit);
            let action = self.action(id);
            let history = &self.lexer.history;
            if history.duties.is_some() && !history.leaves_line_blank(&self.lexer.spec, each) {
                let yields = is_light && only_slices && matches!(each.target, Target::Variant(_));
                arms.extend(quote! {
                    #index if __lexgen::must_settle_line::<#yields, _>(#lex) => {
                        __lexgen::settle_line(#lex, #sink)
                    }
                });
            }
            if is_light {
                arms.extend(quote!(#index => #action,));
            } else {
                arms.extend(quote!(#index => Self::#name(#lex, #sink),));
                methods.extend(quote!(#[inline(never)] fn #name #signature { #action }));
            }
        }
        (quote!(match #rule { #arms _ => __lexgen::Sink::skip(#sink, #lex), }), methods)
    }

    /// Whether a rule's options ask for more than making its variant from its text.
    pub(super) fn has_own_code(self, id: RuleId) -> bool {
        let RuleOptions { callback, extend, action, .. } =
            &self.lexer.spec.rules[id.index()].options;
        let has_parts = self.lexer.parts[id.index()].is_some();
        callback.is_some() || extend.is_some() || action.is_some() || has_parts
    }

    /// An expression that hands a rule's item to the sink.
    fn action(self, id: RuleId) -> TokenStream {
        let [lex, sink, output, groups, body] =
            ["lex", "sink", "output", "groups", "body"].map(local);
        let (rule, parts) =
            (&self.lexer.spec.rules[id.index()], self.lexer.parts[id.index()].as_ref());
        let options = &rule.options;
        let outcome = self.outcome(rule, parts.map_or(&[], |parts| &parts.fills));
        let mut action = if options.callback.is_some() || options.action.is_some() {
            let is_skip = rule.target == Target::Skip;
            quote!(__lexgen::run::<#is_skip, _, _>(#lex, #sink, |#lex| #outcome))
        } else {
            quote!(__lexgen::conclude(#outcome, #lex, #sink))
        };
        let name = self.lexer.spec.variant_of(rule).and_then(|variant| variant.shown_as.as_ref());
        let unclosed = name
            .map(|name| Unfinished::messages(name))
            .map_or(quote!(__lexgen::None), |[at_end, _]| quote!(__lexgen::Some(#at_end)));
        let lengthened = match (&options.extend, &options.parts.until) {
            (Some(extend), _) => Some((
                call_at(extend, quote!(extend), quote!(#lex, #sink, #unclosed, #extend)),
                quote!(#sink),
            )),
            (_, Some(_)) => {
                let pass = self.second_pass(id);
                Some((
                    quote!(__lexgen::until(#lex, #sink, #unclosed, #pass, &#groups)),
                    quote!((#sink, #body)),
                ))
            }
            (None, None) => None,
        };
        if let Some((lengthened, found)) = lengthened {
            action = quote!(match #lengthened {
                __lexgen::ControlFlow::Continue(#found) => #action,
                __lexgen::ControlFlow::Break(#output) => #output,
            });
        }
        let Some(parts) = parts else { return action };
        let borders = number(parts.groups.border_count());
        let registers = number(parts.groups.register_count());
        let pass = self.second_pass(id);
        quote!(let #groups = __lexgen::groups::<#borders, #registers, _>(#lex, #pass); #action)
    }

    /// An expression that changes the mode, makes the token, and gives the `Outcome`.
    fn outcome(self, rule: &Rule, fills: &[Fill]) -> TokenStream {
        let (lex, variant) = (local("lex"), self.lexer.spec.variant_of(rule));
        let mut outcome = match (&rule.options.callback, variant) {
            (Some(callback), _) => self.without_trivia(self.call(callback, variant)),
            (None, None) => quote!(__lexgen::Outcome::Skip),
            (None, Some(variant)) if variant.is_trivia => {
                let kept = self.without_callback(variant, &rule.options.parts, fills);
                quote!(if __lexgen::keeps_trivia(#lex) { #kept } else { __lexgen::Outcome::Skip })
            }
            (None, Some(variant)) => self.without_callback(variant, &rule.options.parts, fills),
        };
        if let Target::Reject(message) = &rule.target {
            outcome = quote!(__lexgen::Outcome::rejected(#outcome, #message));
        }
        match rule.options.action.as_ref().and_then(|action| self.mode_change(action)) {
            Some(mode_change) => quote!({ #mode_change #outcome }),
            None => outcome,
        }
    }

    /// The outcome of a callback, which may have chosen any variant.
    fn without_trivia(self, outcome: TokenStream) -> TokenStream {
        let lex = local("lex");
        if !self.has_trivia {
            return outcome;
        }
        quote!(__lexgen::Outcome::without(#outcome, Self::__is_trivia, !__lexgen::keeps_trivia(#lex)))
    }

    /// The method that [`without_trivia`](Self::without_trivia) calls.
    fn trivia_test(self) -> TokenStream {
        let trivia = self.lexer.spec.variants.iter().filter(|variant| variant.is_trivia);
        let names = trivia.map(|variant| &variant.name);
        quote! {
            #[inline(always)]
            fn __is_trivia(&self) -> ::core::primitive::bool {
                ::core::matches!(self, #(Self::#names { .. })|*)
            }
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
        // To logos, a field of type `()` is as good as none.
        let is_unit =
            |ty: &&syn::Type| matches!(ty, syn::Type::Tuple(tuple) if tuple.elems.is_empty());
        let is_none = |ty: &&syn::Type| is_unit(ty) && self.lexer.spec.follows_logos();
        match variant.field().map(|field| &field.ty).filter(|ty| !is_none(ty)) {
            None => {
                let token = self
                    .construct(variant, variant.field().map(|_| quote!(())).unwrap_or_default());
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
                call_at(&ty, quote!(MadeError::<#ty>::value), method_of(conversion, "convert"))
            }
        };
        let recovered = match spec.variants.iter().find(|variant| variant.is_fallback) {
            None => quote!(__lexgen::Err(#error)),
            Some(variant) => {
                let payload = variant.field().map(|field| match as_reference(&field.ty) {
                    Some(_) => self.slice(&field.ty, quote!(#lex.slice())),
                    None => {
                        let (held, parts) = (&field.ty, quote!(#error, #lex.slice()));
                        let stand_in = call_at(held, quote!(StandIn::<#held, #ty, _>::of), parts);
                        let function = quote!(MadeFallback::<#held, #ty>::value);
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
                use __lexgen::conversion_methods::*;
                #converted
            }

            #[inline]
            fn recover(#lex: &#lexer, mut #error: #ty) -> ::core::result::Result<Self, #ty> {
                use __lexgen::conversion_methods::*;
                __lexgen::ErrorToPlace(&mut #error).place(#lex.span());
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
