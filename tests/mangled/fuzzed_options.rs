//! Checks that the lexers which the fuzzer runs use every option between them.

use std::collections::BTreeSet;

use lexgen_core::spec::{Duty, EnumOption, RuleOption, VariantOption};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

const LEXERS: &str = include_str!("../../fuzz/fuzz_targets/kernels/lexers.rs");

/// The names of the options that were found, by their table.
#[derive(Default)]
struct Found {
    on_rule: BTreeSet<String>,
    on_enum: BTreeSet<String>,
    on_variant: BTreeSet<String>,
    in_layout: BTreeSet<String>,
}

impl Found {
    /// Reads the body of a `lexer!`, or of a `mode` block in one.
    fn read_statements(&mut self, body: TokenStream, mut is_past_enum: bool) {
        let mut follows_comma = false;
        for tree in body {
            match &tree {
                TokenTree::Ident(name) if name == "enum" => is_past_enum = true,
                TokenTree::Ident(name) if follows_comma => {
                    self.on_rule.insert(name.to_string());
                }
                TokenTree::Group(block) if block.delimiter() == Delimiter::Brace => {
                    self.read_statements(block.stream(), is_past_enum);
                }
                TokenTree::Group(attribute) => {
                    let options = arguments_of("lexer", attribute.stream());
                    let table = if is_past_enum { &mut self.on_variant } else { &mut self.on_enum };
                    table.extend(names(options.clone()));
                    self.in_layout.extend(names(arguments_of("layout", options)));
                }
                _ => {}
            }
            follows_comma = is_comma(&tree);
        }
    }
}

fn is_comma(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == ',')
}

/// What is in the parentheses of `name(…)`, or nothing if the tokens have no such call.
fn arguments_of(name: &str, tokens: TokenStream) -> TokenStream {
    let mut rest = tokens.into_iter().skip_while(|tree| tree.to_string() != name);
    match rest.nth(1) {
        Some(TokenTree::Group(arguments)) => arguments.stream(),
        _ => TokenStream::new(),
    }
}

/// The first token of each item in a list.
fn names(list: TokenStream) -> Vec<String> {
    let trees = Vec::from_iter(list);
    trees.split(is_comma).filter_map(<[_]>::first).map(TokenTree::to_string).collect()
}

#[test]
fn the_fuzzers_lexers_use_every_option() {
    let mut found = Found::default();
    for item in syn::parse_file(LEXERS).unwrap().items {
        if let syn::Item::Macro(lexer) = item {
            found.read_statements(lexer.mac.tokens, false);
        }
    }
    let tables = [
        ("on a rule", RuleOption::NAMES, found.on_rule),
        ("on its enum", EnumOption::NAMES, found.on_enum),
        ("on a variant", VariantOption::NAMES, found.on_variant),
        ("in `layout`", Duty::NAMES, found.in_layout),
    ];
    for (place, names, found) in tables {
        let missing = Vec::from_iter(names.iter().filter(|&&name| !found.contains(name)));
        assert!(
            missing.is_empty(),
            "no lexer in fuzz/fuzz_targets/kernels/lexers.rs has {missing:?} {place}"
        );
    }
}
