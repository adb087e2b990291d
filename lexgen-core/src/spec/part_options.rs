//! The options of a rule that cut up or lengthen its match: `capture`, `radix`, `separator`, `unescape`,
//! `until`, `nested` and `own_line`.

use proc_macro2::{Ident, TokenStream};

use super::arguments::Argument;
use super::syntax::Text;

pub(super) const NAMES: &[&str] =
    &["capture", "radix", "separator", "unescape", "until", "nested", "own_line"];

/// Those options of one rule.
#[derive(Default)]
pub struct PartOptions {
    /// The group that fills a lone field.
    pub capture: Option<Ident>,
    /// The base of its integers.
    pub radix: Option<u32>,
    /// What may stand between their digits.
    pub separator: Option<char>,
    /// An expression for a table of escapes.
    pub unescape: Option<TokenStream>,
    /// The text that ends the token.
    pub until: Option<Text>,
    /// What takes one more of those.
    pub nested: Option<Nested>,
    /// Where that text counts.
    pub placement: Placement,
    /// The name of each that is given, for errors to point to.
    pub(crate) given: Vec<Ident>,
}

/// The value of `nested`.
pub enum Nested {
    /// `true`: the text that the pattern matched.
    Opening,
    /// This text.
    Text(Text),
}

/// The value of `own_line`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Placement {
    /// `false`
    #[default]
    Anywhere,
    /// `true`
    OwnLine,
    /// `indented`
    Indented,
}

impl PartOptions {
    pub(super) fn set(&mut self, name: &str, argument: &Argument) -> syn::Result<()> {
        let value = |form| argument.value().ok_or_else(|| argument.malformed(form));
        let text = |form| {
            let text = Text::parse(value(form)?).ok().filter(|text| !text.value.bytes().is_empty());
            text.ok_or_else(|| argument.malformed(form))
        };
        match name {
            "capture" => {
                self.capture = Some(argument.parse_value("`capture = group`, with no quotes")?)
            }
            "radix" => self.radix = Some(argument.parse_number(2..=36)?),
            "separator" => {
                let form = "`separator = '_'`, with one character";
                match text(form)?.value.units()[..] {
                    [unit] => self.separator = char::from_u32(unit),
                    _ => return Err(argument.malformed(form)),
                }
            }
            "unescape" => self.unescape = Some(value("`unescape = lexgen::escapes::JSON`")?),
            "until" => self.until = Some(text("`until = \"*/\"`, with at least one character")?),
            "own_line" => {
                let form = "`own_line = true`, or `own_line = indented`";
                self.placement = match value(form)?.to_string().as_str() {
                    "false" => Placement::Anywhere,
                    "true" => Placement::OwnLine,
                    "indented" => Placement::Indented,
                    _ => return Err(argument.malformed(form)),
                };
            }
            _ => {
                self.nested = match argument.parse_value::<syn::LitBool>("") {
                    Ok(is_nested) => is_nested.value.then_some(Nested::Opening),
                    Err(_) => Some(Nested::Text(text("`nested = true`, or `nested = \"/*\"`")?)),
                };
            }
        }
        self.given.extend(argument.name().cloned());
        Ok(())
    }

    /// The first of these options that is given.
    pub(crate) fn first_of(&self, names: &[&str]) -> Option<&Ident> {
        self.given.iter().find(|given| names.iter().any(|name| *given == name))
    }
}
