//! The working that `explain` shows is a textbook's, and agrees with the result.

use std::collections::BTreeSet;

use serde_json::json;

use crate::command::{LEXERS, LOGIC, assert_has, lexgen, on_source};
use crate::formats::random_regex;

const CLASSIC: &str = "(a|b)*abb";

fn explain(regex: &str, args: &[&str]) -> String {
    lexgen(&[&["explain", "--regex", regex], args].concat()).clean()
}

#[test]
fn thompsons_construction_has_the_textbooks_shape() {
    for (regex, states) in
        [(CLASSIC, 11), ("a|b", 6), ("a|b|c", 10), ("ab|ac", 8), ("(a*)*", 6), ("a|", 6)]
    {
        let table = explain(regex, &["--textbook", "--stage", "enfa"]);
        assert!(table.starts_with(&format!("ε-NFA: {states} states")), "{regex}: {table}");
    }
    let dfa = explain(CLASSIC, &["--textbook", "--stage", "dfa"]);
    assert_has(&dfa, &["5 states", "{0, 1, 2, 4, 7}\n", "{1, 2, 4, 5, 6, 7, 10}\n"]);
    for rule in [r#"('a' | 'b')* "abb""#, r#"re("(a|b)*abb")"#] {
        let source = format!("lexer! {{ enum T; {rule} => A; }}");
        assert_has(
            &on_source("explain", &source, &["--textbook", "--stage", "enfa"]).clean(),
            &["11 states"],
        );
    }
    lexgen(&["explain", "--textbook", "--regex", &"a|".repeat(20_000)])
        .assert_fails(1, &["nest more than"]);
}

#[test]
fn each_minimiser_shows_its_rounds() {
    let steps = |minimizer| explain(CLASSIC, &["--textbook", "--steps", "--minimizer", minimizer]);
    let rounds =
        "round 0  {1, 2, 3, 4} {5}\nround 1  {1, 2, 3} {4} {5}\nround 2  {1, 3} {2} {4} {5}\n";
    assert_has(&steps("moore"), &[rounds]);
    assert_has(&steps("hopcroft"), &["round 2  splitter {4}\n         b leads into it from {2}\n"]);
    assert_has(&steps("table-filling"), &["\n3  ≡     \"bb\"\n4  \"b\"   \"b\"   \"b\"\n5  ε"]);
    assert_has(&explain(CLASSIC, &["--steps", "--format", "html"]), &["splitter {"]);
}

#[test]
fn the_last_partition_is_the_minimal_automaton() {
    let regexes =
        Vec::from_iter((0..8).map(|seed| random_regex(&mut fastrand::Rng::with_seed(seed), 3)));
    let regexes =
        regexes.iter().filter(|it| !it.contains(r"\b")).map(|it| vec!["--textbook", "--regex", it]);
    let specs = [vec![LOGIC], vec![LOGIC, "--stage", "min"], vec![LEXERS, "--enum", "Context"]];
    for subject in regexes.chain(specs) {
        for minimizer in ["hopcroft", "moore", "table-filling"] {
            let args = [&["explain", "--steps", "--minimizer", minimizer], &subject[..]].concat();
            let text = lexgen(&args).clean();
            let (working, result) = text.rsplit_once("\nSTATE").unwrap();
            let blocks = |line: &str| {
                let blocks =
                    line.split('{').skip(1).map(|it| it.split('}').next().unwrap().to_owned());
                BTreeSet::from_iter(blocks.filter(|block| !block.contains("dead")))
            };
            let is_partition = |line: &&str| {
                line.ends_with('}')
                    && !["waiting", "splitter", "leads"].iter().any(|it| line.contains(it))
            };
            assert_eq!(
                blocks(working.lines().rfind(is_partition).unwrap()),
                blocks(result),
                "{text}"
            );
        }
    }
}

#[test]
fn ardens_equations_are_solved_step_by_step() {
    let text = explain("a*b(ab)*", &["--to-regex", "--steps"]);
    assert_has(
        &text,
        &["R = X₁\n", "X₁ = aX₁ | bX₂\n", "X₂ = aX₃ | ε\n", "by the lemma  X₁ = a*bX₂\n"],
    );
    let regex = explain("a*b(ab)*", &["--to-regex"]);
    assert!(text.ends_with(&format!("R = {regex}\n{regex}")), "{text}");
}

#[test]
fn a_trace_says_whether_the_regex_accepts() {
    for (input, ending) in [
        ("abb", "accepts \"abb\": 1 → 2 → 3 → 4"),
        ("abba", "rejects \"abba\": 1 → 2 → 3 → 4 → 2"),
        ("cab", "rejects \"cab\": 1 → dead"),
        ("", "rejects \"\": 1"),
    ] {
        let text = lexgen(&["explain", "--regex", CLASSIC, "--trace", input]).out;
        assert!(text.ends_with(&format!("The regex {ending}\n")), "{text}");
    }
    assert_has(&explain("a*", &["--trace", ""]), &["accepts \"\""]);
    let first = |input| {
        lexgen(&["explain", "--regex", "ab", "--trace", input, "--format", "json"])
            .json_lines()
            .remove(0)
    };
    assert_eq!(
        [&first("ab")["accepted"], &first("abab")["accepted"]],
        [&json!(true), &json!(false)]
    );
}

#[test]
fn steps_are_refused_where_there_are_none_or_too_many() {
    lexgen(&["explain", LOGIC, "--steps", "--stage", "nfa"])
        .assert_fails(2, &["--stage min or mdd"]);
    lexgen(&["explain", LOGIC, "--steps", "--format", "svg"]).assert_fails(2, &["--steps needs"]);
    lexgen(&["explain", "--regex", "a{99}", "--steps"])
        .assert_fails(1, &["100 states", "at most 60"]);
}
