//! `lexgen check` and `expand`, and how every command finds its lexer.

use crate::command::{LEXERS, LOGIC, assert_has, lexgen, on_source};

fn check(lexer: &str) -> String {
    lexgen(&["check", LEXERS, "--enum", lexer]).clean()
}

#[test]
fn it_gives_the_figures() {
    let report = lexgen(&["check", LOGIC]).clean();
    assert_has(
        &report,
        &["rules        4\n", "states       8 (", "classes      8\n", "table bytes  "],
    );
    assert_has(&report, &["backs up     never\n", "\nShortcuts\n", "\nOverlaps\n  none\n"]);
    assert_has(&check("Munch"), &["backs up     without bound"]);
    let exponent = r#"lexer! { enum T; re("[0-9]+(e[+-]?[0-9]+)?") => Number; }"#;
    assert_has(&on_source("check", exponent, &[]).clean(), &["backs up     at most 2 characters"]);
}

#[test]
fn it_names_the_shortcuts() {
    let report = lexgen(&["check", "imp-lexer/src/lib.rs"]).clean();
    let shortcuts = report.split("\n\n").find(|section| section.starts_with("Shortcuts")).unwrap();
    assert_has(shortcuts, &["`Id`"]);
}

#[test]
fn it_gives_each_overlap_an_example_and_a_winner() {
    assert_has(
        &lexgen(&["check", LEXERS, "--enum", "Munch", "--all"]).clean(),
        &[
            r#""if" goes to `If` ("if") and not `Word` ("[a-fié]+"), since a literal beats a pattern"#,
            r#""0" goes to `Zeros` ("0+") and not `Number`"#,
        ],
    );
    assert_has(&check("Context"), &[r#""a", where the context lets both match, goes to `Call`"#]);
    assert_has(&check("Nested"), &["Overlaps\n  none"]);
}

#[test]
fn it_gives_every_error_of_the_macro_at_its_place() {
    let source = "// é\n#[derive(Lexer)]\nenum T {\n#[regex(\"a(\")] A,\n#[regex(\"b*\")] B,\n}";
    let ran = on_source("check", source, &[]);
    ran.assert_fails(1, &["unclosed group", ":4:9\n", "can match the empty string", ":5:9\n"]);
    assert_eq!(ran.out, "");
}

const SEVERAL: &str = r#"#!/usr/bin/env cargo
    #[derive(Debug)] enum NoLexer { A }
    #[cfg_attr(feature = "x", derive(Debug, lexgen::Lexer))]
    enum Outer {
        #[cfg(unix)] #[token("a")] A,
        #[cfg(not(unix))] #[token("a")] B,
        #[cfg(false)] #[token("a")] C,
    }
    mod left { lexgen::lexer! { enum Token; "l" => L; } }
    fn right() { lexer! { enum Token; "r" => R; } }
"#;

#[test]
fn lexers_are_found_in_modules_functions_and_cfg_attr() {
    let report = on_source("check", SEVERAL, &[]).clean();
    assert_eq!(report.matches("  rules        1\n").count(), 3, "{report}");
    assert_has(&on_source("explain", SEVERAL, &["--enum", "right::Token"]).clean(), &[" R "]);
}

#[test]
fn a_choice_that_is_missing_or_unclear_lists_the_lexers() {
    let all = "`Outer` or `left::Token` or `right::Token`";
    on_source("expand", SEVERAL, &[]).assert_fails(2, &[all, "--enum"]);
    on_source("expand", SEVERAL, &["--enum", "Tok"]).assert_fails(2, &["no lexer `Tok`", all]);
    on_source("expand", SEVERAL, &["--enum", "Token"]).assert_fails(2, &["pick `left::Token` or"]);
}

#[test]
fn a_file_that_is_no_spec_gets_a_clear_error() {
    lexgen(&["check", "no-such-file.rs"]).assert_fails(2, &["cannot read no-such-file.rs"]);
    on_source("check", "", &[]).assert_fails(2, &["has no `#[derive(Lexer)]`"]);
    on_source("check", "enum T { \"", &[]).assert_fails(1, &["not Rust"]);
    on_source("check", "enum", &[]).assert_fails(1, &["unexpected end of input"]);
    let deep = format!("const X: u8 = {}0{};", "(".repeat(50_000), ")".repeat(50_000));
    on_source("check", &deep, &[]).assert_fails(1, &["more than 256 levels"]);
}

#[test]
fn expand_prints_what_each_macro_emits() {
    let formatted = |tokens| prettyplease::unparse(&syn::parse2(tokens).unwrap());
    let item = r#"#[derive(Lexer)] enum T { #[token("if")] If, #[regex("[a-z]+", |_| 1)] Id(u8) }"#;
    let body = quote::quote!(pub enum T; '"' => Quote, push = Initial; skip ' ';);
    for (source, expansion) in [
        (item.to_owned(), lexgen_core::expand_derive(item.parse().unwrap())),
        (format!("lexer! {{ {body} }}"), lexgen_core::expand_rule_list(body)),
    ] {
        let printed = on_source("expand", &source, &[]).clean();
        let (header, code) = printed.split_once("\n\n").unwrap();
        assert_has(header, &[env!("CARGO_PKG_VERSION"), "this exact version only"]);
        assert_eq!(code, formatted(expansion));
    }
}

#[test]
fn an_overlap_that_the_spec_settles_on_purpose_is_routine() {
    let notable = |first: &str, second: &str| {
        let rules = format!(
            r#""if" => If; "do" => Do; '(' => Open, push = Inner; mode Inner {{ ')' => Close, pop; }}
            re("[0-9]+") => Number {first}; re("[0-9a-z]+") => Word, mode(_) {second};"#
        );
        let report = on_source("check", &format!("lexer! {{ enum T; {rules} }}"), &[]).clean();
        assert_has(&report, &["3 overlaps"]);
        report.contains("goes to `Number`")
    };
    assert!(notable(", mode(_)", ""));
    assert!(!notable(", mode(_), priority = 1", ""));
    assert!(!notable(", mode(_), after = [If]", ""));
    assert!(!notable(", mode(_)", ", allow = overlap"));
    assert!(!notable("", ""));
}
