//! The front end of `#[derive(Lexer)]` and `#[derive(Logos)]`. It reads the enum's attributes for
//! options, and those of its variants for rules.

use proc_macro2::{Ident, Span, TokenStream};

use super::logos::is_bare_error;
use super::syntax::Pattern;
use super::{
    Conventions, Dialect, Item, Rule, RuleOptions, Spec, Target, Variant, VariantId, arguments,
};
use crate::{Diagnostics, Origin};

type PatternParser = fn(TokenStream) -> syn::Result<Pattern>;

/// The attributes that make a rule, each with its parser and an example.
const RULE_ATTRIBUTES: [(&str, PatternParser, &str); 3] = [
    ("token", Pattern::parse_literal, "\"if\""),
    ("regex", Pattern::parse_regex, "\"[a-z]+\""),
    ("pattern", Pattern::parse_tokens, "['a'-'z']+"),
];

/// Reads the item that `#[derive(Lexer)]` stands on.
pub fn from_derive(item: TokenStream) -> (Spec, Diagnostics) {
    read_item(item, Dialect::Lexgen)
}

/// Reads the item that `#[derive(Logos)]` stands on.
pub fn from_logos_derive(item: TokenStream) -> (Spec, Diagnostics) {
    read_item(item, Dialect::Logos)
}

fn read_item(item: TokenStream, dialect: Dialect) -> (Spec, Diagnostics) {
    let mut spec = Spec::default();
    let mut diagnostics = Diagnostics::default();
    if dialect == Dialect::Logos {
        spec.options.dialect = dialect;
        spec.options.conventions = Conventions::LOGOS;
    }
    let Some(input) = diagnostics.take(syn::parse2::<syn::DeriveInput>(item)) else {
        return (spec, diagnostics);
    };
    for attr in &input.attrs {
        let belongs_on_variant = ["token", "regex", "pattern", "eof", "fallback"];
        if attr.path().is_ident(spec.options.conventions.attribute) {
            spec.read_options(attr, &mut diagnostics);
        } else if dialect == Dialect::Lexgen
            && belongs_on_variant.iter().any(|name| attr.path().is_ident(name))
        {
            let help = "move it to a variant; to skip text, write `#[lexer(skip \"regex\")]`";
            diagnostics.report(attr, "this attribute does not belong on the type", help);
        }
    }
    if dialect == Dialect::Lexgen && input.attrs.iter().any(|attr| attr.path().is_ident("logos")) {
        spec.leftovers.push(Ident::new("logos", Span::call_site()));
    }
    match input.data {
        syn::Data::Enum(data) => {
            for variant in data.variants {
                read_variant(&mut spec, variant, &mut diagnostics);
            }
        }
        syn::Data::Struct(_) | syn::Data::Union(_) => diagnostics.report(
            &input.ident,
            format!(
                "`{}` can only be derived for an enum, and `{}` is not one",
                dialect.derive(),
                input.ident
            ),
            "write an enum with a variant for each kind of token",
        ),
    }
    let syn::DeriveInput { vis, ident: name, generics, .. } = input;
    spec.item = Some(Item { vis, name, generics, arguments: None, declare_with: None });
    if dialect == Dialect::Logos {
        spec.read_as_logos(&mut diagnostics);
    }
    spec.validate(&mut diagnostics);
    (spec, diagnostics)
}

fn read_variant(spec: &mut Spec, variant: syn::Variant, diagnostics: &mut Diagnostics) {
    let id = VariantId(spec.variants.len());
    let syn::Variant { attrs, ident: name, fields, .. } = variant;
    spec.variants.push(Variant::new(name, fields, Origin::default()));
    let is_for_logos = spec.options.dialect == Dialect::Logos;
    if !is_for_logos && attrs.iter().any(is_bare_error) {
        spec.leftovers.push(Ident::new("error", Span::call_site()));
    }
    for attr in &attrs {
        // Beside `Logos`, a `#[pattern]` is another derive's.
        let is_ours = |name| !(is_for_logos && name == "pattern");
        let kind =
            RULE_ATTRIBUTES.iter().find(|(name, ..)| attr.path().is_ident(name) && is_ours(*name));
        if let Some(&(name, parse, example)) = kind {
            let (pattern, options) = arguments::split_first(arguments::of_attribute(attr));
            if pattern.is_empty() {
                let help = format!("write one in parentheses, such as `#[{name}({example})]`");
                diagnostics.report(attr, format!("`#[{name}]` needs a pattern"), help);
                continue;
            }
            let pattern = Pattern::or_invalid(pattern, parse, diagnostics);
            let options = RuleOptions::parse(options, spec.options.dialect, diagnostics);
            let target = Target::Variant(id);
            spec.rules.push(Rule { pattern, target, options, origin: Origin::default() });
        } else if is_for_logos {
            spec.read_variant_attribute_as_logos(id, attr, diagnostics);
        } else if attr.path().is_ident("lexer") {
            if !spec.read_variant_options(id, attr, diagnostics) {
                let help = "move it above the enum; a rule's options follow its pattern";
                diagnostics.report(attr, "`#[lexer]` does not belong on a variant", help);
            }
        } else if !spec.mark_variant(id, attr, diagnostics) {
            spec.variants[id.0].attrs.push(attr.clone());
        }
    }
}
