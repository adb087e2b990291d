//! The automata, each against the one before it and against matchers that share no code with them.

mod backup;
mod limits;
mod minimal;
mod regex_crate;
mod set_names;
mod stages;

use fastrand::Rng;
use lexgen_core::Compilation;
use lexgen_core::automata::{
    Alphabet, Budget, ClassId, Grammar, ModeId, Stages, StateId, Table, Universe,
};
use lexgen_core::lowering::parse_regex;
use lexgen_core::spec::from_rule_list;
use lexgen_model::random::Soup;
use lexgen_model::{Input, Spec, Syntax};

/// The automata of rules that are each one regex.
fn stages_of(regexes: &[&str]) -> Stages {
    let exprs = regexes.iter().map(|regex| parse_regex(regex).unwrap());
    Stages::build(&Grammar::plain(Universe::Unicode, exprs), &mut Budget::default()).unwrap()
}

/// Compiles the body of a `lexer!`.
fn compile(body: &str) -> Compilation {
    lexgen_core::compile(from_rule_list(body.parse().unwrap()))
}

/// All the rules of a spec, in its own syntax.
fn source(spec: &Spec) -> String {
    spec.source(&Vec::from_iter(0..spec.rules.len()))
}

/// A random spec of the family at `index` (see `Soup::rules`), and its automata.
fn soup(rng: &mut Rng, input: Input, index: usize) -> (Spec, Stages) {
    let spec = Spec::new(input, Soup::new(rng, input).rules(index));
    let stages = compile(&source(&spec)).stages;
    (spec, stages)
}

/// A short text in the letters that the random patterns use.
fn text(rng: &mut Rng) -> String {
    let letters: Vec<char> = "aaaabbbcc  \n\ré0A€λ".chars().collect();
    (0..rng.usize(1..9)).map(|_| letters[rng.usize(..letters.len())]).collect()
}

fn classes(alphabet: &Alphabet, units: &[u32]) -> Vec<ClassId> {
    units.iter().map(|&unit| alphabet.class_of(unit)).collect()
}

/// The rule and the end, in units, of the longest match at `start`.
fn longest(table: &Table, input: &[ClassId], start: usize) -> Option<(usize, usize)> {
    let behind = start.checked_sub(1).map(|before| input[before]);
    let (mut state, mut best): (StateId, _) = (table.start(ModeId::new(0), behind), None);
    for end in start + 1..=input.len() {
        state = table.step(state, input[end - 1]);
        let rule = table.settle(table.verdict(state), input[end..].iter().copied());
        best = rule.map(|rule| (rule.index(), end)).or(best);
    }
    best
}

/// Each hash map has its own random order, so one that leaked into the output would show here.
#[test]
fn the_same_spec_always_expands_to_the_same_bytes() {
    for spec in (0..16).map(|index| lexgen_model::random::spec(5, index)) {
        let expand = || match spec.syntax {
            Syntax::Derive => lexgen_core::expand_derive(source(&spec).parse().unwrap()),
            Syntax::RuleList => lexgen_core::expand_rule_list(source(&spec).parse().unwrap()),
        };
        let first = expand().to_string();
        assert!(first.contains("__MACHINE") && first == expand().to_string(), "{}", source(&spec));
    }
}

#[test]
fn a_rule_that_is_in_no_mode_matches_nothing() {
    let mut grammar = Grammar::plain(Universe::Unicode, [parse_regex("a").unwrap()]);
    grammar.rules[0].modes.clear();
    let mdd = Stages::build(&grammar, &mut Budget::default()).unwrap().mdd;
    assert_eq!(mdd.table.first_start(), StateId::DEAD);
}

#[test]
fn a_set_is_described_with_what_is_printable_as_it_is() {
    use lexgen_core::automata::CharSet;
    let set = CharSet::new(['\u{200B}', '≤', '漢'].map(|c| (c.into(), c.into())));
    assert_eq!(set.describe(Universe::Unicode, 2), r"[\u{200B}≤ … 1 more range]");
}
