//! The front ends. They parse the tokens of either macro into one model of a lexer, a [`Spec`].
//!
//! A `Spec` is syntax: it keeps names as they are written, with their spans, for errors to point to.
//! A front end never gives up. It reports each error, and keeps all that it has understood.

pub(crate) mod arguments;
mod derive;
mod dialect;
mod enum_options;
mod layout;
mod logos;
mod lossy;
mod option_tables;
mod rule_list;
mod rule_options;
mod sets;
pub mod syntax;
mod type_arguments;
mod validate;
mod variant_options;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::Origin;
pub use derive::{from_derive, from_logos_derive};
use dialect::Dialect;
pub use dialect::{Conventions, Ties};
pub use enum_options::{
    Alternatives, EnumOptions, ErrorOption, GREATEST_MAX_MODE_DEPTH, KindType, SourceLifetime,
};
pub use layout::LayoutOption;
pub(crate) use logos::called_in_place;
pub use lossy::LossyOption;
pub use option_tables::{Duty, EnumOption, RuleOption, VariantOption, Warning};
pub use rule_list::{from_rule_list, from_rule_list_in};
pub use rule_options::{Case, ModeChange, ModeList, Nested, Placement, Previous, RuleOptions};
use syntax::Pattern;

/// Parsers recurse once for each open bracket, so a file with deeper brackets is refused before it can overflow the
/// stack. The limit is above the nesting that a pattern may have.
pub const MAX_BRACKET_DEPTH: usize = 256;

/// A lexer as its user wrote it. `R` is the form of its rules, which `resolve` changes.
pub struct Spec<R = Rule> {
    /// The token type, unless even its name was not understood.
    pub item: Option<Item>,
    /// What holds for all its rules.
    pub options: EnumOptions,
    /// Its named patterns.
    pub definitions: Vec<Definition>,
    /// The variants of the token type.
    pub variants: Vec<Variant>,
    /// The attributes of logos that stand in a spec of lexgen's. They may belong to another derive.
    pub leftovers: Vec<Ident>,
    /// Its rules, in written order.
    pub rules: Vec<R>,
}

/// The token type.
pub struct Item {
    /// Its visibility.
    pub vis: syn::Visibility,
    /// Its name.
    pub name: Ident,
    /// Its parameters and where-clause.
    pub generics: syn::Generics,
    /// Its generic arguments, if logos' `type` option has made them differ from its parameters.
    pub arguments: Option<TokenStream>,
    /// Its attributes, if the expansion must declare the type itself.
    pub declare_with: Option<Vec<syn::Attribute>>,
}

/// A `let` or a `subpattern`.
pub struct Definition {
    /// Its name.
    pub name: Ident,
    /// What it stands for.
    pub pattern: Pattern,
    /// Where it is written.
    pub origin: Origin,
}

/// A variant of the token type, by index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VariantId(usize);

impl VariantId {
    /// The variant at this place in the enum.
    pub fn new(index: usize) -> Self {
        Self(index)
    }

    /// Its place in the enum.
    pub fn index(self) -> usize {
        self.0
    }
}

/// A variant of the token type.
pub struct Variant {
    /// Its name.
    pub name: Ident,
    /// Its fields. The lexer can fill several only from groups.
    pub fields: syn::Fields,
    /// Its discriminant, if the expansion must declare it.
    pub discriminant: Option<TokenStream>,
    /// The attributes that are not ours, if the expansion must declare it.
    pub attrs: Vec<syn::Attribute>,
    /// Whether it is emitted at the end of input.
    pub is_eof: bool,
    /// Whether it stands in for errors.
    pub is_fallback: bool,
    /// Whether it is skipped unless the lexer keeps trivia.
    pub is_trivia: bool,
    /// What messages call it, if the spec says.
    pub shown_as: Option<String>,
    /// Where it is first written.
    pub origin: Origin,
}

/// What a rule produces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// Nothing.
    Skip,
    /// A token.
    Variant(VariantId),
    /// An error with this message.
    Reject(String),
}

/// One rule, as it is written.
pub struct Rule {
    /// What it matches.
    pub pattern: Pattern,
    /// What it produces.
    pub target: Target,
    /// Its callback and its options.
    pub options: RuleOptions,
    /// Where it is written.
    pub origin: Origin,
}

impl Item {
    /// The type that is a lexer: its name, with its arguments.
    pub fn ty(&self) -> TokenStream {
        let name = &self.name;
        let (_, parameters, _) = self.generics.split_for_impl();
        match &self.arguments {
            Some(arguments) => quote!(#name<#arguments>),
            None => quote!(#name #parameters),
        }
    }
}

impl Target {
    /// The variant of the token, if the rule produces one.
    pub fn variant(&self) -> Option<VariantId> {
        match self {
            Self::Variant(id) => Some(*id),
            Self::Skip | Self::Reject(_) => None,
        }
    }
}

impl Variant {
    fn new(name: Ident, fields: syn::Fields, origin: Origin) -> Self {
        Self {
            name,
            fields,
            discriminant: None,
            attrs: Vec::new(),
            is_eof: false,
            is_fallback: false,
            is_trivia: false,
            shown_as: None,
            origin,
        }
    }

    /// Its payload, if it has one.
    pub fn field(&self) -> Option<&syn::Field> {
        self.fields.iter().next()
    }
}

impl Default for Spec {
    fn default() -> Self {
        Self {
            item: None,
            options: EnumOptions::default(),
            definitions: Vec::new(),
            variants: Vec::new(),
            leftovers: Vec::new(),
            rules: Vec::new(),
        }
    }
}

impl<R> Spec<R> {
    /// Whether it was written with `lexer!`, so that help can show the right syntax.
    pub fn is_rule_list(&self) -> bool {
        self.item.as_ref().is_none_or(|item| item.declare_with.is_some())
    }
}

/// The type without the parentheses or the invisible group that a macro may have put around it.
pub(crate) fn unwrapped(ty: &syn::Type) -> &syn::Type {
    match ty {
        syn::Type::Group(group) => unwrapped(&group.elem),
        syn::Type::Paren(paren) => unwrapped(&paren.elem),
        _ => ty,
    }
}

/// The type, if it is written as a reference, as `&'s str` is.
pub(crate) fn as_reference(ty: &syn::Type) -> Option<&syn::TypeReference> {
    if let syn::Type::Reference(reference) = unwrapped(ty) { Some(reference) } else { None }
}

/// Whether a lifetime occurs anywhere in the tokens.
pub(crate) fn mentions(tokens: TokenStream, lifetime: &syn::Lifetime) -> bool {
    let name = lifetime.ident.to_string();
    let is_lifetime =
        |pair: &[_]| arguments::is_punct(&pair[0], '\'') && arguments::is_word(&pair[1], &name);
    arguments::flatten(tokens).windows(2).any(is_lifetime)
}
