//! `until` and `nested`: the texts to look for after a match.

use super::{GroupId, Grouped};
use crate::automata::{Expr, Universe};
use crate::diagnostics::error;
use crate::spec::syntax::Text;
use crate::spec::{Case, Nested, Placement};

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
        let options = &self.rule.options;
        let given = |name| options.parts.first_of(&[name]);
        let Some(until) = &options.parts.until else {
            let help = "add the text that closes it, as in `until = \"*/\"`";
            return options
                .parts
                .first_of(&["nested", "own_line"])
                .map_or(Ok(None), |it| Err(error(it, format!("`{it}` needs `until`"), help)));
        };
        if options.extend.is_some() {
            return Err(error(
                given("until"),
                "`until` and `extend` both find the token's end",
                "keep one of them",
            ));
        }
        let placement = options.parts.placement;
        if placement != Placement::Anywhere && options.parts.nested.is_some() {
            return Err(error(
                given("own_line"),
                "a closer on its own line cannot nest",
                "keep one of the two",
            ));
        }
        let text = self.pieces(until)?;
        let has_group = text.iter().any(|piece| matches!(piece, Piece::Group(_)));
        // A tag is exact in a language whose keywords are not, as in SQL's dollar quotes.
        let case = options.case.or((!has_group).then_some(self.spec.options.case));
        let opener = match &options.parts.nested {
            None => None,
            Some(Nested::Opening)
                if !has_group && self.rule.pattern.literal().is_none() && has_choice(self.expr) =>
            {
                let problem = format!(
                    "{} can match several texts, so it is unclear which of them nests",
                    self.spec.describe(self.rule)
                );
                return Err(error(
                    given("nested"),
                    problem,
                    "name the text that does, as in `nested = \"/*\"`",
                ));
            }
            Some(Nested::Opening) => Some(Piece::Opening),
            Some(Nested::Text(opener)) if has_group => {
                let help = "write `nested = true`: then the text that the pattern matched nests";
                return Err(error(
                    &opener.token,
                    "a closer with a group cannot balance a fixed text",
                    help,
                ));
            }
            Some(Nested::Text(opener)) => Some(Piece::Text(self.bytes(opener)?.to_vec())),
        };
        let literal = match &opener {
            Some(Piece::Text(opener)) => Some(&opener[..]),
            Some(_) => self.rule.pattern.literal().map(|text| text.bytes()),
            None => None,
        };
        if matches!(&text[..], [Piece::Text(closer)] if literal == Some(closer)) {
            return Err(error(
                given("nested"),
                "a token that closes as it opens cannot nest",
                "remove `nested`",
            ));
        }
        Ok(Some(Closer {
            text,
            opener,
            placement,
            ignores_case: case.is_some_and(|case| case != Case::Sensitive),
        }))
    }

    /// Reads braces as `format!` does.
    fn pieces(&mut self, until: &Text) -> syn::Result<Vec<Piece>> {
        let (mut rest, mut pieces) = (self.bytes(until)?, Vec::new());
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
            let Some(len) = after
                .iter()
                .position(|&byte| byte == b'}')
                .filter(|&len| *first == b'{' && len > 0)
            else {
                let brace = char::from(*first);
                let help = format!(
                    "write `{brace}{brace}` for the brace itself, or `{{name}}` for the text of a group"
                );
                return Err(error(&until.token, format!("stray `{brace}` in `until`"), help));
            };
            let name = String::from_utf8_lossy(&after[..len]);
            let group = self.use_group(&name).ok_or_else(|| {
                let (problem, help) = self.no_group(&name);
                error(&until.token, problem, help)
            })?;
            pieces.push(Piece::Group(group));
            rest = &after[len + 1..];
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

/// Whether it can match texts that differ in more than their case.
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
