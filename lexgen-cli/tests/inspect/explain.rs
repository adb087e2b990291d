//! `lexgen explain`: its stages, its routes and its refusals.

use serde_json::{Value, json};

use crate::command::{LEXERS, LOGIC, assert_has, lexgen, on_source};

fn states(args: &[&str]) -> Vec<Value> {
    let mut automaton = lexgen(&[&["explain", "--format", "json"], args].concat()).json();
    serde_json::from_value(automaton["states"].take()).unwrap()
}

fn assert_count_by_every_route(args: &[&str], count: usize) {
    for via in ["thompson", "followpos", "derivatives"] {
        for minimizer in ["hopcroft", "moore", "table-filling"] {
            let args = [args, &["--via", via, "--minimizer", minimizer]].concat();
            assert_eq!(states(&args).len(), count, "{args:?}");
        }
    }
}

#[test]
fn known_patterns_have_their_minimal_counts() {
    for (regex, count) in [
        ("(a|b)*abb", 4),
        ("(a|b)*ba", 3),
        ("(a|b)*bba", 4),
        ("a*b*c*", 3),
        ("(0|1)*01", 3),
        ("a*(a|b)aa", 7),
        ("((a|b)(a|bb))*", 3),
        ("(ab|ac)*", 2),
        ("(0|1)*11001*", 7),
        ("(01|10|00)*11", 4),
        (r"<->|->|&|\||-|[a-z]|\(|\)| +", 6),
        ("", 1),
        ("[a&&b]", 0),
    ] {
        assert_count_by_every_route(&["--regex", regex, "--stage", "min"], count);
    }
}

#[test]
fn logic_has_six_states_as_one_language_and_eight_as_four_rules() {
    assert_count_by_every_route(&[LOGIC, "--stage", "min"], 6);
    assert_count_by_every_route(&[LOGIC, "--stage", "mdd"], 8);
}

/// Whether the automaton accepts, going by its JSON alone.
fn accepts(automaton: &Value, input: &str) -> bool {
    let list = |value: &Value| value.as_array().unwrap().clone();
    let states = list(&automaton["states"]);
    let state = |id: &Value| states.iter().find(|state| state["id"] == *id).unwrap();
    let reads = |edge: &Value, character: char| {
        let class =
            |index: &Value| list(&automaton["classes"][index.as_u64().unwrap() as usize]["ranges"]);
        let holds = |range: Value| {
            (range[0].as_u64()..=range[1].as_u64()).contains(&Some(character.into()))
        };
        list(&edge["classes"]).iter().flat_map(class).any(holds)
    };
    let characters: Vec<char> = input.chars().collect();
    let (mut pending, mut seen) = (vec![(automaton["starts"][0]["state"].clone(), 0)], Vec::new());
    while let Some((id, at)) = pending.pop() {
        if !seen.contains(&(id.clone(), at)) {
            for edge in list(&state(&id)["edges"]) {
                let is_read = characters.get(at).is_some_and(|&character| reads(&edge, character));
                if is_read || edge["classes"] == json!([]) {
                    pending.push((edge["to"].clone(), at + usize::from(is_read)));
                }
            }
            seen.push((id, at));
        }
    }
    seen.iter().any(|(id, at)| *at == characters.len() && state(id)["accepting"] == true)
}

#[test]
fn every_stage_shows_the_same_language() {
    for stage in ["enfa", "nfa", "dfa", "min", "mdd"] {
        let automaton = lexgen(&["explain", LOGIC, "--stage", stage, "--format", "json"]).json();
        let inputs = ["<->", "->", "-", "q", "   ", ")", "", "<-", "pq", "A", "- "];
        let accepted: Vec<_> = inputs.into_iter().filter(|it| accepts(&automaton, it)).collect();
        assert_eq!(accepted, inputs[..6], "{stage}");
    }
}

#[test]
fn a_dfa_state_shows_what_it_stands_for_by_each_route() {
    let after_a = |via| states(&["--regex", "ab|a+c", "--stage", "dfa", "--via", via]).remove(1);
    assert_eq!(after_a("thompson")["stands_for"], json!([1, 2]));
    assert_eq!(after_a("followpos")["stands_for"], json!([2, 3, 4]));
    assert_eq!(after_a("derivatives")["stands_for"], json!(["b|a*c"]));
}

