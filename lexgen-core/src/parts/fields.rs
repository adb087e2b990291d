//! Decides which text goes in each field of a token.
//!
//! A macro sees only how a type is spelt, and `Option` or `String` may be an alias or the user's own
//! type. So all that depends on a field's type is left to the generated code. Only a type that is
//! written as a reference is known for what it is.

use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;

use super::{GroupId, Grouped, GroupsOfVariants, closer};
use crate::automata::Expr;
use crate::diagnostics::error;
use crate::resolve::Rule;
use crate::spec::RuleOption::{self, Capture, Radix, Separator, Unescape};
use crate::spec::as_reference;

/// The options that bear on fields.
pub(super) const OPTIONS: &[RuleOption] = &[Capture, Radix, Separator, Unescape];
/// The name of the text between a match and its closer, unless a group has that name.
const BODY: &str = "body";

/// The text for a field.
#[derive(Clone, Copy)]
pub enum Source {
    /// All of the token.
    Whole,
    /// What lies between the match and its closer.
    Body,
    /// A group that is in every match.
    Group(GroupId),
    /// A group that may be absent.
    OptionalGroup(GroupId),
    /// None: only another rule of the variant has this group.
    Absent,
}

/// The options that change how a field's text becomes its value.
pub struct Conversion {
    /// The base of integers.
    pub radix: Option<u32>,
    /// What may stand between digits.
    pub separator: Option<char>,
    /// An expression for a table of escapes.
    pub escapes: Option<TokenStream>,
}

impl Conversion {
    pub(super) fn of(rule: &Rule) -> Self {
        let options = &rule.written.options;
        Self {
            radix: options.radix,
            separator: options.separator,
            escapes: options.unescape.clone(),
        }
    }

    /// Whether it has `radix` or `separator`.
    pub fn reads_digits(&self) -> bool {
        self.radix.is_some() || self.separator.is_some()
    }
}

impl Grouped<'_> {
    /// The source of each field, or none at all if the token is made as one without parts is.
    pub(super) fn sources(&mut self, of_variants: &GroupsOfVariants) -> syn::Result<Vec<Source>> {
        let variant = match self.rule.target.variant() {
            Some(variant) if self.rule.has_fields && self.rule.callback.is_none() => {
                variant.index()
            }
            _ => return self.refuse_options().map(|()| Vec::new()),
        };
        let fields = &self.spec.variants[variant].fields;
        let mut sources = Vec::new();
        if fields.len() > 1 && self.given(&[Capture]).is_some() {
            let help = "remove it: each field gets the group of its own name";
            return Err(error(
                self.given(&[Capture]),
                "`capture` is for a variant with one field",
                help,
            ));
        }
        for field in fields {
            if fields.len() == 1 {
                sources.extend(self.lone_source(field)?);
            } else if let Some(name) = &field.ident {
                let text = name.unraw().to_string();
                let is_elsewhere = !self.has(&text) && of_variants.contains(&(variant, &text));
                if is_elsewhere && as_reference(&field.ty).is_none() {
                    sources.push(Source::Absent);
                } else {
                    sources.push(self.source(name, &field.ty)?);
                }
            }
        }
        Ok(sources)
    }

    /// Reports an option for fields on a rule that fills none.
    fn refuse_options(&self) -> syn::Result<()> {
        let Some(option) = self.given(OPTIONS) else { return Ok(()) };
        let problem = format!("`{option}` has nothing to fill");
        Err(if self.rule.has_fields {
            error(
                option,
                format!("{problem}: the callback makes the payload"),
                "keep one of the two",
            )
        } else {
            let problem = format!("{problem}: {} has no field", self.rule.target_name());
            error(option, problem, "remove it, or use a variant with a field")
        })
    }

    /// The source of a variant's only field, or `None` if that is filled as in a token without parts.
    fn lone_source(&mut self, field: &syn::Field) -> syn::Result<Option<Source>> {
        let has_field_option = self.given(OPTIONS).is_some();
        let has_any_option = has_field_option || self.given(closer::OPTIONS).is_some();
        // A regex's group of the field's name is not enough by itself. Released programs have such
        // groups, and their fields get the whole token.
        let selects_part = |name: &&Ident| {
            let name = name.unraw().to_string();
            self.has(&name)
                && (has_any_option || self.group(&name).is_some_and(|group| !group.is_in_regex))
        };
        let capture = self.rule.written.options.capture.as_ref();
        let source = match capture.or(field.ident.as_ref().filter(selects_part)) {
            Some(name) => self.source(name, &field.ty)?,
            None if has_field_option => Source::Whole,
            None => return Ok(None),
        };
        self.check_lone_conversion(&field.ty)?;
        Ok(Some(source))
    }

    fn check_lone_conversion(&self, ty: &syn::Type) -> syn::Result<()> {
        let digits = self.given(&[Radix, Separator]);
        let (option, help) = match (digits, self.given(&[Unescape])) {
            (Some(digits), Some(unescape)) => {
                let problem = format!("one field cannot have both `{digits}` and `unescape`");
                return Err(error(unescape, problem, "keep one of them"));
            }
            (Some(digits), None) => (digits, "make it a number"),
            (None, Some(unescape)) => {
                (unescape, "make it a `Cow`, which borrows if there is no escape")
            }
            (None, None) => return Ok(()),
        };
        match as_reference(ty) {
            Some(_) => Err(error(
                ty,
                format!("`{option}` changes the text, so this field cannot borrow it"),
                help,
            )),
            None => Ok(()),
        }
    }

    /// Whether the token has a part of this name.
    fn has(&self, name: &str) -> bool {
        self.group(name).is_some() || name == BODY && self.rule.written.options.until.is_some()
    }

    fn source(&mut self, name: &Ident, ty: &syn::Type) -> syn::Result<Source> {
        let text = name.unraw().to_string();
        match self.use_group(&text) {
            Some(group) if always_has(self.expr, &text) => Ok(Source::Group(group)),
            Some(group) if as_reference(ty).is_none() => Ok(Source::OptionalGroup(group)),
            Some(_) => {
                let problem =
                    format!("{} can match without its group `{name}`", self.rule.describe());
                let help = "make the field an `Option`, or put the `?` or `*` inside the group";
                Err(error(ty, problem, help))
            }
            None if self.has(&text) => Ok(Source::Body),
            None => Err(self.no_group(name, &text)),
        }
    }
}

/// Whether every match of the expression passes through a group of this name.
fn always_has(expr: &Expr, name: &str) -> bool {
    match expr {
        Expr::Group(group, _) if group.name == name => true,
        Expr::Union(parts) if !parts.is_empty() => parts.iter().all(|part| always_has(part, name)),
        Expr::Repeat(_, repeat) if repeat.min == 0 => false,
        _ => expr.children().iter().any(|child| always_has(child, name)),
    }
}
