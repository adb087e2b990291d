//! Writes a compiled lexer as Rust.
//!
//! The expansion declares the enums that the spec asks for, and has the rest in two anonymous constants.
//! The first holds the tables and the shortcuts. It names only types of the user's, so its short names for
//! values can shadow nothing. The second holds the actions, which have the user's types and callbacks in them.

mod actions;
mod branches;
mod constants;
pub(crate) mod cost;
mod declarations;
mod errors;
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
use crate::resolve::Rule;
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
    let token_enum = emitter.token_enum();
    let mode_enum = emitter.mode_enum();
    let kind_enum = emitter.kind_enum();
    let machine = emitter.machine();
    let token = emitter.token();
    let kind_impls = emitter.kind_impls();
    let (lossy_enum, lossy_impls) = emitter.lossy().unzip();
    // Under the user's `forbid(deprecated)` an `allow` is an error, so it is emitted only if it is needed.
    let is_deprecated = |attr: &syn::Attribute| attr.path().is_ident("deprecated");
    let has_deprecated =
        lexer.spec.variants.iter().any(|variant| variant.attrs.iter().any(is_deprecated));
    let allow_deprecated = has_deprecated.then(|| quote!(#[allow(deprecated)]));
    let runtime =
        lexer.spec.options.runtime.as_ref().map_or(quote!(::lexgen), ToTokens::to_token_stream);
    // An attribute of logos may belong to another derive on the enum, which this one cannot see. If no
    // derive claims it, it resolves to one of these macros, whose error explains what to write.
    let leftovers = &lexer.spec.leftovers;
    let included = lexer.spec.options.included.iter().map(|path| dependency(path));
    quote! {
        #(#included)*
        #(use #runtime::__private::leftovers::#leftovers::*;)*
        #token_enum
        #mode_enum
        #kind_enum
        #lossy_enum

        #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        const _: () = {
            use #runtime::__private as __rt;
            use __rt::locals::*;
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

/// An item that makes rustc note an included file, so that Cargo builds the crate again when the file changes.
fn dependency(path: &str) -> TokenStream {
    let path = match std::path::Path::new(path).is_absolute() {
        true => quote!(#path),
        false => quote!(::core::concat!(::core::env!("CARGO_MANIFEST_DIR"), "/", #path)),
    };
    quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
    )
}

impl<'a> Emitter<'a> {
    /// The tables, the shortcuts, and the impl that hands them to the runtime.
    fn machine(self) -> TokenStream {
        let Compilation { spec, modes, stages, plan, .. } = self.lexer;
        let (tables, machine) = self.tables();
        let (shortcut_items, shortcut) = self.shortcuts();
        let ty = self.item.ty();
        let (parameters, _, where_clause) = self.item.generics.split_for_impl();
        let mode_stack = if modes.is_used {
            let mode = self.mode_enum_name();
            let depth = literals::number(spec.options.max_mode_depth);
            quote!(__rt::ModeStack<#mode, #depth>)
        } else {
            quote!(__rt::NoModes)
        };
        let guard_words = literals::number(match plan.backup {
            Backup::Bounded(_) => 0,
            Backup::Unbounded => stages.mdd.table.state_count().div_ceil(64),
        });
        let mode_impl = self.mode_impl();
        let history = self.history_items();
        let second_passes = self.second_passes();
        let mode_changes = self.mode_changes();
        let trusts_callbacks = spec.options.conventions.trusts_callbacks.then(|| {
            quote!(
                const __TRUSTS_CALLBACKS: bool = true;
            )
        });
        quote! {
            #tables
            #shortcut_items
            #mode_impl

            #[automatically_derived]
            impl #parameters __rt::Automaton for #ty #where_clause {
                type __Modes = #mode_stack;
                #history
                type __GuardBits = [u64; #guard_words];
                const __MACHINE: __rt::Machine = #machine;
                #second_passes
                #mode_changes
                #trusts_callbacks

                #[inline(always)]
                fn __token_type() -> __rt::TypeId {
                    enum Unique {}
                    __rt::TypeId::of::<Unique>()
                }

                #shortcut
            }
        }
    }

    fn rule_number(self, rule: RuleId) -> Literal {
        literals::number(self.lexer.plan.numbering.of(rule))
    }

    fn rule_name(self, id: RuleId) -> String {
        self.rule(id).name.clone()
    }

    fn rule(self, id: RuleId) -> &'a Rule {
        &self.lexer.spec.rules[id.index()]
    }
}
