//! The one model of a lexer that both macros feed: tokens in, rules with spans out.
//!
//! A front end never gives up. It reports each error, and keeps all that it understood.

mod arguments;
mod derive;
mod dialect;
mod enum_options;
mod history;
mod layout;
mod logos;
mod lossy;
mod modes;
mod part_options;
mod rule_list;
mod rule_options;
mod run_on;
pub mod syntax;
mod type_arguments;
mod validate;
mod variant_options;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub use derive::{from_derive, from_logos_derive};
pub use dialect::Dialect;
pub use enum_options::{
    Alternatives, EnumOptions, ErrorOption, GREATEST_MAX_MODE_DEPTH, KindType, SourceLifetime, Ties,
};
pub use history::{History, SetId};
pub use layout::{Duty, LayoutOption};
pub use lossy::LossyOption;
pub use modes::Modes;
pub use part_options::{Nested, PartOptions, Placement};
pub use rule_list::from_rule_list;
pub use rule_options::{Case, ModeAction, ModeList, RuleOptions};
use syntax::Pattern;

use crate::automata::Priority;

/// A lexer as its user wrote it.
#[derive(Default)]
pub struct Spec {
    /// The token type, unless even its name was not understood.
    pub item: Option<Item>,
    /// What holds for all its rules.
    pub options: EnumOptions,
    /// Its named patterns.
    pub definitions: Vec<Definition>,
    /// The variants of the token type.
    pub variants: Vec<Variant>,
    /// The attributes of logos that stand in a spec of lexgen's. They may be another derive's.
    pub leftovers: Vec<Ident>,
    /// Its rules, in written order.
    pub rules: Vec<Rule>,
}

/// The token type.
pub struct Item {
    /// Its visibility.
    pub vis: syn::Visibility,
    /// Its name.
    pub name: Ident,
    /// Its parameters and where-clause.
    pub generics: syn::Generics,
    /// What stands between `<` and `>` after its name, if `type` has made that differ from them.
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

/// One rule.
pub struct Rule {
    /// What it matches.
    pub pattern: Pattern,
    /// What it produces.
    pub target: Target,
    /// The rest of what was written.
    pub options: RuleOptions,
}

impl Item {
    /// The type that is a lexer: its name, with its arguments.
    pub fn ty(&self) -> TokenStream {
        let (name, (_, parameters, _)) = (&self.name, self.generics.split_for_impl());
        self.arguments.as_ref().map_or(quote!(#name #parameters), |given| quote!(#name<#given>))
    }
}

impl Variant {
    fn new(name: Ident, fields: syn::Fields) -> Self {
        let (is_eof, is_fallback, is_trivia, shown_as) = Default::default();
        Self {
            name,
            fields,
            discriminant: None,
            attrs: vec![],
            is_eof,
            is_fallback,
            is_trivia,
            shown_as,
        }
    }

    /// Its payload, if it has one.
    pub fn field(&self) -> Option<&syn::Field> {
        self.fields.iter().next()
    }
}

impl Rule {
    /// Whether an error has been reported for it. Any further one could be a mere consequence.
    pub fn is_broken(&self) -> bool {
        self.options.is_broken || self.pattern.is_invalid()
    }

    /// What a rule with no variant is written with.
    fn keyword(&self) -> &'static str {
        if self.target == Target::Skip { "skip" } else { "reject" }
    }

    /// Its standing among equally long matches.
    pub fn priority(&self) -> Priority {
        self.options.priority.unwrap_or(0)
    }

    /// Why this rule wins when `loser` matches the same text.
    pub fn advantage_over(&self, loser: &Rule) -> Advantage {
        if self.priority() != loser.priority() {
            Advantage::Priority
        } else if self.is_literal_against_pattern(loser) {
            Advantage::Literal
        } else {
            Advantage::Order
        }
    }

    /// Whether this rule is a literal and the other is not, as with a keyword and a name.
    pub fn is_literal_against_pattern(&self, other: &Rule) -> bool {
        self.pattern.literal().is_some() && other.pattern.literal().is_none()
    }
}

/// What settles a tie between two rules.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Advantage {
    Priority,
    Literal,
    Order,
}

impl Advantage {
    /// In words that can follow the winner's name and a comma.
    pub fn clause(self) -> &'static str {
        match self {
            Self::Priority => "which has a higher priority",
            Self::Literal => "since a literal beats a pattern",
            Self::Order => "which is written first",
        }
    }
}

