//! Rules with no sense, over so few letters that they overlap in every way.

use fastrand::Rng;

use super::{draw, one_in, pick, shuffle};
use crate::{Action, Case, Input, Pattern, Rule};

const LETTERS: &[&str] = &["a", "a", "b", "b", "c", " ", "\n", "é"];
const CLASSES: &[&str] = &["[ab]", "[a-c]", "[b-z0]", "[a-cé]", r"[ \r\n]", "[à-ü€🦀]"];
const TEXT_CLASSES: &[&str] = &["[^a]", ".", "[^b\n]", r"\p{Greek}"];
const BYTE_CLASSES: &[&str] = &["(?-u:[^a])", "(?-u:.)", r"(?-u:[\x80-\xC3])", r"(?-u:\xFF)"];
const LOOKS: &[&str] = &[
    "^",
    "$",
    "(?m:^)",
    "(?m:$)",
    "(?mR:^)",
    "(?mR:$)",
    r"(?-u:\b)",
    r"(?-u:\b{start})",
    r"(?-u:\b{end})",
    r"(?-u:\b{end-half})",
];
const TEXT_LOOKS: &[&str] = &[r"\b", r"\B", r"\b{start}", r"\b{end}", r"\b{start-half}"];
const REPEATS: &[&str] = &["*", "*", "+", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}"];
const BOUNDED_REPEATS: &[&str] = &["?", "{2}", "{0,2}"];

/// A source of random patterns.
pub struct Soup<'r> {
    rng: &'r mut Rng,
    input: Input,
    /// Whether its regexes have anchors and word boundaries.
    pub has_looks: bool,
    /// Whether its regexes have lazy repeats.
    pub is_lazy: bool,
}

impl<'r> Soup<'r> {
    /// A source of patterns with no looks and no lazy repeats.
    pub fn new(rng: &'r mut Rng, input: Input) -> Self {
        Self { rng, input, has_looks: false, is_lazy: false }
    }

    /// A few rules. Successive indices have the algebra, looks, lazy repeats, context, and all.
    pub fn rules(&mut self, index: usize) -> Vec<Rule> {
        let mut rules: Vec<Rule> = (0..draw(self.rng, 3..8)).map(|_| self.rule(index)).collect();
        rules[0].action = pick(self.rng, &[Action::Skip, Action::Plain]);
        // One rule that is sure to win keeps the spec from being empty.
        rules.push(Rule { priority: 5, ..Rule::literal(";") });
        rules
    }

    fn rule(&mut self, index: usize) -> Rule {
        let mut has = |feature| (index % 6 == feature || index % 6 == 5) && self.rng.bool();
        let has_algebra = has(0);
        let has_looks = has(1);
        let is_lazy = has(2);
        let has_context = has(3);
        // The operands of `!`, `&` and `-` can have neither of these.
        self.has_looks = has_looks && !has_algebra;
        self.is_lazy = is_lazy && !has_algebra;
        let pattern = match draw(self.rng, ..5) {
            _ if has_algebra => {
                let some = Pattern::Repeat(Box::new(Pattern::Any), 1, None);
                let operation = Pattern::And(Box::new(self.algebra(3)), Box::new(some));
                let whole = if self.rng.bool() { operation } else { self.then_letter(operation) };
                if has_looks { self.then_look(whole) } else { whole }
            }
            0 => Pattern::Literal(self.word()),
            _ => Pattern::Regex(self.token_regex()),
        };
        let mut context =
            || (has_context && self.rng.bool()).then(|| self.regex(2, BOUNDED_REPEATS));
        let followed_by = context();
        let not_followed_by = context();
        let case = if one_in(self.rng, 10) { Case::Ignore } else { Case::Exact };
        let priority = pick(self.rng, &[0, 0, 0, 1, -1]);
        Rule { followed_by, not_followed_by, case, priority, ..Rule::new(pattern) }
    }

