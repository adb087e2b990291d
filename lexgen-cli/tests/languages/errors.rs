//! Error reports and the exit status.

use crate::{SQL_JSON, run, run_among, run_on_file};

#[test]
fn every_error_is_shown_in_its_line_and_lexing_goes_on() {
    let run = run_on_file(&["imp", "--format", "json"], "ñ := 007;\r\n\ty\u{A0}:= 1".as_bytes());
    let reports = "\
error: a number cannot have a leading zero
 --> input:1:6
  |
1 | ñ := 007;
  |      ^^^
error: unexpected character (U+00A0, a kind of space)
 --> input:2:3
  |
2 |     y\u{A0}:= 1
  |      ^
";
    assert_eq!((run.status, &*run.stderr), (1, reports));
    assert_eq!(run.field("kind"), ["Id", "Assign", "Semi", "Id", "Assign", "Num"]);
}

#[test]
fn a_long_line_is_cut_around_the_error_but_keeps_its_column() {
    let side = "x ".repeat(50_000);
    let run = run_on_file(&["imp"], format!("{side}?{side}").as_bytes());
    assert!(run.stderr.contains("input:1:100001"), "{}", run.stderr);
    let context = "x ".repeat(24);
    assert!(run.stderr.contains(&format!("| ...{context}?{context}...\n")), "{}", run.stderr);
}

#[test]
fn an_unclosed_string_shows_only_the_line_where_it_opens() {
    let sql = format!("SELECT 1;\nSELECT 'oops;\n{}", "SELECT 2;\n".repeat(50_000));
    let run = run_on_file(&["sql"], sql.as_bytes());
    let report = "\
error: this string is never closed
 --> input:2:8
  |
2 | SELECT 'oops;
  |        ^^^^^^
";
    assert_eq!((run.status, &*run.stderr), (1, report));
}

#[test]
fn an_unclosed_conditional_comment_is_shown_though_it_is_long_past() {
    let sql = format!("\n/*!40101 SET a\n{}", "-- some padding\n".repeat(50_000));
    let run = run_on_file(&["sql", "--dialect", "mysql"], sql.as_bytes());
    assert!(run.stderr.contains("input:2:1\n  |\n2 | /*!40101 SET a\n"), "{}", run.stderr);
}

#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_others() {
    let run = run_among(&[SQL_JSON, &["missing", ".", "a"]].concat(), &[("a", b"1 '")]);
    assert_eq!((run.status, run.field("text")), (2, vec!["1".to_owned()]));
    assert!(run.stderr.contains("cannot read missing") && run.stderr.contains("cannot read ."));
}

#[test]
fn bad_usage_exits_with_2_and_says_what_is_allowed() {
    for (args, words) in [
        (["sql", "--dialect", "oracle"], "postgres"),
        (["sql", "--encoding", "klingon"], "utf-16le"),
        (["imp", "-ex", "file"], "cannot be used with"),
    ] {
        let run = run(&args);
        assert!(run.status == 2 && run.stderr.contains(words), "{args:?}: {}", run.stderr);
    }
}
