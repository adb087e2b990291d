//! What the runtime must know of the variants, for `after` and `layout`.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::Emitter;
use super::actions::local;
use super::literals::number;
use crate::Compilation;
use crate::automata::{ModeId, RuleId};
use crate::spec::{Duty, VariantId};

impl Emitter<'_> {
    /// The items of `Automaton`.
    pub(super) fn history_type(self) -> TokenStream {
        let Compilation { spec, history, .. } = self.lexer;
        match history.duties {
            _ if !history.is_used => quote!(
                type History = ();
            ),
            None => quote!(
                type History = rt::Previous;
            ),
            Some(_) => {
                let blank = (0..spec.rules.len())
                    .filter(|&rule| history.leaves_line_blank(spec, &spec.rules[rule]));
                let numbers = blank.map(|rule| self.rule_number(RuleId::new(rule)));
                quote! {
                    type History = (rt::Previous, rt::Layout);

                    #[inline(always)]
                    fn leaves_line_blank(rule: u32) -> bool {
                        ::core::matches!(rule, 0 #(| #numbers)*)
                    }
                }
            }
        }
    }

    /// The methods of `Lex`.
    pub(super) fn history_methods(self) -> Option<TokenStream> {
        let Compilation { spec, modes, history, .. } = self.lexer;
        if !history.is_used {
            return None;
        }
        let (mut with_trace, mut markers) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for (index, variant) in spec.variants.iter().enumerate() {
            let (name, duty) = (&variant.name, history.duty(VariantId::new(index)));
            let part = match duty {
                _ if variant.is_trivia => "Trivia",
                Some(Duty::Newline) => "Newline",
                Some(Duty::Indent | Duty::Dedent) => "Marker",
                Some(Duty::Open) => "Open",
                Some(Duty::Close) => "Close",
                Some(Duty::Ignored) | None => "Other",
            };
            let offset = history.set_of[index].start(ModeId::new(0), modes.names.len()).index();
            with_trace.entry((offset, part)).or_default().push(name);
            if let Some(duty) = duty.filter(|duty| !matches!(duty, Duty::Open | Duty::Close)) {
                let marker = format_ident!("{duty:?}");
                markers.push(quote!(__lexgen::Marker::#marker => __lexgen::Some(Self::#name {}),));
            }
        }
        // All four would leave the last arm out of reach.
        let otherwise = (markers.len() < 4).then(|| quote!(_ => __lexgen::None,));
        let arms = with_trace.into_iter().map(|((offset, part), names)| {
            let (offset, part) = (number(offset), format_ident!("{part}"));
            quote!(#(Self::#names { .. })|* => __lexgen::Trace(#offset, __lexgen::Part::#part),)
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
