//! Holds the other classic constructions against the compiler's own route.
#![cfg(feature = "textbook")]

use std::cmp::Reverse;
use std::rc::Rc;

use fastrand::Rng;
use lexgen_core::automata::expr::Repeat;
use lexgen_core::automata::{
    Alphabet, Budget, CharSet, Expr, Grammar, Limit, Mdd, ModeId, Rank, Rule, RuleId, Stages,
    Table, Universe, hopcroft,
};
use lexgen_core::lowering::parse_regex;
use lexgen_core::textbook::arden::{self, NoRegex};
use lexgen_core::textbook::{
    Feature, Refusal, busiest_rule, derivatives, followpos, moore, table_filling, union,
};

const FIRST: ModeId = ModeId::new(0);

fn random_expr(rng: &mut Rng, depth: u32, letters: &[char], with_booleans: bool) -> Expr {
    let kind = if depth == 0 { 0 } else { rng.u8(..if with_booleans { 11 } else { 9 }) };
    let (count, min, extra) = (rng.usize(..4), rng.u32(..3), rng.u32(..3));
    let mut operand = || random_expr(rng, depth - 1, letters, with_booleans);
    let repeat = |inner, max| Expr::Repeat(Box::new(inner), Repeat { min, max, lazy: false });
    match kind {
        2..=4 => Expr::Concat((0..count).map(|_| operand()).collect()),
        5 | 6 => Expr::Union((0..count + min as usize).map(|_| operand()).collect()),
        7 => repeat(operand(), None),
        8 => repeat(operand(), Some(min + extra)),
        9 => Expr::Not(Box::new(operand())),
        10 => Expr::And(vec![operand(), operand()]),
        _ => {
            let members = (0..=extra).map(|_| u32::from(letters[rng.usize(..letters.len())]));
            let set = CharSet::new(members.map(|unit| (unit, unit)));
            Expr::Set(Rc::new(if count == 0 { set.complement(Universe::Unicode) } else { set }))
        }
    }
}

fn random_grammar(seed: u64, with_booleans: bool) -> Grammar {
    let rng = &mut Rng::with_seed(seed);
    let (mode_count, rule_count) = (rng.usize(1..3), rng.usize(1..4));
    let rule = |_| Rule {
        rank: Rank { priority: Reverse(rng.i32(0..2).into()), is_pattern: rng.bool() },
        modes: (rng.usize(..mode_count)..mode_count).map(ModeId::new).collect(),
        ..Rule::plain(random_expr(rng, 3, &['a', 'b', 'c'], with_booleans))
    };
    Grammar { universe: Universe::Unicode, mode_count, rules: (0..rule_count).map(rule).collect() }
}

fn grammar_of(regexes: &[&str]) -> Grammar {
    Grammar::plain(Universe::Unicode, regexes.iter().map(|regex| parse_regex(regex).unwrap()))
}

fn stages(grammar: &Grammar) -> Stages {
    Stages::build(grammar, &mut Budget::default()).unwrap()
}

/// What followpos and derivatives make of a grammar.
fn other_routes(grammar: &Grammar) -> [Result<Table, Refusal>; 2] {
    let alphabet = Alphabet::of(grammar, &mut Budget::default()).unwrap();
    [
        followpos::construct(grammar, &alphabet, &mut Budget::default()).map(|it| it.dfa.table),
        derivatives::construct(grammar, &alphabet, &mut Budget::default()).map(|it| it.dfa.table),
    ]
}

fn other_minimizers(table: &Table) -> [Result<Table, Limit>; 2] {
    [moore::minimize, table_filling::minimize].map(|it| it(table, &mut Budget::default()))
}

fn language(grammar: &Grammar) -> Mdd {
    let Stages { dfa, alphabet, .. } = stages(grammar);
    Mdd::new(&hopcroft::minimize(&union::of_rules(&dfa.table)), &alphabet)
}

/// Equal for equal languages, however their patterns cut up the alphabet.
fn canonical(Mdd { alphabet, table }: Mdd) -> (Vec<CharSet>, Table) {
    (alphabet.classes().map(|class| alphabet.members(class).clone()).collect(), table)
}

fn regex_of(grammar: &Grammar) -> Result<String, NoRegex> {
    arden::to_regex(&language(grammar), FIRST, &mut Budget::default())
}

// Minimal tables are numbered breadth first, so those that are equal up to renaming are equal.
#[test]
fn every_route_and_minimizer_gives_the_compilers_machine() {
    let mut compared = [0, 0];
    for seed in 0..600 {
        let grammar = random_grammar(seed, seed % 2 == 1);
        let Stages { alphabet, dfa, mdd, .. } = stages(&grammar);
        let mut tables = vec![dfa.table];
        for (route, outcome) in other_routes(&grammar).into_iter().enumerate() {
            if !matches!((route, &outcome), (0, Err(Refusal::Unsupported(_, Feature::Boolean)))) {
                tables.push(outcome.unwrap());
                compared[route] += 1;
            }
        }
        for table in tables {
            let [moore, filled] = other_minimizers(&table).map(Result::unwrap);
            for minimal in [hopcroft::minimize(&table), moore, filled] {
                assert_eq!(Mdd::new(&minimal, &alphabet), mdd, "seed {seed}: {grammar:?}");
            }
        }
    }
    assert!(compared[0] >= 300 && compared[1] == 600, "{compared:?}");
}

