//! Which text goes in each field of a token, and how it is read.

use proc_macro2::Ident;
use syn::ext::IdentExt;

use super::{GroupId, Grouped};
use crate::automata::Expr;
use crate::diagnostics::error;
use crate::spec::{as_option, as_reference, last_segment};

const PAYLOAD_OPTIONS: &[&str] = &["capture", "radix", "separator", "unescape"];
/// What stands for the text between a match and its closer, unless a group is called so.
const BODY: &str = "body";
const TEXT_TYPES: &[&str] = &["String", "Cow", "Box", "Rc", "Arc", "Vec", "char"];
const NUMBER_TYPES: &[&str] = &[
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize", "f32",
    "f64",
];

/// How one field is filled.
pub struct Fill {
    /// With which text.
    pub source: Source,
    /// How that becomes its value.
    pub reading: Reading,
}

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

/// How text becomes a value.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    /// As any payload does.
    Plain,
    /// By `radix` and `separator`.
    Digits,
    /// By `unescape`.
    Unescaped,
}

impl Grouped<'_> {
    /// `is_named_by_any_rule` tells whether some rule of this variant has a group.
    pub(super) fn fills(
        &mut self,
        is_named_by_any_rule: &dyn Fn(&str) -> bool,
    ) -> syn::Result<Vec<Fill>> {
        let (options, variant) = (&self.rule.options, self.spec.variant_of(self.rule));
        let fields = Vec::from_iter(variant.iter().flat_map(|variant| &variant.fields));
        let option = options.parts.first_of(PAYLOAD_OPTIONS);
        if fields.is_empty() || options.callback.is_some() {
            let Some(option) = option else { return Ok(Vec::new()) };
            let (problem, help) = match fields[..] {
                [] => (
                    format!("{} has no field", self.spec.target_name(self.rule)),
                    "remove it, or use a variant with a field",
                ),
                _ => ("the callback makes the payload".into(), "keep one of the two"),
            };
            return Err(error(option, format!("`{option}` has nothing to fill: {problem}"), help));
        }
        if let [field] = fields[..] {
            return Ok(Vec::from_iter(self.lone_fill(field, option.is_some())?));
        }
        if let Some(capture) = options.parts.first_of(&["capture"]) {
            let help = "remove it: each field gets the group of its own name";
            return Err(error(capture, "`capture` is for a variant with one field", help));
        }
        let mut fills = Vec::new();
        for (field, name) in fields.iter().filter_map(|field| Some((field, field.ident.as_ref()?)))
        {
            let text = name.unraw().to_string();
            let is_elsewhere =
                !self.has(&text) && as_option(&field.ty).is_some() && is_named_by_any_rule(&text);
            let source = if is_elsewhere { Source::Absent } else { self.source(name, &field.ty)? };
            fills.push(Fill { source, reading: self.reading_among_others(&field.ty) });
        }
        for (names, reading, kind) in [
            (&["radix", "separator"][..], Reading::Digits, "number"),
            (&["unescape"], Reading::Unescaped, "`Cow`, `String` or `char`"),
        ] {
            if let Some(option) = options
                .parts
                .first_of(names)
                .filter(|_| fills.iter().all(|it| it.reading != reading))
            {
                let problem = format!("`{option}` has nothing to fill: no field is a {kind}");
                return Err(error(option, problem, "remove it, or change the type of a field"));
            }
        }
        Ok(fills)
    }

    /// `None` if the field is filled as that of any other token.
    fn lone_fill(&mut self, field: &syn::Field, has_option: bool) -> syn::Result<Option<Fill>> {
        let parts = &self.rule.options.parts;
        // A regex's group alone must not count: released programs have those, and get the whole token.
        let counts = |name: &&Ident| match self.group(&name.unraw().to_string()) {
            Some(group) => !group.is_in_regex || !parts.given.is_empty(),
            None => self.has(&name.unraw().to_string()),
        };
        let source = match parts.capture.as_ref().or(field.ident.as_ref().filter(counts)) {
            Some(name) => self.source(name, &field.ty)?,
            None if has_option => Source::Whole,
            None => return Ok(None),
        };
        let is_borrowed = as_reference(as_option(&field.ty).unwrap_or(&field.ty)).is_some();
        let reading = match (parts.first_of(&["radix", "separator"]), parts.first_of(&["unescape"]))
        {
            (None, None) => Reading::Plain,
            (Some(digits), Some(unescape)) => {
                return Err(error(
                    unescape,
                    format!("one field cannot have both `{digits}` and `unescape`"),
                    "keep one of them",
                ));
            }
            (Some(option), _) | (_, Some(option)) if is_borrowed => {
                let help = if option == "unescape" {
                    "make it a `Cow`, which borrows if there is no escape"
                } else {
                    "make it a number"
                };
                return Err(error(
                    &field.ty,
                    format!("`{option}` changes the text, so this field cannot borrow it"),
                    help,
                ));
            }
            (Some(_), None) => Reading::Digits,
            (None, Some(_)) => Reading::Unescaped,
        };
        Ok(Some(Fill { source, reading }))
    }

    /// An option passes over the fields whose types are plainly not meant for it.
    fn reading_among_others(&self, ty: &syn::Type) -> Reading {
        let (parts, ty) = (&self.rule.options.parts, as_option(ty).unwrap_or(ty));
        let is = |names: &[&str]| {
            last_segment(ty).is_some_and(|it| names.iter().any(|name| it.ident == name))
        };
        match (parts.radix.is_some() || parts.separator.is_some(), parts.unescape.is_some()) {
            _ if as_reference(ty).is_some() => Reading::Plain,
            (true, _) if !is(TEXT_TYPES) => Reading::Digits,
            (_, true) if !is(NUMBER_TYPES) => Reading::Unescaped,
            _ => Reading::Plain,
        }
    }

    fn has(&self, name: &str) -> bool {
        self.group(name).is_some() || name == BODY && self.rule.options.parts.until.is_some()
    }

    fn source(&mut self, name: &Ident, ty: &syn::Type) -> syn::Result<Source> {
        let text = name.unraw().to_string();
        match self.use_group(&text) {
            Some(group) if always_has(self.expr, &text) => Ok(Source::Group(group)),
            Some(group) if as_option(ty).is_some() => Ok(Source::OptionalGroup(group)),
            Some(_) => {
                let problem = format!(
                    "{} can match without its group `{name}`",
                    self.spec.describe(self.rule)
                );
                Err(error(
                    ty,
                    problem,
                    "make the field an `Option`, or put the `?` or `*` inside the group",
                ))
            }
            None if self.has(&text) => Ok(Source::Body),
            None => {
                let (problem, help) = self.no_group(&text);
                Err(error(name, problem, help))
            }
        }
    }
}

fn always_has(expr: &Expr, name: &str) -> bool {
    let mut children = expr.children().iter().map(|child| always_has(child, name));
    match expr {
        Expr::Group(group, _) if group.name == name => true,
        Expr::Union(parts) if !parts.is_empty() => children.all(|has| has),
        Expr::Repeat(_, repeat) if repeat.min == 0 => false,
        _ => children.any(|has| has),
    }
}