#[test]
fn a_minimal_state_shows_the_states_that_it_merges() {
    let merged = |state: &Value| json!([state["rules"], state["stands_for"]]);
    assert_eq!(merged(&states(&[LOGIC])[2]), json!([["Op"], [3, 8, 10]]));
}

#[test]
fn context_and_modes_show_in_the_table() {
    let table = |args: &[&str]| lexgen(&[&["explain", LEXERS, "--enum"], args].concat()).clean();
    assert_has(&table(&["Context"]), &["Call or Name?", ": at byte 0\n", ": after \\n\n"]);
    assert_has(
        &table(&["Context", "--stage", "enfa"]),
        &["not followed by", "context of Float", r"\b"],
    );
    assert_has(&table(&["Nested"]), &[": Initial\n", ": Text\n", ": Comment\n"]);
}

#[test]
fn rule_narrows_the_lexer() {
    assert_eq!(states(&[LOGIC, "--rule", "Var"]).len(), 2);
    assert_eq!(states(&[LOGIC, "--rule", "Var", "--rule", "Ws"]).len(), 3);
    lexgen(&["explain", LOGIC, "--rule", "Vars"])
        .assert_fails(2, &["no rule `Vars`", "Op, Var, Punct, Ws"]);
}

#[test]
fn to_regex_gives_a_regex_of_the_same_language() {
    let minimal = |regex: &str| {
        let args = ["--regex", regex, "--stage", "min"];
        states(&args).iter().map(|it| json!([it["accepting"], it["edges"]])).collect::<Vec<_>>()
    };
    for regex in ["(a|b)*abb", "(01|10|00)*11", "a*b*c*", r#"["\\]+</script>"#] {
        let back = lexgen(&["explain", "--regex", regex, "--to-regex"]).clean();
        assert_eq!(minimal(back.trim_end()), minimal(regex), "{back}");
    }
    let by_mode = lexgen(&["explain", LEXERS, "--enum", "Nested", "--to-regex"]).clean();
    assert_has(&by_mode, &["Initial: ", "\nText: ", "\nComment: "]);
}

#[test]
fn a_route_says_what_it_cannot_express() {
    let source = r#"lexer! { enum T; ['a'-'z']+ - "goto" => Name; }"#;
    on_source("explain", source, &["--via", "followpos"])
        .assert_fails(1, &["a difference", "`Name`"]);
    assert_has(&on_source("explain", source, &["--via", "derivatives"]).clean(), &["6 states"]);
    lexgen(&["explain", "--regex", "a+?", "--via", "derivatives"])
        .assert_fails(1, &["a lazy repeat"]);
    lexgen(&["explain", "--regex", r"a\b", "--to-regex"]).assert_fails(1, &["context or anchors"]);
    lexgen(&["explain", LOGIC, "--via", "followpos", "--stage", "nfa"])
        .assert_fails(2, &["no --stage nfa"]);
}

#[test]
fn a_limit_is_reported_with_its_rule_and_its_figure() {
    lexgen(&["explain", "--regex", "(a{1000}){1000}", "--via", "followpos"])
        .assert_fails(1, &["((a{1000}){1000}) is too large", "200000 states"]);
    lexgen(&["explain", "--regex", "a{6000}", "--minimizer", "table-filling"])
        .assert_fails(1, &["6001 states are too many", "(a{6000})", "steps"]);
}

#[test]
fn a_spec_with_errors_is_still_shown() {
    let ran = on_source("explain", r#"lexer! { enum T; _+ => Any; 'a'+ => Hidden; }"#, &[]);
    ran.assert_fails(1, &["can never win"]);
    assert_has(&ran.out, &["MDD: 2 states"]);
}

#[test]
fn a_bad_regex_is_marked() {
    lexgen(&["explain", "--regex", "a(b"]).assert_fails(1, &["unclosed group", "a(b\n"]);
}