impl Spec {
    /// The variant that a rule produces, if any.
    pub fn variant_of(&self, rule: &Rule) -> Option<&Variant> {
        match rule.target {
            Target::Skip | Target::Reject(_) => None,
            Target::Variant(VariantId(index)) => Some(&self.variants[index]),
        }
    }

    /// Whether the groups in a rule's pattern can be of any account.
    pub(crate) fn may_use_groups(&self, rule: &Rule) -> bool {
        let has_named_fields =
            self.variant_of(rule).is_some_and(|it| matches!(it.fields, syn::Fields::Named(_)));
        has_named_fields || !rule.options.parts.given.is_empty()
    }

    /// The name of what a rule produces: its variant, `skip` or `reject`.
    pub fn rule_name(&self, rule: &Rule) -> String {
        self.variant_of(rule).map_or(rule.keyword().into(), |variant| variant.name.to_string())
    }

    /// For each rule, the `name` of its variant.
    pub fn shown_names(&self) -> Vec<Option<&str>> {
        self.rules.iter().map(|rule| self.variant_of(rule)?.shown_as.as_deref()).collect()
    }

    /// Whether it was written for logos, and so must behave as there.
    pub fn follows_logos(&self) -> bool {
        self.options.dialect == Dialect::Logos
    }

    /// Whether it was written with `lexer!`, so that help can show the right syntax.
    pub fn is_rule_list(&self) -> bool {
        self.item.as_ref().is_none_or(|item| item.declare_with.is_some())
    }

    /// What a rule produces, for use in a sentence.
    pub fn target_name(&self, rule: &Rule) -> String {
        self.variant_of(rule)
            .map_or(format!("a {} rule", rule.keyword()), |variant| format!("`{}`", variant.name))
    }

    /// A rule, for use in a sentence.
    pub fn describe(&self, rule: &Rule) -> String {
        format!("rule `{}` ({})", self.rule_name(rule), rule.pattern.abridged())
    }
}

fn unwrapped(ty: &syn::Type) -> &syn::Type {
    match ty {
        syn::Type::Group(group) => unwrapped(&group.elem),
        syn::Type::Paren(paren) => unwrapped(&paren.elem),
        _ => ty,
    }
}

/// The type, if it is a reference, as `&'s str` is.
pub(crate) fn as_reference(ty: &syn::Type) -> Option<&syn::TypeReference> {
    if let syn::Type::Reference(reference) = unwrapped(ty) { Some(reference) } else { None }
}

/// The last name in a type's path, with its arguments.
pub(crate) fn last_segment(ty: &syn::Type) -> Option<&syn::PathSegment> {
    if let syn::Type::Path(path) = unwrapped(ty) { path.path.segments.last() } else { None }
}

/// The `T` of an `Option<T>`.
pub(crate) fn as_option(ty: &syn::Type) -> Option<&syn::Type> {
    let segment = last_segment(ty).filter(|segment| segment.ident == "Option")?;
    let syn::PathArguments::AngleBracketed(arguments) = &segment.arguments else { return None };
    if let syn::GenericArgument::Type(inner) = arguments.args.first()? { Some(inner) } else { None }
}

/// Whether a lifetime occurs anywhere in the tokens.
pub(crate) fn mentions(tokens: TokenStream, lifetime: &syn::Lifetime) -> bool {
    let name = lifetime.ident.to_string();
    let is_it =
        |pair: &[_]| arguments::is_punct(&pair[0], '\'') && arguments::is_word(&pair[1], &name);
    arguments::flatten(tokens).windows(2).any(is_it)
}
