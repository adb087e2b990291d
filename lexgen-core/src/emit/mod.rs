//! From a plan to Rust.
//!
//! The expansion is two anonymous constants. The first holds the machine, and none of the user's
//! code, so its short names can shadow nothing. The second holds the actions.

mod actions;
mod branches;
mod constants;
mod declarations;
mod generics;
mod history;
mod kinds;
mod legend;
mod literals;
mod lossy;
mod payloads;
mod second_passes;
mod shortcuts;
mod tables;
mod token;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::Compilation;
use crate::automata::backup::Backup;
use crate::automata::{RuleId, Universe};
use crate::spec::Item;

/// What every part of the emitter needs.
#[derive(Clone, Copy)]
struct Emitter<'a> {
    lexer: &'a Compilation,
    /// The enum that is being made a lexer: the user's, or the one that `lossy` declares.
    item: &'a Item,
    /// What that enum's lexer takes as its input.
    source: Universe,
    has_trivia: bool,
}

pub(crate) fn lexer(lexer: &Compilation) -> TokenStream {
    let Some(item) = &lexer.spec.item else { return TokenStream::new() };
    let has_trivia = lexer.spec.variants.iter().any(|variant| variant.is_trivia);
    let emitter = Emitter { lexer, item, source: lexer.spec.options.universe, has_trivia };
    let (kind_enum, kind_impls) = (emitter.kind_enum(), emitter.kind_impls());
    let (token_enum, mode_enum) = (emitter.token_enum(), emitter.mode_enum());
    let (machine, token) = (emitter.machine(), emitter.token());
    let (lossy_enum, lossy_impls) = emitter.lossy().unzip();
    // An `allow` is an error under `forbid`, so there is none that the lexer does not need.
    let is_deprecated = |attr: &syn::Attribute| attr.path().is_ident("deprecated");
    let has_deprecated =
        lexer.spec.variants.iter().flat_map(|variant| &variant.attrs).any(is_deprecated);
    let allow_deprecated = has_deprecated.then(|| quote!(#[allow(deprecated)]));
    let runtime =
        lexer.spec.options.runtime.as_ref().map_or(quote!(::lexgen), ToTokens::to_token_stream);
    // A derive cannot see its siblings. These macros explain the attributes that none of them claims.
    let leftovers = &lexer.spec.leftovers;
    quote! {
        #(use #runtime::__private::leftovers::#leftovers::*;)*
        #token_enum
        #mode_enum
        #kind_enum
        #lossy_enum

        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        const _: () = {
            use #runtime::__private as rt;
            use rt::locals::*;
            use ::core::option::Option::{None, Some};
            use ::core::primitive::{bool, u8, u16, u32, u64, usize};
            #machine
        };

        #allow_deprecated
        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        const _: () = {
            use #runtime::__private as __lexgen;
            #token
            #kind_impls
            #lossy_impls
        };
    }
}

impl Emitter<'_> {
    /// The tables, the shortcuts, and the impl that hands them to the runtime.
    fn machine(self) -> TokenStream {
        let Compilation { spec, modes, stages, plan, .. } = self.lexer;
        let (tables, machine) = self.tables();
        let (shortcut_items, shortcut) = self.shortcuts();
        let (ty, (parameters, _, where_clause)) =
            (self.item.ty(), self.item.generics.split_for_impl());
        let mode_stack = if modes.is_used {
            let (mode, depth) =
                (self.mode_enum_name(), literals::number(spec.options.max_mode_depth));
            quote!(rt::ModeStack<#mode, #depth>)
        } else {
            quote!(rt::NoModes)
        };
        let guard_words = literals::number(match plan.backup {
            Backup::Bounded(_) => 0,
            Backup::Unbounded => stages.mdd.table.state_count().div_ceil(64),
        });
        let (mode_impl, history, second_passes) =
            (self.mode_impl(), self.history_items(), self.second_passes());
        let mode_changes = self.mode_changes();
        let as_logos = spec.follows_logos().then(|| {
            quote!(
                const FOLLOWS_LOGOS: bool = true;
            )
        });
        quote! {
            #tables
            #shortcut_items
            #mode_impl

            #[automatically_derived]
            impl #parameters rt::Automaton for #ty #where_clause {
                type Modes = #mode_stack;
                #history
                type GuardBits = [u64; #guard_words];
                const MACHINE: rt::Machine = #machine;
                #second_passes
                #mode_changes
                #as_logos

                #[inline(always)]
                fn __token_type() -> rt::TypeId {
                    enum Unique {}
                    rt::TypeId::of::<Unique>()
                }

                #shortcut
            }
        }
    }

    fn rule_number(self, rule: RuleId) -> Literal {
        literals::number(self.lexer.plan.numbering.of(rule))
    }

    fn rule_name(self, rule: RuleId) -> String {
        self.lexer.spec.rule_name(&self.lexer.spec.rules[rule.index()])
    }
}
