//! Finds the lexers in the text of a Rust file, and parses the spec of each as its macro would.
//!
//! A lexer is a `#[derive(Lexer)]`, a `#[derive(Logos)]` or a `lexer!` block, at any depth of modules and
//! functions. Names are not resolved: a macro is recognised by the last segment of its path.

use std::path::Path;

use lexgen_core::Diagnostics;
use lexgen_core::spec::{self, MAX_BRACKET_DEPTH, Spec};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};

use super::{ParsedLexer, cfg};

/// The lexers of a file, in written order. `include` finds its files from `root`.
pub(super) fn lexers(text: &str, root: &Path) -> syn::Result<Vec<ParsedLexer>> {
    let tokens: TokenStream = without_shebang(text).parse().map_err(|error| {
        let problem = "this is not Rust: look for an unclosed bracket, string or comment";
        syn::Error::new(proc_macro2::LexError::span(&error), problem)
    })?;
    check_depth(&tokens)?;
    let mut finder = Finder { root, scopes: Vec::new(), found: Vec::new() };
    let not_rust = |error: syn::Error| {
        syn::Error::new(error.span(), format!("this is not a valid Rust file: {error}"))
    };
    finder.visit_file(&syn::parse2(tokens).map_err(not_rust)?);
    Ok(finder.found)
}

/// Turns a leading `#!` line into a comment of the same length, so that spans still match the file.
fn without_shebang(text: &str) -> String {
    match text.strip_prefix("#!") {
        Some(rest) if !rest.trim_start().starts_with('[') => {
            // `#!/bin/sh` must not become `///bin/sh`, which is a doc comment.
            format!("//{}", rest.replacen('/', " ", 1))
        }
        _ => text.to_owned(),
    }
}

fn check_depth(tokens: &TokenStream) -> syn::Result<()> {
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > MAX_BRACKET_DEPTH => {
                let problem = format!("brackets nest more than {MAX_BRACKET_DEPTH} levels deep");
                return Err(syn::Error::new(group.span_open(), problem));
            }
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    Ok(())
}

struct Finder<'r> {
    root: &'r Path,
    /// The names of the modules and functions around the item being visited.
    scopes: Vec<String>,
    found: Vec<ParsedLexer>,
}

impl Finder<'_> {
    fn add(&mut self, (spec, diagnostics): (Spec, Diagnostics)) {
        let name = spec.item.as_ref().map_or("_".to_owned(), |item| item.name.to_string());
        let path = [&self.scopes[..], &[name]].concat().join("::");
        self.found.push(ParsedLexer { path, spec, diagnostics });
    }

    fn within(&mut self, scope: &Ident, visit: impl FnOnce(&mut Self)) {
        self.scopes.push(scope.to_string());
        visit(self);
        self.scopes.pop();
    }
}

impl<'ast> Visit<'ast> for Finder<'_> {
    fn visit_item(&mut self, item: &'ast syn::Item) {
        let mut input: syn::DeriveInput = match item {
            syn::Item::Enum(item) => item.clone().into(),
            syn::Item::Struct(item) => item.clone().into(),
            syn::Item::Union(item) => item.clone().into(),
            syn::Item::Mod(module) => {
                return self.within(&module.ident, |finder| visit::visit_item(finder, item));
            }
            syn::Item::Fn(function) => {
                return self.within(&function.sig.ident, |finder| visit::visit_item(finder, item));
            }
            _ => return visit::visit_item(self, item),
        };
        if !cfg::configure(&mut input) {
            return;
        }
        let derives = |name| input.attrs.iter().any(|attr| is_derive_of(attr, name));
        if derives("Lexer") {
            self.add(spec::from_derive(input.into_token_stream()));
        } else if derives("Logos") {
            self.add(spec::from_logos_derive(input.into_token_stream()));
        }
    }

    fn visit_macro(&mut self, call: &'ast syn::Macro) {
        if ends_in(&call.path, "lexer") {
            self.add(spec::from_rule_list_in(call.tokens.clone(), Some(self.root)));
        }
    }
}

fn is_derive_of(attr: &syn::Attribute, name: &str) -> bool {
    let derived = attr.parse_args_with(Punctuated::<syn::Path, syn::Token![,]>::parse_terminated);
    attr.path().is_ident("derive")
        && derived.is_ok_and(|paths| paths.iter().any(|path| ends_in(path, name)))
}

fn ends_in(path: &syn::Path, name: &str) -> bool {
    path.segments.last().is_some_and(|last| last.ident == name)
}
