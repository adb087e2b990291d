//! Labels use the spec's names, pictures fit a page, and a large lexer can be narrowed.

use serde_json::{Value, json};

use crate::command::{LEXERS, assert_has, lexgen, on_source};

const QUICKSTART: &str = "examples/quickstart.rs";
const SQL: &str = "sql-lexer/src/rules.rs";

fn width(svg: &str) -> f64 {
    svg.split(" width=\"").nth(1).unwrap().split('"').next().unwrap().parse().unwrap()
}

fn states(automaton: &Value) -> &Vec<Value> {
    automaton["states"].as_array().unwrap()
}

/// What wins on a whole text. An `else as` edge stands in for any that a state lacks.
fn winners(automaton: &Value, start: usize, text: &str) -> Value {
    let state = |id: &Value| states(automaton).iter().find(|state| state["id"] == *id).unwrap();
    let mut at = state(&automaton["starts"][start]["state"]);
    for character in text.chars() {
        let holds =
            |it: &Value| (it[0].as_u64()..=it[1].as_u64()).contains(&Some(character.into()));
        let mut classes = automaton["classes"].as_array().unwrap().iter();
        let class = classes.position(|it| it["ranges"].as_array().unwrap().iter().any(holds));
        let edges = |state: &Value| state["edges"].as_array().unwrap().clone();
        let mut all = edges(at);
        let model = all.iter().find(|edge| edge["label"] == "else as").map(|it| state(&it["to"]));
        all.extend(model.into_iter().flat_map(edges));
        match all.iter().find(|it| it["classes"].as_array().unwrap().contains(&json!(class))) {
            Some(edge) => at = state(&edge["to"]),
            None => return json!([]),
        }
    }
    at["rules"].clone()
}

#[test]
fn the_readmes_lexer_fits_a_page_at_every_stage() {
    for stage in ["enfa", "nfa", "dfa", "min", "mdd"] {
        let svg = lexgen(&["explain", QUICKSTART, "--stage", stage, "--format", "svg"]).clean();
        assert!(width(&svg) <= 1200.0, "{stage}: {}", width(&svg));
    }
}

#[test]
fn a_class_has_the_specs_name_less_its_exceptions() {
    for format in ["table", "svg", "dot"] {
        let text = lexgen(&["explain", QUICKSTART, "--format", format]).clean();
        assert_has(&text, &[r"\p{XID_Start} - [w]", r"\p{XID_Continue} - [h]"]);
    }
    let source = "lexer! { enum T; let digit = ['0'-'9']; digit+ => Number; }";
    let edge = &on_source("explain", source, &["--format", "json"]).json()["states"][0]["edges"][0];
    assert_eq!((&edge["name"], &edge["label"]), (&json!("digit"), &json!("[0-9]")));
}

#[test]
fn a_folded_lexer_is_the_lexer_without_its_keywords() {
    let keywords = r#""if" => If; "in" => In; "fin" => Fin; "bin" => Bin;"#;
    let rest = r#"re("[a-z]+") => Name; re("b'[a-z]*'") => Bytes; "1" => One; re("[0-9]+") => Number;
        "fi!" => Macro; '+' | '-' => Sign; ',' => Comma; skip re(r"\A#");"#;
    let explain = |rules: &str, args: &[&str]| {
        let args = [&["--format", "json"], args].concat();
        on_source("explain", &format!("lexer! {{ enum T; {rules} }}"), &args).json()
    };
    let plain = explain(rest, &[]);
    for stage in ["dfa", "mdd"] {
        let folded =
            explain(&format!("{keywords} {rest}"), &["--keywords", "fold", "--stage", stage]);
        assert!(stage == "dfa" || states(&folded).len() == states(&plain).len());
        assert_has(&folded.to_string(), &["else as"]);
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..600 {
            let pieces = ["i", "f", "n", "b", "in", "'", "1", "!", "+", "#"];
            let text: String = (0..rng.u8(1..4)).map(|_| rng.choice(pieces).unwrap()).collect();
            let start = rng.usize(..2);
            assert_eq!(winners(&folded, start, &text), winners(&plain, start, &text), "{text}");
        }
    }
    let nfa = |rules: &str| explain(rules, &["--keywords", "fold", "--stage", "nfa"]);
    assert_eq!(states(&nfa(&format!("{keywords} {rest}"))).len(), states(&nfa(rest)).len());
}

#[test]
fn no_folded_keyword_is_shown_as_another() {
    let fold = |rules: &str| {
        let source = format!(
            r#"lexer! {{ enum T; "if" => If; "of" => Of; {rules} re("[a-z]+") => Name; }}"#
        );
        on_source("explain", &source, &["--keywords", "fold", "--format", "json"]).json()
    };
    let calls = fold(r#"re("[a-z]+") => Call, followed_by = "!";"#);
    assert_eq!((states(&calls).len(), winners(&calls, 0, "of")), (2, json!(["Call", "Name"])));
    let macros = fold(r#""if!" | "of!" => Macro;"#);
    assert_eq!(["if", "of"].map(|text| winners(&macros, 0, text)), [json!(["If"]), json!(["Of"])]);
}

#[test]
fn only_a_crowded_picture_folds_unasked() {
    let imp =
        |args: &[&str]| lexgen(&[&["explain", "imp-lexer/src/lib.rs"], args].concat()).clean();
    assert_has(&imp(&["--format", "svg"]), &["10 keywords folded into Id"]);
    assert_has(&imp(&["--format", "svg", "--keywords", "show"]), &[" While<"]);
    assert_has(&imp(&[]), &[" While "]);
}

#[test]
fn a_large_lexer_is_drawn_by_mode() {
    lexgen(&["explain", SQL, "--format", "svg"])
        .assert_fails(1, &["--mode NAME (Generic, Postgres"]);
    let svg = lexgen(&["explain", SQL, "--format", "svg", "--mode", "MySql"]).clean();
    assert_has(&svg, &["keywords folded into Ident", ">name_char<", " HexString<"]);
    assert!(!svg.contains("Postgres"));
}

#[test]
fn a_mode_keeps_its_state_numbers_and_starts_the_trace() {
    let nested = |args: &[&str]| lexgen(&[&["explain", LEXERS, "--enum", "Nested"], args].concat());
    let whole = nested(&["--format", "json"]).json();
    let part = nested(&["--format", "json", "--mode", "Comment"]).json();
    assert_eq!(states(&part).len(), 3);
    assert!(states(&part).iter().all(|state| states(&whole).contains(state)));
    assert_has(&nested(&["--mode", "Text", "--trace", "a b"]).clean(), &["Chunk \"a b\""]);
    nested(&["--mode", "text"]).assert_fails(2, &["no mode `text`", "Initial, Text, Comment"]);
    nested(&["--rule", "Chunk", "--mode", "Initial"]).assert_fails(2, &["they are in Text"]);
}

#[test]
fn labels_of_any_width_can_be_placed() {
    for seed in 0..12 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let sets = ["a", "b", r"\d", r"\p{XID_Start}", "[c-eg-im-oq-su-w]", "[b-d]+", "[^a]?"];
        let mut word = || String::from_iter((0..6).map(|_| rng.choice(sets).unwrap()));
        let regex = format!("{}|{}", word(), word());
        let ran = lexgen(&["explain", "--regex", &regex, "--format", "svg"]);
        assert!(ran.out.ends_with("</svg>\n") || ran.err.contains("too large"), "{regex}");
    }
}