    /// A regex that cannot match the empty string.
    pub fn token_regex(&mut self) -> String {
        let mut parts = [self.atom(), self.regex(3, REPEATS), self.regex(1, REPEATS)];
        if one_in(self.rng, 3) {
            shuffle(self.rng, &mut parts);
        }
        parts.concat()
    }

    /// A regex with the groups `a` and `b` somewhere in it.
    pub fn grouped_regex(&mut self) -> String {
        let [a, b, c] = [2, 2, 1].map(|depth| self.regex(depth, REPEATS));
        let [first, second] = [(); 2].map(|()| pick(self.rng, &["", "", "?", "*", "+", "{2}"]));
        match draw(self.rng, ..6) {
            0 => format!("(?<a>{a}(?<b>{b}){first}){second}{c}"),
            1 => format!("(?:(?<a>{a})|(?<b>{b})){first}{c}"),
            2 => format!("{c}(?:(?<a>{a}){first}(?<b>{b})){second}"),
            3 => format!("(?<a>{a}){c}(?<b>{b})"),
            _ => format!("(?<a>{a}){first}(?<b>{b}){second}{c}"),
        }
    }

    fn regex(&mut self, depth: usize, repeats: &[&str]) -> String {
        let choice = if depth == 0 { 0 } else { draw(self.rng, ..8) };
        let mut part = || self.regex(depth - 1, repeats);
        match choice {
            1 | 2 => part() + &part(),
            3 => format!("(?:{}|{})", part(), part()),
            4..=6 => {
                let inner = part();
                let repeat = pick(self.rng, repeats);
                let laziness = if self.is_lazy && self.rng.bool() { "?" } else { "" };
                format!("(?:{inner}){repeat}{laziness}")
            }
            _ if self.has_looks && one_in(self.rng, 3) => self.look().into(),
            _ => self.atom(),
        }
    }

    /// An anchor or a word boundary.
    pub fn look(&mut self) -> &'static str {
        let is_unicode = self.input == Input::Text && one_in(self.rng, 3);
        pick(self.rng, if is_unicode { TEXT_LOOKS } else { LOOKS })
    }

    fn atom(&mut self) -> String {
        let choices = match (draw(self.rng, ..8), self.input) {
            (0, Input::Text) => TEXT_CLASSES,
            (0, Input::Bytes) => BYTE_CLASSES,
            (1 | 2, _) => CLASSES,
            _ => LETTERS,
        };
        pick(self.rng, choices).into()
    }

    fn word(&mut self) -> String {
        (0..draw(self.rng, 1..4)).map(|_| pick(self.rng, LETTERS)).collect()
    }

    fn then_letter(&mut self, pattern: Pattern) -> Pattern {
        let letter = Pattern::Literal(pick(self.rng, LETTERS).into());
        Pattern::Then(Box::new(pattern), Box::new(letter))
    }

    fn then_look(&mut self, pattern: Pattern) -> Pattern {
        Pattern::Then(Box::new(pattern), Box::new(Pattern::Regex(self.look().into())))
    }

    fn algebra(&mut self, depth: usize) -> Pattern {
        let choice = if depth == 0 { draw(self.rng, 7..12) } else { draw(self.rng, ..8) };
        let mut part = || Box::new(self.algebra(depth - 1));
        match choice {
            0 | 1 => Pattern::Then(part(), part()),
            2 => Pattern::Or(part(), part()),
            3 => Pattern::And(Box::new(Pattern::Regex("[a-c ]*".into())), part()),
            4 => Pattern::Minus(part(), part()),
            5 => Pattern::Then(Box::new(Pattern::OneOf('a', 'b')), Box::new(Pattern::Not(part()))),
            6 => Pattern::Repeat(part(), self.rng.u32(..2), pick(self.rng, &[None, None, Some(2)])),
            7 => Pattern::Regex(self.regex(2, REPEATS)),
            8 => Pattern::OneOf('a', pick(self.rng, &['b', 'z'])),
            9 => Pattern::NoneOf('a', pick(self.rng, &['a', 'c'])),
            10 => Pattern::Any,
            _ => Pattern::Literal(self.word()),
        }
    }
}
