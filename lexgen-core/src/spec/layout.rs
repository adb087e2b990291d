//! Parses the `layout(…)` option.

use proc_macro2::Ident;

use super::Duty;
use super::arguments::{self, Argument, Context};
use crate::diagnostics::{error, suggest};

/// The variants that `layout(…)` names, each with what it is to the layout.
pub struct LayoutOption(pub(crate) Vec<(Ident, Duty)>);

impl Duty {
    /// Whether the lexer may make a token of this variant by itself, from no match.
    pub fn is_marker(self) -> bool {
        !matches!(self, Self::Open | Self::Close | Self::Reset)
    }
}

impl LayoutOption {
    pub(super) fn parse(option: &Argument, form: &str) -> syn::Result<Self> {
        let list = option.list().ok_or_else(|| option.malformed(form))?;
        let mut layout = Self(Vec::new());
        for argument in arguments::split(list, Context::Types) {
            let name = argument.first().to_string();
            let Some(duty) = Duty::named(&name) else {
                let problem = format!("`layout` has no part `{name}`");
                return Err(error(argument.first(), problem, suggest(&name, Duty::NAMES)));
            };
            if layout.has(duty) {
                return Err(argument.repeated());
            } else if duty.is_marker() {
                layout.0.push((argument.parse_value(duty.form())?, duty));
            } else {
                for variant in argument.parse_variants(duty.form())? {
                    layout.0.push((variant, duty));
                }
            }
        }
        for required in [Duty::Newline, Duty::Indent, Duty::Dedent] {
            if !layout.has(required) {
                let problem = format!("`layout` lacks `{}`", required.name());
                return Err(error(option.first(), problem, format!("write {form}")));
            }
        }
        if layout.has(Duty::Open) != layout.has(Duty::Close) {
            let help = "list the brackets on both sides, as in `open = [LParen], close = [RParen]`";
            return Err(error(option.first(), "`layout` has only one of `open` and `close`", help));
        }
        if layout.has(Duty::Reset) && !layout.has(Duty::Open) {
            let help =
                "list the brackets that it closes, as in `open = [LParen], close = [RParen]`";
            return Err(error(option.first(), "`layout` has `reset`, but no brackets", help));
        }
        Ok(layout)
    }

    fn has(&self, duty: Duty) -> bool {
        self.0.iter().any(|(_, given)| *given == duty)
    }
}
