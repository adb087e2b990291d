//! Turns `until`, `nested` and `own_line` into the texts that the lexer looks for after a match.

use super::{GroupId, Grouped};
use crate::automata::{Expr, Universe};
use crate::diagnostics::error;
use crate::spec::syntax::{Text, TextValue};
use crate::spec::{Case, Nested, Placement, RuleOption};

/// The options that bear on a closer.
pub(super) const OPTIONS: &[RuleOption] =
    &[RuleOption::Until, RuleOption::Nested, RuleOption::OwnLine];

/// The text that closes a token.
#[allow(missing_docs)]
pub struct Closer {
    pub text: Vec<Piece>,
    /// With `nested`, the text that takes one more closer.
    pub opener: Option<Piece>,
    pub ignores_case: bool,
    pub placement: Placement,
}

/// A part of a text to look for.
pub enum Piece {
    /// These bytes.
    Text(Vec<u8>),
    /// What this group matched.
    Group(GroupId),
    /// All that the pattern matched.
    Opening,
}

impl Grouped<'_> {
    pub(super) fn closer(&mut self) -> syn::Result<Option<Closer>> {
        let options = &self.rule.written.options;
        let Some(until) = &options.until else {
            let Some(option) = self.given(OPTIONS) else { return Ok(None) };
            let help = "add the text that closes it, as in `until = \"*/\"`";
            return Err(error(option, format!("`{option}` needs `until`"), help));
        };
        if self.rule.extend.is_some() {
            let problem = "`until` and `extend` both find the token's end";
            return Err(error(self.given(&[RuleOption::Until]), problem, "keep one of them"));
        } else if options.placement != Placement::Anywhere && options.nested.is_some() {
            let problem = "a closer on its own line cannot nest";
            return Err(error(self.given(&[RuleOption::OwnLine]), problem, "keep one of the two"));
        }
        let text = self.pieces(until)?;
        let opener = match &options.nested {
            Some(nested) => Some(self.opener(nested, &text)?),
            None => None,
        };
        // The enum's `ignore` is meant for keywords. A tag that is repeated, as in SQL's dollar quotes,
        // must be exact even in a language that ignores case.
        let default_case = if has_group(&text) { Case::Sensitive } else { self.spec.options.case };
        let ignores_case = options.case.unwrap_or(default_case) != Case::Sensitive;
        Ok(Some(Closer { text, opener, ignores_case, placement: options.placement }))
    }

    /// The text that takes one more of this closer.
    fn opener(&self, nested: &Nested, closer: &[Piece]) -> syn::Result<Piece> {
        let option = self.given(&[RuleOption::Nested]);
        let literal = self.rule.written.pattern.literal();
        let (opener, known_text) = match nested {
            Nested::Opening if !has_group(closer) && literal.is_none() && has_choice(self.expr) => {
                let rule = self.rule.describe();
                let problem =
                    format!("{rule} can match several texts, so it is unclear which of them nests");
                return Err(error(
                    option,
                    problem,
                    "name the text that does, as in `nested = \"/*\"`",
                ));
            }
            Nested::Opening => (Piece::Opening, literal.map(TextValue::bytes)),
            Nested::Text(opener) if has_group(closer) => {
                let problem = "a closer with a group cannot balance a fixed text";
                let help = "write `nested = true`: then the text that the pattern matched nests";
                return Err(error(&opener.token, problem, help));
            }
            Nested::Text(opener) => {
                let text = self.bytes(opener)?;
                (Piece::Text(text.to_vec()), Some(text))
            }
        };
        if matches!(closer, [Piece::Text(closer)] if known_text == Some(closer)) {
            return Err(error(
                option,
                "a token that closes as it opens cannot nest",
                "remove `nested`",
            ));
        }
        Ok(opener)
    }

    /// Cuts the closer into fixed texts and groups. It reads braces as `format!` does.
    fn pieces(&mut self, until: &Text) -> syn::Result<Vec<Piece>> {
        let mut rest = self.bytes(until)?;
        let mut pieces = Vec::new();
        while let [first, after @ ..] = rest {
            let is_brace = b"{}".contains(first);
            if !is_brace || after.first() == Some(first) {
                match pieces.last_mut() {
                    Some(Piece::Text(text)) => text.push(*first),
                    _ => pieces.push(Piece::Text(vec![*first])),
                }
                rest = &after[usize::from(is_brace)..];
                continue;
            }
            let name_len = after.iter().position(|&byte| byte == b'}').unwrap_or(0);
            if *first == b'}' || name_len == 0 {
                let brace = char::from(*first);
                let help = format!(
                    "write `{brace}{brace}` for the brace itself, or `{{name}}` for the text of a group"
                );
                return Err(error(&until.token, format!("stray `{brace}` in `until`"), help));
            }
            let name = String::from_utf8_lossy(&after[..name_len]);
            match self.use_group(&name) {
                Some(group) => pieces.push(Piece::Group(group)),
                None => return Err(self.no_group(&until.token, &name)),
            }
            rest = &after[name_len + 1..];
        }
        Ok(pieces)
    }

    fn bytes<'t>(&self, text: &'t Text) -> syn::Result<&'t [u8]> {
        let bytes = text.value.bytes();
        if self.spec.options.universe == Universe::Unicode && std::str::from_utf8(bytes).is_err() {
            let problem = "this literal holds bytes, but the lexer reads characters";
            return Err(error(&text.token, problem, "write it without `b`"));
        }
        Ok(bytes)
    }
}

fn has_group(closer: &[Piece]) -> bool {
    closer.iter().any(|piece| matches!(piece, Piece::Group(_)))
}

/// Whether an expression can match texts that differ in more than their case.
fn has_choice(expr: &Expr) -> bool {
    let lower = |unit| {
        char::from_u32(unit)
            .map(|c| c.to_uppercase().flat_map(char::to_lowercase).collect::<String>())
    };
    match expr {
        Expr::Set(set) => {
            let mut members = set.ranges().iter().flat_map(|&(low, high)| low..=high).map(lower);
            members.next().is_some_and(|first| members.any(|other| other != first))
        }
        Expr::Repeat(inner, repeat) => repeat.max != Some(repeat.min) || has_choice(inner),
        Expr::Look(_) | Expr::Concat(_) | Expr::Group(..) => expr.children().iter().any(has_choice),
        Expr::Union(_) | Expr::And(_) | Expr::Not(_) => true,
    }
}
