//! Text stays text in every format, and any automaton is either drawn or refused.

use crate::command::{LEXERS, assert_has, lexgen};

fn shown(regex: &str, format: &str) -> String {
    lexgen(&["explain", "--regex", regex, "--format", format]).clean()
}

#[test]
fn labels_are_escaped_for_each_format() {
    let regex = r#"["&<\\]"#;
    assert_has(&shown(regex, "table"), &[r#"["&<\\]"#]);
    assert_has(&shown(regex, "json"), &[r#""label":"[\"&<\\\\]""#]);
    assert_has(&shown(regex, "dot"), &[r#"1 -> 2 [label="[\"&amp;<\\\\]"]"#]);
    assert_has(&shown(regex, "mermaid"), &[r##"s1 -->|"#91;#34;#38;#60;#92;#92;#93;"| s2"##]);
    assert_has(&shown(r"\n", "mermaid"), &["\"#92;<wbr>n\""]);
    assert_has(&shown(regex, "svg"), &[r">[&quot;&amp;&lt;\\]</text>"]);
}

#[test]
fn no_format_passes_on_a_control_character() {
    for format in ["table", "json", "dot", "mermaid", "svg", "html"] {
        let args = ["--regex", "\u{1B}\u{202E}\u{85}", "--via", "derivatives", "--stage", "dfa"];
        let text = lexgen(&[&["explain", "--format", format], &args[..]].concat()).clean();
        assert!(!text.contains(['\u{1B}', '\u{202E}', '\u{85}']), "{format}");
    }
}

#[test]
fn neither_a_pattern_nor_an_input_adds_markup_to_the_page() {
    let tags =
        |page: &str| ["<script", "</script", "<img", "<!--"].map(|tag| page.matches(tag).count());
    let text = "</script><img src=x><!--";
    for subject in [&[LEXERS, "--enum", "Markup"][..], &["--regex", text]] {
        let page = lexgen(&[&["explain", "--format", "html", "--trace", text], subject].concat());
        assert_eq!(tags(&page.clean()), [2, 2, 0, 0]);
    }
}

#[test]
fn an_automaton_that_is_too_large_to_draw_says_so() {
    for format in ["svg", "mermaid"] {
        lexgen(&["explain", "--regex", "a{300}", "--format", format])
            .assert_fails(1, &["too large to draw", "301 states", "--rule NAME"]);
    }
    assert_has(&shown("a{300}", "html"), &["too large to draw", "<tr data-state=\"301\">"]);
    assert_has(&shown("a{300}", "dot"), &["300 -> 301"]);
}

pub fn random_regex(rng: &mut fastrand::Rng, depth: usize) -> String {
    let kind = if depth == 0 { 0 } else { rng.u8(..6) };
    let mut operand = || random_regex(rng, depth - 1);
    match kind {
        1 | 2 => operand() + &operand(),
        3 => format!("({}|{})", operand(), operand()),
        4 | 5 => format!("({}{})*", operand(), operand()),
        _ => ["a", "b", "c", "[a-c]", "a?", r"\b"][rng.usize(..6)].to_owned(),
    }
}

#[test]
fn every_state_and_edge_of_a_tangled_automaton_is_drawn() {
    let random = (0..25).map(|seed| random_regex(&mut fastrand::Rng::with_seed(seed), 3));
    // The last has exponentially many paths.
    for regex in random.chain(["", "[a&&b]", "[ab]*a[ab]{3}", "((a|bc){20})*"].map(String::from)) {
        for stage in ["enfa", "mdd"] {
            let explain = |format| {
                lexgen(&["explain", "--regex", &regex, "--stage", stage, "--format", format])
            };
            let (svg, automaton) = (explain("svg").clean(), explain("json").json());
            let states = automaton["states"].as_array().unwrap();
            assert_eq!(svg.matches("data-state=").count(), states.len(), "{regex}");
            for state in states {
                for edge in state["edges"].as_array().unwrap() {
                    assert_has(&svg, &[&format!("data-edge=\"{}-{}\"", state["id"], edge["to"])]);
                }
            }
            assert!(!svg.contains("NaN") && !svg.contains("inf"), "{regex}");
        }
    }
}