#[test]
fn the_minimizers_agree_on_context_and_lazy_repeats() {
    let grammar = grammar_of(&[r"\bif\b", r"(?m)^#[a-z]*$", r"/\*.*?\*/", r"[a-z]+", r"if\z"]);
    let table = stages(&grammar).dfa.table;
    assert!(!table.probes.is_empty());
    for table in [union::of_rules(&table), table] {
        let expected = Ok(hopcroft::minimize(&table));
        assert_eq!(other_minimizers(&table), [expected.clone(), expected]);
    }
}

#[test]
fn the_union_of_the_rules_is_the_language_of_their_alternation() {
    for regexes in [&["if", "[a-z]+"][..], &[r"if\b", "[a-z]+"], &["a+", "b+", "ab"]] {
        let together = stages(&grammar_of(&[&regexes.join("|")])).mdd;
        assert_eq!(canonical(language(&grammar_of(regexes))), canonical(together), "{regexes:?}");
    }
}

#[test]
fn the_regex_that_comes_back_is_equivalent() {
    let awkward: Vec<char> = "\\.+*?()|[]{}^$&~-# \n\0é€🦀\u{D7FF}\u{E000}:".chars().collect();
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let letters = rng.choose_multiple(awkward.iter().copied(), 3);
        let grammar = Grammar::plain(Universe::Unicode, [random_expr(rng, 3, &letters, true)]);
        let regex = regex_of(&grammar).unwrap();
        let back = language(&grammar_of(&[&regex]));
        assert_eq!(canonical(back), canonical(language(&grammar)), "seed {seed}: {regex}");
    }
}

#[test]
fn simple_languages_come_back_as_simple_regexes() {
    for regex in ["[a-z]+", "(a[bc])*", "ab?", "()", r"[^\s\S]", r#""[^"]*""#] {
        assert_eq!(regex_of(&grammar_of(&[regex])).as_deref(), Ok(regex));
    }
}

#[test]
fn the_regex_of_a_byte_lexer_matches_bytes() {
    let high = Expr::Set(Rc::new(CharSet::new([(0xE9, 0xFE)])));
    let regex = regex_of(&Grammar::plain(Universe::Bytes, [high])).unwrap();
    assert_eq!(regex, r"(?-u)[\xE9-\xFE]");
}

#[test]
fn followpos_is_the_textbooks() {
    let grammar = grammar_of(&["(a|b)*abb"]);
    let direct = followpos::construct(&grammar, &stages(&grammar).alphabet, &mut Budget::default());
    let direct = direct.unwrap();
    let numbers = |position: &followpos::Position| position.followpos.iter().map(|p| p.0).collect();
    let follows: Vec<Vec<usize>> = direct.positions.iter().map(numbers).collect();
    assert_eq!(follows, [vec![0, 1], vec![2], vec![3], vec![4], vec![]]);
    assert_eq!(direct.dfa.table.live_states().count(), 4);
}

#[test]
fn a_route_names_what_it_cannot_express() {
    let mut with_context = grammar_of(&["a", "b"]);
    with_context.rules[1].not_followed_by = Some(parse_regex("c").unwrap());
    for (grammar, feature) in [
        (grammar_of(&["a", r"b\b"]), Feature::Look),
        (grammar_of(&["a", "b+?"]), Feature::Lazy),
        (with_context, Feature::Context),
    ] {
        let refusal = Err(Refusal::Unsupported(RuleId::new(1), feature));
        assert_eq!(other_routes(&grammar), [refusal.clone(), refusal]);
    }
    for regex in [r"\Aa", r"a\b"] {
        assert_eq!(regex_of(&grammar_of(&[regex])), Err(NoRegex::Context));
    }
}

#[test]
fn the_routes_stop_at_the_limits_and_name_the_rule() {
    let optionals = "a?".repeat(20_000);
    for regex in ["[ab]*a[ab]{40}", "(a{1000}){1000}", &optionals] {
        for outcome in other_routes(&grammar_of(&["x", regex, "[ab]+"])) {
            let Err(Refusal::TooLarge(error)) = outcome else { panic!("{regex:.20} was built") };
            assert_eq!(error.rule, RuleId::new(1), "{regex:.20}");
        }
    }
}

#[test]
fn the_quadratic_minimizers_stop_at_the_limit_and_name_the_rule() {
    let table = stages(&grammar_of(&["x", "a{9000}", "y"])).dfa.table;
    assert!(matches!(other_minimizers(&table), [Err(Limit::Steps(_)), Err(Limit::Steps(_))]));
    assert_eq!(busiest_rule(&table), RuleId::new(1));
}

#[test]
fn a_regex_that_would_explode_is_refused() {
    assert_eq!(regex_of(&grammar_of(&["[ab]*a[ab]{6}"])), Err(NoRegex::TooLong));
    assert_eq!(regex_of(&grammar_of(&["a{1,5000}"])), Err(NoRegex::TooDeep));
    assert!(regex_of(&grammar_of(&["[ab]*a[ab]{11}"])).is_err());
    assert_eq!(regex_of(&grammar_of(&["a{5000}"])), Ok("a".repeat(5000)));
}
