//! Turns `until`, and the options that go with it, into what the lexer looks for after a match.

use super::{Context, GroupId, Grouped, given_back};
use crate::automata::{Budget, CharSet, Expr, Unit, Universe};
use crate::check;
use crate::diagnostics::error;
use crate::spec::RuleOption::{CloserFollowedBy, Escape, Exclusive, OrEnd, OwnLine, Until};
use crate::spec::syntax::{Text, TextValue};
use crate::spec::{Case, Nested, Placement, RuleOption};

/// The options that bear on a closer.
pub(super) const OPTIONS: &[RuleOption] =
    &[Until, RuleOption::Nested, OwnLine, Exclusive, OrEnd, Escape, CloserFollowedBy];

/// How many of a closer's units are tested for `exclusive`. Each costs a pass over the pattern.
const MAX_LEADING_UNITS: usize = 8;

/// The text that closes a token, as the runtime's `Closer` describes it.
#[allow(missing_docs)]
pub struct Closer {
    pub text: Vec<Piece>,
    pub opener: Vec<Piece>,
    pub escape: Vec<Piece>,
    pub context: Option<Context>,
    pub ignores_case: bool,
    pub placement: Placement,
    pub is_exclusive: bool,
    pub or_end: bool,
}

/// A part of a text to look for.
#[derive(PartialEq)]
pub enum Piece {
    /// These bytes.
    Text(Vec<u8>),
    /// What this group matched.
    Group(GroupId),
    /// All that the pattern matched.
    Opening,
}

impl Grouped<'_> {
    pub(super) fn closer(&mut self, budget: &mut Budget) -> syn::Result<Option<Closer>> {
        let options = &self.rule.written.options;
        let Some(until) = &options.until else {
            let Some(option) = self.given(OPTIONS) else { return Ok(None) };
            let help = "add the text that closes it, as in `until = \"*/\"`";
            return Err(error(option, format!("`{option}` needs `until`"), help));
        };
        if self.rule.extend.is_some() {
            let problem = "`until` and `extend` both find the token's end";
            return Err(error(self.given(&[Until]), problem, "keep one of them"));
        } else if options.placement != Placement::Anywhere && options.nested.is_some() {
            let problem = "a closer on its own line cannot nest";
            return Err(error(self.given(&[OwnLine]), problem, "keep one of the two"));
        }
        let text = self.pieces(until, Until)?;
        let opener = match &options.nested {
            Some(nested) => vec![self.opener(nested, &text)?],
            None => Vec::new(),
        };
        let escape = match &options.escape {
            Some(escape) => self.escape(escape, &text)?,
            None => Vec::new(),
        };
        let mut context = None;
        if let Some(expr) = self.closer_context {
            let tables = Context::build(expr, self.spec.options.universe, budget);
            context = Some(tables.map_err(|limit| check::too_large(self.rule, limit))?);
        }
        // The enum's `ignore` is meant for keywords. A tag that is repeated, as in SQL's dollar quotes,
        // must be exact even in a language that ignores case.
        let default_case = if has_group(&text) { Case::Sensitive } else { self.spec.options.case };
        let ignores_case = options.case.unwrap_or(default_case) != Case::Sensitive;
        let closer = Closer {
            text,
            opener,
            escape,
            context,
            ignores_case,
            placement: options.placement,
            is_exclusive: options.is_exclusive,
            or_end: options.or_end,
        };
        let runs_past = |units: &CharSet| given_back::is_unbounded(self.expr, units);
        if closer.is_exclusive && self.leading_units(&closer).iter().all(runs_past) {
            let problem = format!(
                "{} can match any amount of text after its closer, and would read that again for each token",
                self.rule.describe()
            );
            let help = "`until` finds the rest of the token, so let the pattern be only its start, such as `_`, \
                        or bound each repeat, as in `{1,64}`";
            return Err(error(self.given(&[Exclusive]), problem, help));
        }
        Ok(Some(closer))
    }

    /// What each of the closer's first few units may be. A match that runs on past the closer has all of them.
    /// A closer on its own line starts with the line end before it.
    ///
    /// The text after a group is left out, since a match could give back the group's text, however long that is.
    fn leading_units(&self, closer: &Closer) -> Vec<CharSet> {
        let universe = self.spec.options.universe;
        let set_of = |units: &[Unit]| CharSet::new(units.iter().map(|&unit| (unit, unit)));
        let mut sets = vec![match closer.placement {
            Placement::Anywhere => universe.all(),
            _ => set_of(&[b'\r'.into(), b'\n'.into()]),
        }];
        let [Piece::Text(text), ..] = &closer.text[..] else { return sets };
        let units = match universe {
            Universe::Bytes => Vec::from_iter(text.iter().copied().map(Unit::from)),
            Universe::Unicode => {
                Vec::from_iter(String::from_utf8_lossy(text).chars().map(Unit::from))
            }
        };
        for &unit in units.iter().take(MAX_LEADING_UNITS) {
            sets.push(match u8::try_from(unit) {
                Ok(byte) if closer.ignores_case => {
                    set_of(&[byte.to_ascii_lowercase().into(), byte.to_ascii_uppercase().into()])
                }
                _ => set_of(&[unit]),
            });
        }
        sets
    }

    fn escape(&mut self, written: &Text, closer: &[Piece]) -> syn::Result<Vec<Piece>> {
        let escape = self.pieces(written, Escape)?;
        let is_doubled = matches!((&escape[..], closer), ([Piece::Text(escape)], [Piece::Text(closer)]) if *escape == closer.repeat(2));
        if escape == closer || is_doubled {
            let help = "for a closer that is doubled to escape it, as in SQL's `'it''s'`, write the whole \
                        token as a pattern: `'\\'' ([^'\\''] | \"''\")* '\\''`";
            return Err(error(
                &written.token,
                "the closer cannot be its own escape, which would also take the character after it",
                help,
            ));
        }
        Ok(escape)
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

    /// Cuts the value of an option into fixed texts and groups. It reads braces as `format!` does.
    fn pieces(&mut self, written: &Text, option: RuleOption) -> syn::Result<Vec<Piece>> {
        let mut rest = self.bytes(written)?;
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
                let problem = format!("stray `{brace}` in `{}`", option.name());
                return Err(error(&written.token, problem, help));
            }
            let name = String::from_utf8_lossy(&after[..name_len]);
            match self.use_group(&name) {
                Some(group) => pieces.push(Piece::Group(group)),
                None => return Err(self.no_group(&written.token, &name)),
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
