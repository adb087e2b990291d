//! What would blow up is refused at the rule that is to blame, and what is merely large is built.

use std::collections::BTreeSet;

use fastrand::Rng;
use lexgen_core::parts::{Groups, Parts};

use crate::compile;

const NAMES: &str = r#"re(r"\p{XID_Start}\p{XID_Continue}*") => Name; skip ' '+;"#;

fn keywords(count: usize, options: &str) -> String {
    let (mut rng, mut words) = (Rng::with_seed(7), BTreeSet::new());
    while words.len() < count {
        words.insert((0..rng.usize(3..13)).map(|_| rng.lowercase()).collect::<String>());
    }
    words
        .iter()
        .enumerate()
        .map(|(index, word)| format!("{word:?} => K{index}{options};"))
        .collect()
}

/// So many different characters.
fn ideographs(count: usize) -> impl Iterator<Item = char> {
    ('一'..).take(count)
}

fn errors(body: &str) -> Vec<String> {
    compile(body).diagnostics.errors().iter().map(ToString::to_string).collect()
}

/// The one error must name the rule `Bad`, and the limit.
#[track_caller]
fn assert_refused(body: &str, limit: &str) {
    let errors = errors(body);
    let is_right = |error: &str| error.starts_with("rule `Bad`") && error.contains(limit);
    assert!(matches!(&errors[..], [error] if is_right(error)), "{errors:#?}");
}

#[track_caller]
fn assert_built(body: &str) {
    assert_eq!(errors(body), [""; 0]);
}

#[test]
fn an_exploding_rule_is_named_alone_and_among_keywords() {
    let exploding = [
        ("[ab]*a[ab]{40}", "DFA needs more than 30000 states"),
        ("[uv]{0,14}u[uv]{0,14}", "DFA needs more than 30000 states"),
        ("(a{1000}){1000}", "NFA needs more than 200000 states"),
    ];
    let others = keywords(500, "") + NAMES;
    for (regex, limit) in exploding {
        let rule = format!("re({regex:?}) => Bad;");
        for rules in [rule.clone(), format!("{rule} {others}"), format!("{others} {rule}")] {
            assert_refused(&format!("enum T; {rules}"), limit);
        }
    }
}

