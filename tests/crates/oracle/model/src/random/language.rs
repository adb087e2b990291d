//! Specs like those of programming languages.

use fastrand::Rng;

use super::{draw, keywords, one_in, pick, shuffle};
use crate::{Action, Input, Pattern, Rule};

const SPACES: &[&str] =
    &[r"[ \t\r\n]+", r"[ \n]", r"\s+", r"[ \t\r\n]+", r" +|\r?\n", r"[ \n]+", r"[ \t]+"];
const NAMES: &[&str] = &[
    "[A-Za-z_][A-Za-z0-9_]*",
    "[A-Za-z_][A-Za-z0-9_]*",
    r"[\p{XID_Start}_]\p{XID_Continue}*",
    r"[A-Za-z_\x{80}-\x{10FFFF}][A-Za-z0-9_$\x{80}-\x{10FFFF}]*",
    "[a-z][a-z0-9_]*",
    r"[A-Za-z_@][A-Za-z0-9_@`\x7F]*",
    "[A-Za-zñÑ][A-Za-zñÑ0-9_]*'*",
    "[A-Za-z][A-Za-z0-9_]*(-[a-z]+)*",
    r"[A-Za-z][A-Za-z0-9_]*(?-u:\b)",
    "[a-z][a-z0-9_]{0,9}",
    r"[A-Za-z][A-Za-z0-9_\x00]*",
];
const BYTE_NAMES: &[&str] = &[
    "[A-Za-z_][A-Za-z0-9_]*",
    r"(?-u)[A-Za-z_\x80-\xFF][A-Za-z0-9_\x80-\xFF]*",
    "[A-Za-zα-ω][A-Za-z0-9_α-ω]*",
];
const NUMBERS: &[&str] = &[
    r"[0-9]+\.[0-9]+",
    r"[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?",
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?",
    "0[xX][0-9a-fA-F]+",
    r"\.[0-9]+",
    "[0-9][0-9_]*[uif](8|16|32)",
];
const STRINGS: &[&str] = &[
    r#""([^"\\]|\\.)*""#,
    r#""([^"\\\x00-\x1F]|\\["\\nt]|\\u[0-9a-f]{4})*""#,
    r#""[^"\n]*""#,
    "'([^']|'')*'",
    r"'([^'\\]|\\.)'",
    "`[^`]*`",
    r#"(?s)""".*?""""#,
    r"[xXnN]'[^']*'",
    r"\$[a-z]?\$[^$]*\$\$",
];
const COMMENTS: &[&str] = &[
    r"//[^\n]*",
    r"--[^\r\n]*",
    r"#[^\n]*\n",
    r"/\*([^*]|\*+[^*/])*\*+/",
    r"(?s)/\*.*?\*/",
    r"(?s)<!--.*?-->",
];
const ODDITIES: &[&str] = &[
    r"(?m)^#[a-z]+",
    r"\A#![^\n]*",
    r"(?mR);+$",
    r"\\\z",
    r"(?-u:\b)[0-9]+%",
    r"\?+!",
    r"[\x00\x02\x04\x06\x08\x0E\x10\x12\x14\x16\x18]+",
    r"\x01(\x03\x05|\x05\x03)*\x07|\x01\x03(\x05\x03)*\x0F",
    r"\^(ab)*c|\^b(ba)*d",
    r"%[a-f]{50}",
    "[€→]+",
    r"\p{Greek}+",
    "🦀",
];
const PUNCTUATION: &[u8] = b"+-*/<>=!&|.,;:()%^?";

/// The rules of the language at `index`.
pub(super) fn rules(rng: &mut Rng, input: Input, index: usize) -> Vec<Rule> {
    let mut rules = keywords::rules(rng, index);
    let names = if input == Input::Text { NAMES } else { BYTE_NAMES };
    rules.push(Rule::regex(names[index % names.len()]));
    if index % 4 == 3 {
        rules.insert(0, Rule::regex("[A-Z][A-Za-z0-9_]*"));
        rules.extend([Rule::regex(r"\$[a-z]+"), Rule::literal("$if"), Rule::literal("Self")]);
    }
    if index % 12 == 10 {
        // Too many words to list as keywords.
        rules.insert(0, Rule::regex("[a-z]{7,8}"));
    }
    rules.push(Rule::regex(SPACES[index % SPACES.len()]).with(Action::Skip));
    if one_in(rng, 4) {
        rules.push(Rule::literal("\n"));
    }
    let parses = index % 3 == 1;
    rules.push(Rule::regex("[0-9]+").with(if parses { Action::Parse } else { Action::Plain }));
    rules.extend(some(rng, NUMBERS, 2).map(Rule::regex));
    // In a byte lexer a negated class should take any byte.
    let flags = if input == Input::Bytes { "(?-u)" } else { "" };
    rules.extend(some(rng, STRINGS, 3).map(|regex| Rule::regex(format!("{flags}{regex}"))));
    for regex in some(rng, COMMENTS, 2) {
        let action = pick(rng, &[Action::Skip, Action::Skip, Action::Plain]);
        rules.push(Rule::regex(format!("{flags}{regex}")).with(action));
    }
    if one_in(rng, 6) {
        rules.push(Rule::new(comment_by_complement()).with(Action::Skip));
    }
    if index % 2 == 1 {
        rules.push(Rule::regex(ODDITIES[index / 2 % ODDITIES.len()]));
        rules.extend(some(rng, ODDITIES, 2).map(Rule::regex));
    }
    rules.extend(operators(rng, [0, 2, 8, 30][index / 2 % 4]));
    rules
}

/// Whether a rule is the one for a language's names.
pub(super) fn is_name(rule: &Rule) -> bool {
    let is_known = |regex: &str| NAMES.contains(&regex) || BYTE_NAMES.contains(&regex);
    matches!(&rule.pattern, Pattern::Regex(regex) if is_known(regex))
}

/// Up to `most` of the choices.
fn some<'a>(rng: &mut Rng, choices: &[&'a str], most: usize) -> std::vec::IntoIter<&'a str> {
    let count = draw(rng, ..=most);
    let mut choices = choices.to_vec();
    shuffle(rng, &mut choices);
    choices.truncate(count);
    choices.into_iter()
}

fn operators(rng: &mut Rng, long_count: usize) -> Vec<Rule> {
    let singles = PUNCTUATION.iter().filter(|_| !one_in(rng, 6));
    let mut rules: Vec<Rule> = singles.map(|&byte| Rule::literal(char::from(byte))).collect();
    for _ in 0..long_count {
        let len = pick(rng, &[2, 2, 2, 3]);
        let text: String = (0..len).map(|_| char::from(pick(rng, PUNCTUATION))).collect();
        let not_followed_by = one_in(rng, 12).then(|| "[0-9]|==".into());
        rules.push(Rule { not_followed_by, ..Rule::literal(text) });
    }
    rules
}

/// `"(*" !(_* "*)" _*) "*)"`
fn comment_by_complement() -> Pattern {
    let then = |a, b| Pattern::Then(Box::new(a), Box::new(b));
    let close = || Pattern::Literal("*)".into());
    let anything = || Pattern::Repeat(Box::new(Pattern::Any), 0, None);
    let body = Pattern::Not(Box::new(then(anything(), then(close(), anything()))));
    then(Pattern::Literal("(*".into()), then(body, close()))
}
