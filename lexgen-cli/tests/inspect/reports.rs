//! `check` fits a screen and says where, and neither it nor a trace blames a rule that could not match.

use crate::command::{assert_has, lexgen, on_source};

const APART: &str = r#"lexer! { enum T;
    "a" => A, followed_by = "x";
    "a" => B, followed_by = "y";
    ['x' 'y'] => C;
}"#;

fn rows(report: &str) -> usize {
    report.lines().map(|line| line.chars().count().div_ceil(100).max(1)).sum()
}

fn spec(count: usize, rule: impl Fn(usize) -> String) -> String {
    format!("lexer! {{ enum T;\n{}}}", String::from_iter((0..count).map(|it| rule(it) + "\n")))
}

#[test]
fn a_report_fits_a_screen_and_all_gives_the_rest() {
    let sql =
        |args: &[&str]| lexgen(&[&["check", "sql-lexer/src/rules.rs"], args].concat()).clean();
    let (short, long) = (sql(&[]), sql(&["--all"]));
    assert!(rows(&short) <= 40, "{short}");
    assert!(short.find("\nWarnings\n").unwrap() < short.find("\nSize\n").unwrap());
    assert_has(&short, &[" are routine", "more: --all lists them"]);
    assert!(long.matches("since a literal beats a pattern").count() > 900);
    assert!(!long.contains("--all"));

    let tangle =
        spec(60, |it| format!(r#"re("a{{900}}|b{it}'[^']*'") => Rule{it}, priority = {it};"#));
    let report = on_source("check", &tangle, &[]).clean();
    assert!(rows(&report) <= 40, "{report}");
    assert_has(&report, &["T: 60 warnings, 59 overlaps\n", "aaa\"…\"aaa"]);
}

#[test]
fn errors_beyond_a_screenful_are_counted() {
    let source = spec(30, |it| format!("'a'* => Rule{it};"));
    let errors = |args| on_source("check", &source, args).err;
    assert_eq!(errors(&[]).matches("error: ").count(), 4);
    assert_has(&errors(&[]), &["and 26 more"]);
    assert_eq!(errors(&["--all"]).matches("error: ").count(), 30);
}

#[test]
fn the_other_commands_count_the_errors_beyond_twenty() {
    let errors = on_source("expand", &spec(30, |it| format!("'a'* => Rule{it};")), &[]).err;
    assert_eq!(errors.matches("error: ").count(), 20);
    assert_has(&errors, &["and 10 more: `lexgen check --all` lists them"]);
}

#[test]
fn each_finding_has_the_line_of_its_rule() {
    let source = "#[derive(Lexer)]\nenum T {\n#[regex(\"0+\")] Zeros,\n\n#[regex(\"[0-9]+\")] Number,\n\
                  #[regex(\"'[^']*'\")] Text }";
    let report = on_source("check", source, &[]).clean();
    assert_has(
        &report,
        &[":5: \"0\" goes to `Zeros`", "since the former is written first", ":6: `Text`"],
    );
}

#[test]
fn contexts_that_exclude_each_other_are_no_overlap() {
    let overlaps =
        |source: &str| on_source("check", source, &[]).clean().matches(" goes to ").count();
    assert_eq!(overlaps(APART), 0);
    assert_eq!(overlaps(&APART.replace(r#"followed_by = "y""#, r#"not_followed_by = "x""#)), 0);
    assert_eq!(overlaps(&APART.replace(r#""x""#, r#""yx""#).replace(r#""y";"#, r#""yy";"#)), 0);
    assert_eq!(overlaps(&APART.replace(r#""x""#, r#""yx""#)), 1);
    assert_eq!(overlaps(r#"lexer! { enum T; re(r"a\b") => A; re(r"a\B") => B; }"#), 0);
}

#[test]
fn a_trace_gives_the_true_reason() {
    let trace = |source, input| on_source("explain", source, &["--trace", input]).out;
    assert_has(&trace(APART, "ax"), &[r#"`A` ("a") beats `B` ("a"), whose context does not hold"#]);
    assert_has(&trace(APART, "aa"), &[r#"`B` ("a") would end at byte 1, but its context"#]);
    let keyword = r#"lexer! { enum T; "if" => If; ['a'-'z']+ => Name; }"#;
    assert_has(&trace(keyword, "iffy"), &[r#"is longer than `If` ("if"), which ends at byte 2"#]);
    assert!(!trace(keyword, "if").contains("longer"));
}

#[test]
fn a_context_that_only_picks_the_winner_causes_no_backing_up() {
    let check = |rest| {
        let source = format!(r#"lexer! {{ enum T; 'a'+ => Call, followed_by = "!"; {rest} }}"#);
        on_source("check", &source, &[]).clean()
    };
    assert_has(&check("'a'+ => Name;"), &["backs up     never"]);
    assert_has(&check("'a' => Name;"), &["backs up     without bound"]);
}
