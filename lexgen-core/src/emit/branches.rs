//! Writes the plan's [`Branches`] as Rust. Each state is a `match` on the next byte, a join follows the end
//! of a labelled block, and a cycle is a labelled loop.
//!
//! The code uses the variables of `Automaton::__shortcut`: `input` and its `len`, the token's `start` and
//! `first` byte, and `mode`, the index of the start. It adds `at`, the offset of the next byte. Every path
//! returns.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::constants::{Constants, byte_pattern};
use super::literals::number;
use super::shortcuts::{nothing, scan};
use crate::plan::branches::{Branches, Case, Jump, MIN_RUN_BYTES, Node, NodeId};
use crate::plan::run::Run;

impl<'a> Constants<'a> {
    /// Code that returns the token which starts with `first`, at `start`.
    pub(super) fn branches(&mut self, branches: &'a Branches) -> TokenStream {
        let root = self.node(branches, NodeId(0));
        quote!(let mut at = start; #root)
    }

    /// The code of a node, with that of every node that it dominates.
    fn node(&mut self, branches: &'a Branches, id: NodeId) -> TokenStream {
        let node = &branches.nodes[id.0];
        let run = node.run.as_ref().map(|run| self.skip(run));
        let table = unfinished(node);
        let subject = match id {
            NodeId(0) => quote!(match first),
            _ if node.is_fork() => quote!(match mode),
            _ => quote!(if at >= len { __rt::cold_path(); #table; } match input[at]),
        };
        let size = |case: &Case| match case {
            Case::Bytes(bytes) => bytes.len(),
            Case::Starts(members) => members.len(),
        };
        // The arm with the most cases becomes `_`, which keeps the patterns short.
        let largest = (0..node.arms.len()).max_by_key(|&arm| size(&node.arms[arm].0));
        let mut arms = TokenStream::new();
        let mut otherwise = table;
        for (index, (case, jump)) in node.arms.iter().enumerate() {
            let jump = self.jump(branches, node, *jump);
            if Some(index) == largest {
                otherwise = jump;
                continue;
            }
            let pattern = match case {
                Case::Bytes(bytes) => byte_pattern(*bytes),
                Case::Starts(members) => self.start_pattern(members),
            };
            arms.extend(quote!(#pattern => #jump,));
        }
        let mut code = quote!(#run #subject { #arms _ => #otherwise, });
        for &join in &node.joins {
            let label = label("to", branches, join);
            let after = self.node(branches, join);
            code = quote!(#label: { #code } #after);
        }
        if node.is_loop {
            let label = label("in", branches, id);
            code = quote!(#label: loop { #code });
        }
        code
    }

    /// Code that moves `at` past a run. A run over very few bytes is often empty, so one byte is tested
    /// first.
    fn skip(&mut self, run: &'a Run) -> TokenStream {
        let name = self.run(run);
        if run.bytes.len() >= MIN_RUN_BYTES {
            return quote!(at = #name.end(input, at););
        }
        let goes_on = self.membership(run.bytes, quote!(input[at]));
        quote!(if at < len && #goes_on { at = #name.end(input, at + 1); })
    }

    fn jump(&mut self, branches: &'a Branches, from: &Node, jump: Jump) -> TokenStream {
        let onward = match jump {
            Jump::Into(to) => self.node(branches, to),
            Jump::Forward(to) => {
                let label = label("to", branches, to);
                quote!(break #label;)
            }
            Jump::Back(to) => {
                let label = label("in", branches, to);
                quote!(continue #label;)
            }
            Jump::Last(rule) => return scan(self.emitter.found(rule), quote!(at + 1)),
            Jump::Stop(rule) => return scan(self.emitter.found(rule), quote!(at)),
            Jump::Table => return unfinished(from),
        };
        if from.is_fork() { quote!({ #onward }) } else { quote!({ at += 1; #onward }) }
    }
}

/// Code that hands the token to the table walk. From the root or a fork, the walk begins the token afresh.
fn unfinished(node: &Node) -> TokenStream {
    match node.state.map(|state| number(state.index())) {
        Some(state) => scan(quote!(__rt::Found::Unfinished(#state)), quote!(at)),
        None => nothing(),
    }
}

/// `'to_state_7` ends where the code of state 7 starts; `'in_state_7` is its loop.
fn label(prefix: &str, branches: &Branches, node: NodeId) -> syn::Lifetime {
    let state = branches.nodes[node.0].state.map_or(0, |state| state.index());
    syn::Lifetime::new(&format!("'{prefix}_state_{state}"), Span::call_site())
}
