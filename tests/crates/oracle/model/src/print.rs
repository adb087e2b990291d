//! Specs as the source text that a user would write. The variant of rule 7 is `R7`.

use std::collections::BTreeSet;
use std::fmt;

use crate::{
    Action, Case, Duty, Input, MAX_MODE_DEPTH, Mark, ModeChange, Pattern, Rule, Spec, Syntax,
};

impl Spec {
    /// The item for the derive, or the body of `lexer!`, with only the rules of these indices.
    pub fn source(&self, kept: &[usize]) -> String {
        let mut options = self.options(kept);
        let mut body = Vec::new();
        if self.has_sets() {
            let sets = self.sets(kept);
            if self.syntax == Syntax::Derive { options.extend(sets) } else { body.extend(sets) }
        }
        for (index, rule) in kept.iter().map(|&index| (index, &self.rules[index])) {
            let pattern = &rule.pattern;
            let rest = self.rule_options(rule, kept);
            let variant = format!("R{index}{}", self.payload(rule));
            let trivia = if rule.is_trivia { "#[lexer(trivia)] " } else { "" };
            match (self.syntax, rule.action, pattern) {
                (Syntax::RuleList, Action::Reject, _) => {
                    body.push(format!("reject {pattern}, \"no\"{rest}"))
                }
                (_, Action::Reject, _) => {
                    options.push(format!("reject(pattern({pattern}), \"no\"{rest})"))
                }
                (Syntax::RuleList, Action::Skip, _) => body.push(format!("skip {pattern}{rest}")),
                (Syntax::RuleList, ..) => {
                    body.push(format!("{trivia}{pattern} => {variant}{rest}"))
                }
                (_, Action::Skip, Pattern::Regex(re)) => {
                    options.push(format!("skip({re:?}{rest})"))
                }
                (_, Action::Skip, _) => options.push(format!("skip(pattern({pattern}){rest})")),
                (.., Pattern::Literal(_)) => {
                    body.push(format!("{trivia}#[token({pattern}{rest})] {variant}"))
                }
                (.., Pattern::Regex(re)) => {
                    body.push(format!("{trivia}#[regex({re:?}{rest})] {variant}"))
                }
                _ => body.push(format!("{trivia}#[pattern({pattern}{rest})] {variant}")),
            }
        }
        if self.has_layout {
            body.extend(["Indent", "Dedent", "#[lexer(trivia)] Ignored"].map(String::from));
        }
        body.extend(self.has_eof.then(|| "#[eof] Eof".into()));
        body.extend(self.has_fallback.then(|| "#[fallback] Fallback".into()));
        let head = format!("#[lexer({})]\npub enum {}", options.join(", "), self.token_type(kept));
        match self.syntax {
            Syntax::Derive => format!("{head} {{\n    {},\n}}", body.join(",\n    ")),
            Syntax::RuleList => format!("{head};\n    {};", body.join(";\n    ")),
        }
    }

