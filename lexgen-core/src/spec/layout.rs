//! The `layout(…)` option, and what each variant is to it.

use proc_macro2::Ident;

use super::arguments::{self, Argument, Context};
use super::history::Names;
use super::{Spec, Target, VariantId};
use crate::Diagnostics;
use crate::diagnostics::{error, suggest};

const NAMES: &[&str] = &["newline", "indent", "dedent", "open", "close", "ignored"];
const FORM: &str = "`layout(newline = Newline, indent = Indent, dedent = Dedent)`";

/// `layout(…)` as it is written.
pub struct LayoutOption(Vec<(Ident, Duty)>);

/// What a variant is to `layout`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Duty {
    Newline,
    Indent,
    Dedent,
    Open,
    Close,
    /// It stands for the line ends that do not count, in a lexer that keeps trivia.
    Ignored,
}

impl Duty {
    const ALL: [Self; 6] =
        [Self::Newline, Self::Indent, Self::Dedent, Self::Open, Self::Close, Self::Ignored];

    /// Whether the lexer may make a token of this variant by itself.
    pub fn is_marker(self) -> bool {
        !matches!(self, Self::Open | Self::Close)
    }

    fn name(self) -> &'static str {
        NAMES[self as usize]
    }
}

impl LayoutOption {
    pub(super) fn parse(option: &Argument) -> syn::Result<Self> {
        let list = option.list().ok_or_else(|| option.malformed(FORM))?;
        let mut named: Vec<(Ident, Duty)> = Vec::new();
        for argument in arguments::split(list, Context::Types) {
            let name = argument.0[0].to_string();
            let Some(duty) = Duty::ALL.into_iter().find(|duty| duty.name() == name) else {
                return Err(error(
                    &argument.0[0],
                    format!("`layout` has no part `{name}`"),
                    suggest(&name, NAMES),
                ));
            };
            if named.iter().any(|(_, given)| *given == duty) {
                return Err(argument.repeated());
            }
            let variants = match duty {
                Duty::Open | Duty::Close => argument.parse_variants()?,
                _ => vec![argument.parse_value(&format!("`{name} = Variant`"))?],
            };
            named.extend(variants.into_iter().map(|variant| (variant, duty)));
        }
        let has = |duty| named.iter().any(|(_, given)| *given == duty);
        if let Some(duty) = Duty::ALL[..3].iter().find(|&&duty| !has(duty)) {
            return Err(error(
                &option.0[0],
                format!("`layout` lacks `{}`", duty.name()),
                format!("write {FORM}"),
            ));
        }
        if has(Duty::Open) != has(Duty::Close) {
            let help = "list the brackets on both sides, as in `open = [LParen], close = [RParen]`";
            return Err(error(&option.0[0], "`layout` has only one of `open` and `close`", help));
        }
        Ok(Self(named))
    }

    /// The duty of each variant. One that cannot have it is reported.
    pub(super) fn duties(
        &self,
        spec: &Spec,
        names: &Names,
        diagnostics: &mut Diagnostics,
    ) -> Vec<Option<Duty>> {
        let mut duties = vec![None::<Duty>; spec.variants.len()];
        for (name, duty) in &self.0 {
            let id = if *duty == Duty::Ignored { names.find(name) } else { names.token(name) };
            let id = id.and_then(|id| match duties[id.0] {
                None => check(spec, id, name, *duty).map(|()| id),
                Some(other) => {
                    let problem = format!("`{name}` is already `{}` in this layout", other.name());
                    Err(error(name, problem, "give each part a variant of its own"))
                }
            });
            if let Some(id) = diagnostics.take(id) {
                duties[id.0] = Some(*duty);
            }
        }
        duties
    }
}

fn check(spec: &Spec, id: VariantId, name: &Ident, duty: Duty) -> syn::Result<()> {
    let variant = &spec.variants[id.0];
    let has_rule = spec.rules.iter().any(|rule| rule.target == Target::Variant(id));
    let (problem, help) = match duty {
        Duty::Open | Duty::Close => return Ok(()),
        _ if !variant.fields.is_empty() => {
            ("has a field", "remove it: `layout` makes this token from no text")
        }
        Duty::Newline if !has_rule => {
            ("has no rule", r"give it one that matches a line end, such as `\r?\n`")
        }
        Duty::Indent | Duty::Dedent if has_rule => {
            ("has a rule", "remove it: `layout` makes this token by itself")
        }
        Duty::Ignored if !variant.is_trivia => ("is not trivia", "mark it `#[lexer(trivia)]`"),
        _ => return Ok(()),
    };
    Err(error(name, format!("`{name}` is the layout's `{}`, but {problem}", duty.name()), help))
}
