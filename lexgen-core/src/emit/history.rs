//! Emits what the runtime must know of the rules and the variants, for `after` and `layout`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Emitter;
use super::actions::local;
use super::literals::number;
use crate::Compilation;
use crate::automata::RuleId;
use crate::resolve::Trace;
use crate::spec::VariantId;

/// How many variants the runtime's `Marker` has.
const MARKER_COUNT: usize = 4;

impl Emitter<'_> {
    /// The items of `Automaton`.
    pub(super) fn history_items(self) -> TokenStream {
        let Compilation { spec, history, .. } = self.lexer;
        let previous = if history.has_previous { quote!(__rt::Previous) } else { quote!(()) };
        let traces = history.is_used().then(|| self.traces_of_rules());
        if !history.has_layout {
            return quote!(type __History = #previous; #traces);
        }
        let mut numbers = Vec::new();
        for (index, rule) in spec.rules.iter().enumerate() {
            // If only rustc can tell whether a rule leaves its line blank, the rule's action sees to the line.
            if rule.leaves_line_blank() || self.skip_test(rule).is_some() {
                numbers.push(self.rule_number(RuleId::new(index)));
            }
        }
        quote! {
            type __History = (#previous, __rt::Layout);
            #traces

            #[inline(always)]
            fn __leaves_line_blank(rule: u32) -> bool {
                ::core::matches!(rule, 0 #(| #numbers)*)
            }
        }
    }

    /// A table of what each fieldless rule's token leaves in the history, so that noting it takes no branch.
    fn traces_of_rules(self) -> TokenStream {
        let numbering = &self.lexer.plan.numbering;
        let mut traces = Vec::new();
        for &id in &numbering.rules[..numbering.last_fieldless] {
            let rule = self.rule(id);
            let Trace { start_offset, effect } =
                rule.trace.expect("a fieldless rule has a variant");
            let start_offset = rule.mark.unwrap_or(start_offset);
            traces.push(trace(Trace { start_offset, effect }, quote!(__rt)));
        }
        quote! {
            #[inline(always)]
            fn __trace_of_rule(rule: u32) -> __rt::Trace {
                const TRACES: &[__rt::Trace] = &[#(#traces),*];
                TRACES[rule as usize - 1]
            }
        }
    }

    /// The methods of `Lex`. They go by the token's variant, since a callback may choose any.
    pub(super) fn history_methods(self) -> Option<TokenStream> {
        let Compilation { spec, history, .. } = self.lexer;
        if !history.is_used() {
            return None;
        }
        let mut traces = TokenStream::new();
        for (index, variant) in spec.variants.iter().enumerate() {
            let name = &variant.name;
            let trace = trace(history.trace(VariantId::new(index)), quote!(__lexgen));
            traces.extend(quote!(Self::#name { .. } => #trace,));
        }
        let mut markers = TokenStream::new();
        for (variant, duty) in &history.markers {
            let name = &spec.variants[variant.index()].name;
            let marker = format_ident!("{duty:?}");
            markers.extend(quote!(__lexgen::Marker::#marker => __lexgen::Some(Self::#name {}),));
        }
        // After an arm for every marker, this one would be unreachable, and rustc would warn.
        if history.markers.len() < MARKER_COUNT {
            markers.extend(quote!(_ => __lexgen::None,));
        }
        let marker = local("marker");
        Some(quote! {
            #[inline(always)]
            fn __trace(&self) -> __lexgen::Trace {
                match *self { #traces }
            }

            #[inline(always)]
            fn __marker(#marker: __lexgen::Marker) -> ::core::option::Option<Self> {
                match #marker { #markers }
            }
        })
    }
}

/// An expression for a trace, where the runtime is called `runtime`.
fn trace(Trace { start_offset, effect }: Trace, runtime: TokenStream) -> TokenStream {
    let start_offset = number(start_offset);
    let effect = format_ident!("{effect:?}");
    quote!(#runtime::Trace(#start_offset, #runtime::LayoutEffect::#effect))
}