    /// The token type, with its lifetime if one of these rules borrows.
    pub fn token_type(&self, kept: &[usize]) -> &'static str {
        let borrows = kept.iter().any(|&index| {
            matches!(self.rules[index].action, Action::Borrow | Action::Groups | Action::Unescape)
        });
        if borrows { "Token<'s>" } else { "Token" }
    }

    /// The name of a mode.
    pub fn mode_name(mode: usize) -> String {
        if mode == 0 { "Initial".into() } else { format!("M{mode}") }
    }

    /// Half of the specs write their lists by way of sets.
    fn has_sets(&self) -> bool {
        self.rules.len() % 2 == 0
    }

    /// A set for each family that some rule names, and one for each mode.
    fn sets(&self, kept: &[usize]) -> Vec<String> {
        let families = self.used_families(kept).into_iter();
        let mut sets = Vec::from_iter(
            families.map(|it| format!("set family{it} = {}", self.family(kept, it))),
        );
        if self.mode_count > 1 {
            sets.extend(
                (0..self.mode_count).map(|it| format!("set mode{it} = [{}]", Self::mode_name(it))),
            );
        }
        sets
    }

    fn used_families(&self, kept: &[usize]) -> BTreeSet<usize> {
        let rules = kept.iter().map(|&index| &self.rules[index]);
        rules.flat_map(|it| [it.after, it.not_after]).flatten().collect()
    }

    /// The variants of the rules that pass a test.
    fn variants(&self, kept: &[usize], test: impl Fn(&Rule) -> bool) -> Vec<String> {
        let chosen = kept.iter().filter(|&&index| test(&self.rules[index]));
        chosen.map(|index| format!("R{index}")).collect()
    }

    /// The list of all the variants and marks of a family.
    fn family(&self, kept: &[usize], family: usize) -> String {
        let mut names = BTreeSet::from_iter(self.variants(kept, |rule| rule.is_listed[family]));
        let marks = kept.iter().filter_map(|&index| self.rules[index].mark);
        let marks = marks.filter(|mark| mark.is_listed[family]);
        names.extend(marks.map(|mark| self.mark_name(kept, mark)));
        names.extend(self.is_start_listed[family].then(|| "^".into()));
        format!("[{}]", Vec::from_iter(names).join(", "))
    }

    /// The macros refuse a new name that is in no list, so such a mark is always written as a variant.
    fn mark_name(&self, kept: &[usize], mark: Mark) -> String {
        let used = self.used_families(kept);
        let is_alike = |rule: &Rule| {
            let is_token = rule.action.has_variant() && !rule.is_trivia;
            is_token && used.iter().all(|&family| rule.is_listed[family] == mark.is_listed[family])
        };
        let is_in_a_list = used.iter().any(|&family| mark.is_listed[family]);
        match self.variants(kept, is_alike).first() {
            Some(variant) if mark.prefers_variant || !is_in_a_list => variant.clone(),
            _ => format!("Mark{}{}", u8::from(mark.is_listed[0]), u8::from(mark.is_listed[1])),
        }
    }

    fn options(&self, kept: &[usize]) -> Vec<String> {
        let mut options = vec!["extras = u64".to_owned()];
        options.extend((self.input == Input::Bytes).then(|| "utf8 = false".into()));
        if self.mode_count > 1 {
            let modes = mode_list(1..self.mode_count);
            options.push(format!("modes({modes}), entry_modes({modes})"));
            options.push(format!("max_mode_depth = {MAX_MODE_DEPTH}"));
        }
        if self.has_layout {
            let [newline, open, close, reset] =
                [Duty::Newline, Duty::Open, Duty::Close, Duty::Reset]
                    .map(|duty| self.variants(kept, |rule| rule.duty == Some(duty)).join(", "));
            let reset = if self.has_reset() { format!(", reset = [{reset}]") } else { reset };
            let fixed = "indent = Indent, dedent = Dedent, ignored = Ignored";
            options.push(format!(
                "layout(newline = {newline}, {fixed}, open = [{open}], close = [{close}]{reset})"
            ));
        }
        options
    }

    fn payload(&self, rule: &Rule) -> &'static str {
        match (rule.action, self.input) {
            (Action::Borrow, Input::Text) => "(&'s str)",
            (Action::Borrow, Input::Bytes) => "(&'s [u8])",
            (Action::Groups, Input::Text) => " { a: Option<&'s str>, b: Option<&'s str> }",
            (Action::Groups, Input::Bytes) => " { a: Option<&'s [u8]>, b: Option<&'s [u8]> }",
            (Action::Unescape, Input::Text) => "(std::borrow::Cow<'s, str>)",
            (Action::Unescape, Input::Bytes) => "(std::borrow::Cow<'s, [u8]>)",
            (Action::Parse | Action::Hex, _) => "(u16)",
            _ => "",
        }
    }

    /// Each option, after a comma.
    fn rule_options(&self, rule: &Rule, kept: &[usize]) -> String {
        let family = |family: usize| match self.has_sets() {
            true => format!("family{family}"),
            false => self.family(kept, family),
        };
        let code = match rule.action {
            Action::Plain
            | Action::Skip
            | Action::Reject
            | Action::Borrow
            | Action::Parse
            | Action::Groups => None,
            Action::Hex => Some("capture = a, radix = 16, separator = '_'"),
            Action::Unescape => Some("capture = a, unescape = lexgen::escapes::JSON"),
            Action::SkipEven => Some("callbacks::skip_even"),
            Action::RefuseThree => Some("callbacks::refuse_three"),
            Action::Bump => Some("callbacks::bump"),
            Action::Unread => Some("callbacks::unread"),
            Action::PushAgain => Some("callbacks::push_again"),
        };
        let case = match rule.case {
            Case::Exact => None,
            Case::IgnoreAscii => Some("ignore(ascii_case)"),
            Case::Ignore => Some("ignore(case)"),
        };
        let modes = match rule.modes[..] {
            [0] => None,
            _ if rule.modes.len() == self.mode_count => Some("mode(_)".into()),
            _ if self.has_sets() => Some(format!(
                "mode({})",
                String::from_iter(rule.modes.iter().map(|it| format!("mode{it},")))
            )),
            _ => Some(format!("mode({})", mode_list(rule.modes.iter().copied()))),
        };
        let options = [
            code.map(String::from),
            case.map(String::from),
            (rule.priority != 0).then(|| format!("priority = {}", rule.priority)),
            rule.followed_by.as_ref().map(|regex| format!("followed_by = {regex:?}")),
            rule.not_followed_by.as_ref().map(|regex| format!("not_followed_by = {regex:?}")),
            rule.after.map(|it| format!("after = {}", family(it))),
            rule.not_after.map(|it| format!("not_after = {}", family(it))),
            rule.mark.map(|mark| format!("mark = {}", self.mark_name(kept, mark))),
            rule.until.map(|(closer, is_nested)| match rule.nested_text() {
                Some(text) => format!("until = {closer:?}, nested = {text:?}"),
                None => format!("until = {closer:?}, nested = {is_nested}"),
            }),
            rule.own_line.map(|is_indented| {
                format!("own_line = {}", if is_indented { "indented" } else { "true" })
            }),
            rule.is_exclusive.then(|| "exclusive = true".into()),
            rule.or_end.then(|| "or_end = true".into()),
            rule.escape.map(|text| format!("escape = {text:?}")),
            rule.closer_followed_by.map(|regex| format!("closer_followed_by = {regex:?}")),
            rule.is_extended.then(|| "extend = callbacks::through_space".into()),
            modes,
            rule.change.map(|change| match change {
                ModeChange::Push(mode) => format!("push = {}", Self::mode_name(mode)),
                ModeChange::Switch(mode) => format!("switch = {}", Self::mode_name(mode)),
                ModeChange::PopTo(mode) => format!("pop_to = {}", Self::mode_name(mode)),
                ModeChange::Pop => "pop".into(),
            }),
        ];
        options.iter().flatten().flat_map(|option| [", ", option]).collect()
    }
}

fn mode_list(modes: impl Iterator<Item = usize>) -> String {
    modes.map(Spec::mode_name).collect::<Vec<_>>().join(", ")
}

/// The syntax of `lexer!`.
impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(text) => write!(f, "{text:?}"),
            Self::Regex(regex) => write!(f, "re({regex:?})"),
            Self::OneOf(low, high) => write!(f, "[{low:?}-{high:?}]"),
            Self::NoneOf(low, high) => write!(f, "[^{low:?}-{high:?}]"),
            Self::Any => write!(f, "_"),
            Self::Then(a, b) => write!(f, "({a} {b})"),
            Self::Or(a, b) => write!(f, "({a} | {b})"),
            Self::And(a, b) => write!(f, "({a} & {b})"),
            Self::Minus(a, b) => write!(f, "({a} - {b})"),
            Self::Not(inner) => write!(f, "(!{inner})"),
            Self::Repeat(inner, min, None) => write!(f, "({inner}{{{min},}})"),
            Self::Repeat(inner, min, Some(max)) => write!(f, "({inner}{{{min},{max}}})"),
        }
    }
}
