//! `explain --trace` says what happened and why.

use serde_json::json;

use crate::command::{LEXERS, LOGIC, Ran, assert_has, lexgen};

fn trace(lexer: &str, input: &str) -> Ran {
    lexgen(&["explain", LEXERS, "--enum", lexer, "--trace", input])
}

#[test]
fn it_shows_the_last_accepting_state_and_the_backing_up() {
    let text = trace("Munch", "3e+i").clean();
    assert_has(
        &text,
        &["Number \"3\" at 0..1\n", "up to byte 1\n  backs up 2 characters, to state"],
    );

    let ran = lexgen(&["explain", "--regex", "a|abc", "--trace", "aba", "--format", "json"]);
    let first = &ran.json_lines()[0];
    let steps = json!([
        { "end": 1, "state": 2, "accepts": "Match" },
        { "end": 2, "state": 3, "accepts": null },
        { "end": 3, "state": null, "accepts": null },
    ]);
    assert_eq!((&first["steps"], &first["backed_up"], ran.status), (&steps, &json!(1), 1));
}

#[test]
fn it_says_why_one_rule_beat_another() {
    assert_has(
        &trace("Munch", "if 00").clean(),
        &[
            r#"`If` ("if") beats `Word` ("[a-fié]+"), since a literal beats a pattern"#,
            r#"`Zeros` ("0+"), which has a higher priority, beats `Number`"#,
        ],
    );
    assert_has(
        &trace("Context", "f(x").clean(),
        &[
            r#"`Call` ("[a-z]+"), which is written first, beats `Name`"#,
            r#"beats `Call` ("[a-z]+"), whose context does not hold here"#,
        ],
    );
}

#[test]
fn it_shows_modes_and_errors() {
    let ran = trace("Nested", "\"a");
    assert_eq!(ran.status, 1);
    assert_has(
        &ran.out,
        &["push = Text", "Chunk \"a\" at 1..2 in Initial > Text", "at 0..1: the input ends before"],
    );
}

#[test]
fn it_names_the_stack_of_modes_and_the_very_token_before() {
    let input = "if (f(/a/ // b\n/ 1))";
    let trace =
        lexgen(&["explain", "examples/languages/src/javascript.rs", "--trace", input]).clean();
    assert_has(
        &trace,
        &[
            "at 0..2 in Script, after no token\n",
            "\"/a/\" at 6..9 in Script > Head > Group, after LParen\n",
            "\"/\" at 15..16 in Script > Head > Group, after Regex\n",
            "\")\" at 19..20 in Script > Head, after RParen\n",
        ],
    );
}

#[test]
fn it_shows_where_a_known_failure_saves_reading_on() {
    assert_has(&trace("Munch", &"g".repeat(30)).clean(), &["has failed from here before"]);
}

#[test]
fn every_route_gives_the_same_trace() {
    let by = |via| lexgen(&["explain", LOGIC, "--via", via, "--trace", "p<->-q"]).clean();
    assert_eq!([by("followpos"), by("derivatives")], [by("thompson"), by("thompson")]);
}

#[test]
fn a_regex_that_matches_the_empty_string_still_advances() {
    let ran = lexgen(&["explain", "--regex", "a*", "--trace", "ba"]);
    assert_has(&ran.out, &["error \"b\" at 0..1", "Match \"a\" at 1..2"]);
}
