//! What the runtime must know of the variants, for `after` and `layout`.

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::actions::local;
use super::literals::number;
use crate::Compilation;
use crate::automata::{ModeId, RuleId};
use crate::spec::{Duty, Target, VariantId};

impl Emitter<'_> {
    /// The items of `Automaton`.
    pub(super) fn history_items(self) -> TokenStream {
        let Compilation { spec, history, .. } = self.lexer;
        let previous = if history.has_previous { quote!(rt::Previous) } else { quote!(()) };
        let traces = history.is_used.then(|| self.traces_of_rules());
        if history.duties.is_none() {
            return quote!(type History = #previous; #traces);
        }
        let is_blank = |&rule: &usize| history.leaves_line_blank(spec, &spec.rules[rule]);
        let blank = (0..spec.rules.len()).filter(is_blank);
        let numbers = blank.map(|rule| self.rule_number(RuleId::new(rule)));
        quote! {
            type History = (#previous, rt::Layout);
            #traces

            #[inline(always)]
            fn leaves_line_blank(rule: u32) -> bool {
                ::core::matches!(rule, 0 #(| #numbers)*)
            }
        }
    }

    /// A table of what each rule's token leaves in the history, so that it is noted with no branch.
    fn traces_of_rules(self) -> TokenStream {
        let Compilation { spec, plan, .. } = self.lexer;
        let rules = &plan.numbering.rules[..plan.numbering.last_fieldless];
        let traces = rules.iter().map(|rule| {
            let Target::Variant(variant) = spec.rules[rule.index()].target else {
                unreachable!("a fieldless rule yields a variant")
            };
            let (offset, part) = self.trace(variant);
            let offset = number(offset);
            quote!(rt::Trace(#offset, rt::LayoutEffect::#part))
        });
        quote! {
            #[inline(always)]
            fn __trace_of_rule(rule: u32) -> rt::Trace {
                const TRACES: &[rt::Trace] = &[#(#traces),*];
                TRACES[rule as usize - 1]
            }
        }
    }

    /// What a variant adds to the index of the start, and its `LayoutEffect` in the layout.
    fn trace(self, variant: VariantId) -> (usize, Ident) {
        let Compilation { spec, modes, history, .. } = self.lexer;
        let part = match history.duty(variant) {
            _ if spec.variants[variant.index()].is_trivia => "Trivia",
            Some(Duty::Newline) => "Newline",
            Some(Duty::Indent | Duty::Dedent) => "Marker",
            Some(Duty::Open) => "Open",
            Some(Duty::Close) => "Close",
            Some(Duty::Ignored) | None => "Other",
        };
        let start = history.set_of[variant.index()].start(ModeId::new(0), modes.names.len());
        (start.index(), format_ident!("{part}"))
    }

    /// The methods of `Lex`.
    pub(super) fn history_methods(self) -> Option<TokenStream> {
        let Compilation { spec, history, .. } = self.lexer;
        if !history.is_used {
            return None;
        }
        let (mut with_trace, mut markers) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for (index, variant) in spec.variants.iter().enumerate() {
            let id = VariantId::new(index);
            let name = &variant.name;
            with_trace.entry(self.trace(id)).or_default().push(name);
            if let Some(duty) = history.duty(id).filter(|duty| duty.is_marker()) {
                let marker = format_ident!("{duty:?}");
                markers.push(quote!(__lexgen::Marker::#marker => __lexgen::Some(Self::#name {}),));
            }
        }
        // All four would leave the last arm out of reach.
        let otherwise = (markers.len() < 4).then(|| quote!(_ => __lexgen::None,));
        let arms = with_trace.into_iter().map(|((offset, part), names)| {
            let offset = number(offset);
            quote!(#(Self::#names { .. })|* => __lexgen::Trace(#offset, __lexgen::LayoutEffect::#part),)
        });
        let marker = local("marker");
        Some(quote! {
            #[inline(always)]
            fn __trace(&self) -> __lexgen::Trace {
                match *self { #(#arms)* }
            }

            #[inline(always)]
            fn __marker(#marker: __lexgen::Marker) -> ::core::option::Option<Self> {
                match #marker { #(#markers)* #otherwise }
            }
        })
    }
}
