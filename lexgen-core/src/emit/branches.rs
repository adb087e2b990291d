//! States as code. A join is the end of a labelled block, and a cycle is a labelled loop.

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::literals::number;
use super::shortcuts::{Constants, byte_pattern};
use crate::plan::branches::{Branches, Jump, Node, NodeId};

impl<'a> Constants<'a> {
    /// Code that returns the token which starts with `first`, at `start`.
    pub(super) fn branches(&mut self, branches: &'a Branches) -> TokenStream {
        let root = self.node(branches, NodeId(0));
        quote!(let mut at = start; #root)
    }

    fn node(&mut self, branches: &'a Branches, id: NodeId) -> TokenStream {
        let node = &branches.nodes[id.0];
        let run =
            node.run.as_ref().map(|run| self.run(run)).map(|run| quote!(at = #run.end(input, at);));
        let next = if id == NodeId(0) {
            quote!(let next = first;)
        } else {
            let rule = node.at_end.map_or(number(0), |rule| self.emitter.rule_number(rule));
            quote! {
                let Some(&next) = input.get(at) else { return rt::Scan::last(#rule, start, input, is_whole) };
            }
        };
        let largest = (0..node.arms.len()).max_by_key(|&arm| node.arms[arm].0.len());
        let (mut arms, mut otherwise) = (TokenStream::new(), quote!(return rt::Scan::walk(start)));
        for (index, &(bytes, jump)) in node.arms.iter().enumerate() {
            let jump = self.jump(branches, node, jump);
            if Some(index) == largest {
                otherwise = jump;
            } else {
                let pattern = byte_pattern(bytes);
                arms.extend(quote!(#pattern => #jump,));
            }
        }
        let mut code = quote!(#run #next match next { #arms _ => #otherwise, });
        for &join in &node.joins {
            let (label, after) = (label("to", branches, join), self.node(branches, join));
            code = quote!(#label: { #code } #after);
        }
        if node.is_loop {
            let label = label("in", branches, id);
            code = quote!(#label: loop { #code });
        }
        code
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
            Jump::Last(rule) => {
                let rule = self.emitter.rule_number(rule);
                return quote!(return rt::Scan::token(#rule, start, at + 1));
            }
            Jump::Stop(rule) => {
                let rule = self.emitter.rule_number(rule);
                return quote!(return rt::Scan::token(#rule, start, at));
            }
            Jump::Table => {
                return match from.state.map(|state| number(state.index())) {
                    Some(state) => quote!(return rt::finish::<Self>(input, start, at, #state)),
                    None => quote!(return rt::by_table::<Self>(input, start, mode)),
                };
            }
            Jump::Walk => return quote!(return rt::Scan::walk(start)),
        };
        quote!({ at += 1; #onward })
    }
}

/// `'to_state_7` ends where the code of state 7 starts; `'in_state_7` is its loop.
fn label(prefix: &str, branches: &Branches, node: NodeId) -> syn::Lifetime {
    let state = branches.nodes[node.0].state.map_or(0, |state| state.index());
    syn::Lifetime::new(&format!("'{prefix}_state_{state}"), Span::call_site())
}