#[test]
fn each_construction_has_a_limit() {
    let rules = [
        (r#"re("(a?){5000}b") => Bad;"#, "steps"),
        (r#"re(r"(\b|a?){3000}c") => Bad;"#, "steps"),
        (r#"re("[ab]*?a[ab]{40}c") => Bad;"#, "DFA needs"),
        (r#"'x' !re("[ab]*a[ab]{40}") => Bad;"#, "DFA needs"),
        (r#"re("(a{101})+") & re("(a{103})+") & re("(a{107})+") => Bad;"#, "DFA needs"),
        (r#"('x' !re("[ab]*a[ab]{10}")){500} => Bad;"#, "NFA needs"),
    ];
    for (rule, limit) in rules {
        assert_refused(&format!("enum T; 'y' => Good; {rule} 'z' => Good;"), limit);
    }
    assert_refused(r#"#[lexer(utf8 = false)] enum T; re(r"\w*a\w{8}") => Bad;"#, "DFA needs");
    assert_refused(
        &format!("enum T; {:?} => Bad;", String::from_iter(ideographs(20_000))),
        "steps",
    );
}

#[test]
fn an_exploding_context_is_named_though_a_stronger_rule_has_one_too() {
    let body = r#"enum T;
        'x' => Good, followed_by = ".{0,90}c";
        'x' => Bad, followed_by = "[ab]{0,40}a[ab]{40}";"#;
    assert_refused(body, "steps");
}

#[test]
fn max_states_moves_the_limit() {
    let body =
        |max| format!(r#"#[lexer(max_states = {max})] enum T; re("[ab]*a[ab]{{14}}") => Bad;"#);
    assert_refused(&body(32_000), "more than 32000 states");
    assert_built(&body(33_000));
}

#[test]
fn large_real_specs_are_built() {
    assert_built(&format!("enum T; {} {NAMES}", keywords(2000, "")));
    assert_built(&format!("enum T; {} {NAMES}", keywords(2000, ", ignore(case)")));
    assert_built(&format!("#[lexer(utf8 = false)] enum T; {} {NAMES}", keywords(500, "")));
    assert_built(r#"#[lexer(utf8 = false)] enum T; re(r"\w+") => Word;"#);
    assert_built(r#"enum T; re(r"\pL{1,10}") => Word;"#);
    assert_built(r#"enum T; re(r"\w+") => Call, followed_by = r"\s{0,250}\(";"#);
}

#[test]
fn a_thousand_classes_that_differ_only_in_late_states_are_told_apart() {
    let mdd =
        compile(&format!("enum T; {:?} => Long;", String::from_iter(ideographs(1000)))).stages.mdd;
    assert_eq!((mdd.table.live_states().count(), mdd.table.class_count), (1001, 1001));
}

/// `d0`, and `count` more definitions that each name the one before twice.
fn doubling(first: &str, twice: &str, count: usize) -> String {
    let next = |index: usize| {
        format!("let d{} = {};", index + 1, twice.replace('#', &format!("d{index}")))
    };
    format!("enum T; let d0 = {first}; {}", String::from_iter((0..count).map(next)))
}

#[test]
fn a_definition_is_translated_once_however_often_it_is_named() {
    let definitions = doubling(r#"re(r"(?i)\p{Any}")"#, r#"re("(?&#)(?&#)")"#, 10);
    assert_built(&format!("{definitions} d10 => Long;"));
}

#[test]
fn the_budget_covers_the_whole_spec_and_blames_one_rule() {
    let copies = doubling("'a'", "# #", 15) + &"d15 => Bad;".repeat(1500);
    let folds = format!(r#"enum T; re(r"(?i){}") => Bad; 'a' => Good;"#, r"\p{Any}".repeat(100));
    let sets = format!("#[lexer(utf8 = false)] enum T; re(r\"{}\") => Bad;", r"\w".repeat(1000));
    for body in [copies, folds, sets] {
        assert_refused(&body, "makes the spec too large");
    }
}

#[test]
fn many_modes_share_their_shortcuts_or_do_without() {
    let modes = Vec::from_iter((0..400).map(|index| format!("M{index}")));
    let rules = "['a'-'f']{8} => Hex, enter_any; ['a'-'z']+ => Id;";
    let alike = compile(&format!("enum T; mode {} {{ {rules} }}", modes.join(", ")));
    assert!(alike.diagnostics.is_empty());
    assert_eq!(alike.plan.shortcuts.len(), 1);
    assert_eq!(Vec::from_iter(alike.plan.shortcuts[0].starts.values().iter().map(Vec::len)), [400]);

    let own = modes.iter().map(|mode| format!("mode {mode} {{ {mode:?} => Own; }}"));
    let unlike = compile(&format!("enum T; mode _ {{ {rules} }} {}", String::from_iter(own)));
    assert!(unlike.diagnostics.is_empty());
    assert!((2..100).contains(&unlike.plan.shortcuts.len()));
}

#[test]
fn many_rules_with_groups_do_without_a_tree_for_each() {
    let rule = |index| {
        format!("re(\"r{index}_(?<a>[a-f]*)(?<b>[g-k]*)\") => G {{ a: &'s str, b: &'s str }};")
    };
    let lexer = compile(&format!("enum T<'s>; {}", String::from_iter((0..150).map(rule))));
    assert!(lexer.diagnostics.is_empty());
    let has_tree =
        |parts: &&Parts| matches!(&parts.groups, Groups::Walked(it) if it.ends.is_some());
    assert!(
        (20..150).contains(
            &lexer.spec.rules.iter().flat_map(|rule| &rule.parts).filter(has_tree).count()
        )
    );
}

#[test]
fn keywords_in_any_case_leave_time_for_the_shortcuts_of_every_mode() {
    let keywords = (0..200).map(|index| format!("\"keyword_{index}_that_is_long\" => K{index};"));
    let own = (0..6).map(|index| format!("mode M{index} {{ '{index}' => Own; }}"));
    let rules = format!("{} ['a'-'z'] ['a'-'z' '0'-'9' '_']* => Id;", String::from_iter(keywords));
    let spec = format!(
        "#[lexer(ignore(ascii_case), entry_modes(M1, M2, M3, M4, M5))] enum T; {} mode _ {{ \"if\" => If; {rules} }}",
        String::from_iter(own)
    );
    let lexer = compile(&spec);
    assert!(lexer.diagnostics.is_empty());
    let with_words = lexer.plan.shortcuts.iter().filter(|it| !it.words.is_empty());
    assert_eq!(with_words.map(|it| it.starts.values().len()).sum::<usize>(), 6);
}

#[test]
fn the_code_that_each_rule_repeats_counts_as_work() {
    let rules = |count, pattern: &str| {
        String::from_iter((0..count).map(|index| format!("\"{index};\" {pattern} => Bad;")))
    };
    let names = || (0..200).map(|index| format!("f{index}"));
    let groups = String::from_iter(names().map(|name| format!("('a' as {name})")));
    let fields = String::from_iter(names().map(|name| format!("{name}: Option<u8>,")));
    let long_type = format!("({})", "u8,".repeat(5000));
    let declarations = [
        format!("enum T; {groups} => Bad {{ {fields} }};"),
        format!("enum T; 'x' => Bad({long_type});"),
        format!("#[lexer(error = {long_type})] enum T; 'x' => Bad(u8);"),
    ];
    for declaration in declarations {
        assert_built(&format!("{declaration} {}", rules(20, "")));
        assert_refused(&format!("{declaration} {}", rules(3000, "")), "12000000 steps");
    }

    // Each of these rules has tables of its own for its group.
    let declaration = r#"enum T; let word = re(r"\w*"); Bad { name: String };"#;
    let pattern = "(word as name) '-' word";
    assert_built(&format!("{declaration} {}", rules(100, pattern)));
    assert_refused(&format!("{declaration} {}", rules(3000, pattern)), "12000000 steps");
}

#[test]
fn the_search_for_each_field_among_the_groups_counts_as_work() {
    let doubled = String::from_iter((1..15).map(|n| format!("let d{n} = d{0} | d{0};", n - 1)));
    let until = "{g}".repeat(10_000);
    let rule = format!("d14 ('c' as g) => Bad, until = {until:?};");
    assert_refused(&format!("enum T; let d0 = ('a' as q); {doubled} {rule}"), "12000000 steps");
}

#[test]
fn sets_that_are_copied_without_end_are_refused_once() {
    let doubling = String::from_iter((0..60).map(|i| format!("set s{} = [s{i}, s{i}];", i + 1)));
    assert_built(&format!("enum T; set s0 = [A]; {doubling} 'a' => A; 'b' => B, after = s60;"));

    let members = String::from_iter((0..1000).map(|i| format!("V{i},")));
    let rules = String::from_iter((0..1000).map(|i| format!("\"{i}\" => V{i}, not_after = all;")));
    let errors = errors(&format!("enum T; set all = [{members}]; {rules}"));
    assert!(matches!(&errors[..], [only] if only.contains("over 100000 members")), "{errors:#?}");
}
