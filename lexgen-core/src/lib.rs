//! The compiler behind lexgen's macros. [`compile`] shows the whole route.
//!
//! This crate is internal: only the macros and the `lexgen` command use it, each at one exact
//! version, and any release may change it. Depend on `lexgen-mdd`.
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

pub mod automata;
mod check;
mod diagnostics;
mod emit;
pub mod lowering;
mod names;
pub mod parts;
pub mod plan;
pub mod resolve;
pub mod spec;
#[cfg(feature = "textbook")]
pub mod textbook;

use proc_macro2::TokenStream;

use automata::{Budget, Grammar, Limit, Stages};
pub use diagnostics::{Diagnostics, Origin};
use lowering::SetNames;
use plan::{Plan, Role};
use resolve::{History, Modes, ResolvedSpec};
use spec::Spec;

/// The expansion of `#[derive(Lexer)]` on an item.
pub fn expand_derive(item: TokenStream) -> TokenStream {
    compile(spec::from_derive(item)).expansion()
}

/// The expansion of `#[derive(Logos)]` on an item.
pub fn expand_logos_derive(item: TokenStream) -> TokenStream {
    compile(spec::from_logos_derive(item)).expansion()
}

/// The expansion of `lexer! { … }` with this body.
pub fn expand_rule_list(body: TokenStream) -> TokenStream {
    compile(spec::from_rule_list(body)).expansion()
}

/// The item, with an error at its `#[logos(…)]`.
pub fn refuse_leftover_options(item: TokenStream) -> TokenStream {
    let problem = "`#[derive(Lexer)]` does not read `#[logos]`\n\
                   help: write `#[lexer(…)]`, with `ties = logos` to rank rules as logos does\n\
                   help: or keep `#[derive(Logos)]`, and depend on `lexgen-logos` in place of logos";
    quote::quote!(::core::compile_error!(#problem); #item)
}

/// Everything that is known about one lexer.
pub struct Compilation {
    /// Its enum, its options and its rules.
    pub spec: ResolvedSpec,
    /// Its modes, by name.
    pub modes: Modes,
    /// What it remembers of its tokens.
    pub history: History,
    /// The rules as expressions. A rule with an error matches nothing.
    pub grammar: Grammar,
    /// What it calls its sets of characters.
    pub set_names: SetNames,
    /// Its automata.
    pub stages: Stages,
    /// The layout of its tables, and its shortcuts.
    pub plan: Plan,
    /// What is wrong with it.
    pub diagnostics: Diagnostics,
}

/// Compiles as much of a spec as is sound, and collects every error on the way.
pub fn compile((spec, mut diagnostics): (Spec, Diagnostics)) -> Compilation {
    let (mut spec, modes, history) = resolve::resolve(spec, &mut diagnostics);
    // One budget bounds the time, however the work is spread over rules and stages.
    let mut budget = Budget::new(spec.options.max_states);
    emit::cost::charge(&mut spec, &mut budget, &mut diagnostics);
    let lowering::Lowered { mut grammar, for_parts, set_names } =
        lowering::lower(&mut spec, &modes, &history, &mut budget, &mut diagnostics);
    parts::add_to_rules(&mut spec, &for_parts, &mut budget, &mut diagnostics);
    let stages = build_within_limits(&spec, &mut grammar, &mut budget, &mut diagnostics);
    check::rules(&spec, &grammar, &stages, &mut diagnostics);
    let roles = Vec::from_iter(spec.rules.iter().map(Role::of));
    let plan = Plan::new(&stages.mdd, &roles);
    Compilation { spec, modes, history, grammar, set_names, stages, plan, diagnostics }
}

impl Compilation {
    /// The generated Rust. Even if the spec has errors it has every item, so that rustc adds no errors of
    /// its own about missing ones.
    pub fn expansion(&self) -> TokenStream {
        let mut tokens = self.diagnostics.to_compile_errors();
        tokens.extend(emit::lexer(self));
        tokens
    }
}

/// Builds the automata. A rule that passes a limit is reported and dropped, and the build is tried
/// again, so that the other rules can still be checked. If that keeps failing, all are dropped.
fn build_within_limits(
    spec: &ResolvedSpec,
    grammar: &mut Grammar,
    budget: &mut Budget,
    diagnostics: &mut Diagnostics,
) -> Stages {
    const MAX_ATTEMPTS: usize = 3;
    let attempts = if budget.spend(0).is_ok() { MAX_ATTEMPTS } else { 0 };
    for attempt in 0..attempts {
        let error = match Stages::build(grammar, budget) {
            Ok(stages) => return stages,
            Err(error) => error,
        };
        if attempt > 0 && matches!(error.limit, Limit::Steps(_)) {
            break;
        }
        if let Some(rule) = spec.rules.get(error.rule.index()) {
            diagnostics.push_at(&rule.written.origin, check::too_large(rule, error.limit));
        }
        grammar.drop_rule(error.rule);
    }
    grammar.rules.clear();
    Stages::build(grammar, &mut Budget::new(usize::MAX)).expect("no rules pass no limit")
}
