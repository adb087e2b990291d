//! Emits what each rule does after its match, as the methods of the trait `Lex`.
//!
//! A rule that only yields a unit variant is an arm of `__plain_token`. Any other rule that yields something
//! is an arm of `act`, which finds the token's parts, changes the mode, and makes the item.
//!
//! Whatever may fail to type-check carries the span of the user's payload or callback, so that rustc's
//! error points there.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Lifetime;

use super::Emitter;
use super::literals::number;
use crate::automata::{Expr, RuleId};
use crate::plan::unfinished::Unfinished;
use crate::resolve::Rule;
use crate::spec::{ModeChange, Target, Variant, as_reference, called_in_place};

/// A local that the user's callbacks cannot see, and that no constant of theirs turns into a pattern.
pub(super) fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

/// A call of `function` in the runtime, which seems to the compiler to be the user's `tokens`.
///
/// An expression spans from its first token to its last, so errors then underline all of them.
pub(super) fn call_at(
    tokens: &dyn ToTokens,
    function: TokenStream,
    arguments: TokenStream,
) -> TokenStream {
    let mut spans = tokens.to_token_stream().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    let last = spans.last().unwrap_or(first);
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
        let spec = &self.lexer.spec;
        let [lex, rule, sink] = ["lex", "rule", "sink"].map(local);
        let plain = self.plain_tokens();
        let lexer = quote!(__lexgen::Lexer<#lifetime, Self>);
        let sink_type = quote!(__Sink: __lexgen::Sink<#lifetime, Self>);
        let signature = quote!(<#sink_type>(#lex: &mut #lexer, #sink: __Sink) -> __Sink::Output);
        let (act, mut apart) = self.act(&signature);
        let rules_call_back = spec.rules.iter().any(|rule| rule.callback.is_some());
        if self.has_trivia && rules_call_back {
            apart.extend(self.trivia_test());
        }
        let errors = self.errors(&lexer);
        let eof = self.eof();
        let history = self.history_methods();
        let error_callback = spec.options.error.as_ref().and_then(|error| error.callback.as_ref());
        let has_callbacks = error_callback.is_some() || rules_call_back;
        let methods = quote! {
            const __HAS_CALLBACKS: ::core::primitive::bool = #has_callbacks;

            #[inline(always)]
            fn __plain_token(#rule: ::core::primitive::u32) -> Self {
                #plain
            }

            #[inline(always)]
            fn __act<#sink_type>(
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

    /// The body of `__plain_token`. It is a `match` of constants alone, which the optimiser turns into a
    /// table or into nothing.
    fn plain_tokens(self) -> TokenStream {
        let rule = local("rule");
        let numbering = &self.lexer.plan.numbering;
        let mut arms = TokenStream::new();
        let mut last = quote!(__lexgen::no_plain_token(#rule));
        for &id in &numbering.rules[..numbering.last_fieldless] {
            let variant = self.lexer.spec.variant_of(self.rule(id));
            let token = self.construct(variant.expect("a fieldless rule has a variant"), quote!());
            if numbering.of(id) == numbering.last_fieldless {
                last = token;
            } else {
                let number = self.rule_number(id);
                arms.extend(quote!(#number => #token,));
            }
        }
        quote!(match #rule { #arms _ => #last, })
    }

    /// An expression for a token of this variant, with `payload` as its one field if it has one.
    pub(super) fn construct(self, variant: &Variant, payload: TokenStream) -> TokenStream {
        let ty = &self.item.name;
        let name = &variant.name;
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

    /// The body of `act`, and the methods that it calls.
    ///
    /// An action that does more than take a slice has a method of its own. That keeps its registers out
    /// of the other tokens' way, and rustc is slow on one function that has many closures.
    fn act(self, signature: &TokenStream) -> (TokenStream, TokenStream) {
        let [lex, rule_number, sink] = ["lex", "rule", "sink"].map(local);
        let numbering = &self.lexer.plan.numbering;
        let mut arms = TokenStream::new();
        let mut methods = TokenStream::new();
        for &id in &numbering.rules[numbering.last_skip..] {
            let rule = self.rule(id);
            if rule.is_broken {
                continue;
            }
            let number = self.rule_number(id);
            let field = self.lexer.spec.variant_of(rule).and_then(Variant::field);
            let only_slices = field.is_none_or(|field| as_reference(&field.ty).is_some());
            // Most of the work of parsing a single character folds away, once it is inlined.
            let lowered = self.lexer.grammar.rules.get(id.index());
            let is_one_unit = lowered.is_some_and(|rule| matches!(rule.expr, Expr::Set(_)));
            let is_light = !rule.has_own_code() && (only_slices || is_one_unit);
            if self.lexer.history.has_layout && !rule.leaves_line_blank() {
                let always_yields = is_light && only_slices && rule.trace.is_some();
                let must_settle = match self.skip_test(rule) {
                    Some(is_skip) => quote!(__lexgen::must_settle_line_unless(#is_skip, #lex)),
                    None => quote!(__lexgen::must_settle_line::<#always_yields, _>(#lex)),
                };
                arms.extend(
                    quote!(#number if #must_settle => __lexgen::settle_line(#lex, #number, #sink),),
                );
            }
            let action = self.action(id);
            if is_light {
                arms.extend(quote!(#number => #action,));
            } else {
                let name = format_ident!("__action_{}", numbering.of(id));
                arms.extend(quote!(#number => Self::#name(#lex, #sink),));
                methods.extend(quote!(#[inline(never)] fn #name #signature { #action }));
            }
        }
        (quote!(match #rule_number { #arms _ => __lexgen::Sink::skip(#sink, #lex), }), methods)
    }

    /// An expression for whether the rule's callback is the runtime's `skip`, unless it cannot be. Such
    /// a rule leaves its line blank. Each function has a type of its own, so rustc can tell, by any name.
    pub(super) fn skip_test(self, rule: &Rule) -> Option<TokenStream> {
        let callback = rule.callback.as_ref()?;
        if rule.trace.is_none() || syn::parse2::<syn::Path>(callback.clone()).is_err() {
            return None;
        }
        let [function, types] = ["function", "types"].map(local);
        let call = self.call(&function.to_token_stream());
        Some(quote!({
            use __lexgen::DifferentTypes as _;
            let #function = #callback;
            let #types = __lexgen::TypePair::of(&#function, &__lexgen::skip::<Self>);
            // This is never run. It lets rustc infer the parameters of a generic function.
            let _ = || #call;
            #types.are_same_type()
        }))
    }

    /// An expression that hands a rule's item to the sink.
    fn action(self, id: RuleId) -> TokenStream {
        let [lex, sink, output, groups, body] =
            ["lex", "sink", "output", "groups", "body"].map(local);
        let rule = self.rule(id);
        // Every field is named, so that a new one cannot be overlooked.
        let Rule {
            parts,
            extend,
            mode_change,
            callback,
            target,
            shown_as,
            mark,
            pops_on_empty,
            // The machine lists the rules that reset.
            resets: _,
            has_fields: _,
            trace: _,
            written: _,
            name: _,
            pattern: _,
            is_broken: _,
            modes: _,
            after: _,
            priority: _,
        } = rule;
        let mut outcome = self.outcome(rule);
        if *pops_on_empty {
            outcome = quote!(__lexgen::shrinking(#lex, |#lex| #outcome));
        }
        let mut action = if callback.is_some() || mode_change.is_some() {
            let is_skip = *target == Target::Skip;
            quote!(__lexgen::run::<#is_skip, _, _>(#lex, #sink, |#lex| #outcome))
        } else {
            quote!(__lexgen::conclude(#outcome, #lex, #sink))
        };
        if rule.is_lengthened() {
            let unclosed = match shown_as.as_deref().map(Unfinished::messages) {
                Some([at_end, _]) => quote!(__lexgen::Some(#at_end)),
                None => quote!(__lexgen::None),
            };
            let (search, found) = match extend {
                Some(extend) => {
                    let arguments = quote!(#lex, #sink, #unclosed, #extend);
                    (call_at(extend, quote!(extend), arguments), quote!(#sink))
                }
                None => {
                    let pass = self.second_pass(id);
                    let function = self.closer_search(id);
                    let search = quote!(#function(#lex, #sink, #unclosed, #pass, &mut #groups));
                    (search, quote!((#sink, #body)))
                }
            };
            action = quote!(match #search {
                __lexgen::ControlFlow::Continue(#found) => #action,
                __lexgen::ControlFlow::Break(#output) => #output,
            });
        }
        if let Some(start_offset) = mark.map(number) {
            action = quote!({ let #sink = __lexgen::Marking(#sink, #start_offset); #action });
        }
        let Some(parts) = parts else { return action };
        let borders = number(parts.groups.border_count());
        let registers = number(parts.groups.register_count());
        let pass = self.second_pass(id);
        let mutability = parts.closer.as_ref().map(|_| quote!(mut));
        quote! {
            let __lexgen::Some(#mutability #groups) = __lexgen::groups::<#borders, #registers, _>(#lex, #pass) else {
                return __lexgen::Sink::<Self>::stop(#sink);
            };
            #action
        }
    }

    /// An expression that changes the mode, makes the token, and gives the `Outcome`.
    fn outcome(self, rule: &Rule) -> TokenStream {
        let lex = local("lex");
        let mut outcome = match (&rule.callback, self.lexer.spec.variant_of(rule)) {
            (Some(callback), variant) => {
                self.without_trivia(self.callback_outcome(callback, variant))
            }
            (None, None) => quote!(__lexgen::Outcome::Skip),
            (None, Some(variant)) if variant.is_trivia => {
                let kept = self.without_callback(variant, rule.parts.as_ref());
                quote!(if __lexgen::keeps_trivia(#lex) { #kept } else { __lexgen::Outcome::Skip })
            }
            (None, Some(variant)) => self.without_callback(variant, rule.parts.as_ref()),
        };
        if let Target::Reject(message) = &rule.target {
            outcome = quote!(__lexgen::Outcome::rejected(#outcome, #message));
        }
        let change = match rule.mode_change {
            None => return outcome,
            Some(ModeChange::Push(mode)) => {
                let mode = self.mode(mode);
                quote!(#lex.push_mode(#mode))
            }
            Some(ModeChange::Switch(mode)) => {
                let mode = self.mode(mode);
                quote!(#lex.switch_mode(#mode))
            }
            Some(ModeChange::PopTo(mode)) => {
                let mode = self.mode(mode);
                quote!(__lexgen::pop_to(#lex, #mode))
            }
            Some(ModeChange::Pop) => quote!(#lex.pop_mode()),
        };
        quote!({ #change; #outcome })
    }

    /// Wraps the outcome of a callback, which may have chosen any variant, so that trivia is skipped.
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

    /// An expression that calls a callback.
    fn call(self, callback: &TokenStream) -> TokenStream {
        let lex = local("lex");
        let mut callback = callback.clone();
        if self.lexer.spec.options.conventions.calls_in_place {
            callback = called_in_place(callback);
        }
        call_at(&callback, quote!(call), quote!(#lex, #callback))
    }

    /// An expression for the `Outcome` of a callback, by what it returns.
    fn callback_outcome(self, callback: &TokenStream, variant: Option<&Variant>) -> TokenStream {
        let value = local("value");
        let error = self.error_type();
        let result = self.call(callback);
        let Some(variant) = variant else {
            return call_at(callback, quote!(SkipReturn::<#error>::outcome), result);
        };
        let is_unit =
            |ty: &&syn::Type| matches!(ty, syn::Type::Tuple(tuple) if tuple.elems.is_empty());
        let is_none = |ty: &&syn::Type| {
            is_unit(ty) && self.lexer.spec.options.conventions.overlooks_unit_fields
        };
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
}
