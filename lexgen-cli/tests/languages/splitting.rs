//! `lexgen sql --split`: terminators, comments, and the notes about a script.

use serde_json::{Value, json};

use crate::{Run, SQL_JSON, run_on_file};

fn split(dialect: &str, script: &str) -> Run {
    run_on_file(&[SQL_JSON, &["--split", "--dialect", dialect]].concat(), script.as_bytes())
}

/// Checks that the script has no errors, and one note with this text.
#[track_caller]
fn check_note(dialect: &str, script: &str, expected: &str) {
    let Run { status, stderr, .. } = split(dialect, script);
    assert!(stderr.starts_with("note: input: ") && stderr.contains(expected), "{stderr}");
    assert_eq!((status, stderr.lines().count()), (0, 1), "{stderr}");
}

#[track_caller]
fn check_quiet(dialect: &str, script: &str) {
    let Run { status, stderr, .. } = split(dialect, script);
    assert_eq!((status, &*stderr), (0, ""));
}

#[test]
fn every_part_has_a_terminator_or_null() {
    let parts = split("postgres", "SELECT 1 \\; SELECT 2; 3 \\gset\n4").objects();
    let terminators = Vec::from_iter(parts.iter().map(|part| part.get("terminator").unwrap()));
    assert_eq!(json!(terminators), json!(["\\;", ";", "\\gset", Value::Null, Value::Null]));
    assert!(run_on_file(SQL_JSON, b"1;").objects()[0].get("terminator").is_none());
}

#[test]
fn trivia_keeps_the_comments_of_a_statement() {
    let args = [SQL_JSON, &["--split", "--trivia", "--dialect", "mssql"]].concat();
    let comments = "-- Author: x\n".repeat(20_000);
    let batch = format!("{comments}CREATE PROC p AS SELECT 1");
    let run = run_on_file(&args, format!("{batch}\nGO").as_bytes());
    assert_eq!(run.field("text"), [&batch, "GO"]);
}

#[test]
fn the_table_shows_a_long_statement_whole() {
    let statement = format!("'{}'", "é\t".repeat(50_000));
    let run = run_on_file(&["sql", "--split"], statement.as_bytes());
    assert!(run.stdout.ends_with(&format!(" {}\n", statement.replace('\t', "\\t"))));
}

#[test]
fn a_script_that_ends_inside_something_gets_a_note() {
    for dialect in ["generic", "postgres", "mysql", "sqlite", "mssql"] {
        check_note(dialect, "INSERT INTO t VALUES (1),", "no terminator");
        check_quiet(dialect, "INSERT INTO t VALUES (1); -- c");
        check_quiet(dialect, "");
        let unclosed = split(dialect, "INSERT INTO t VALUES ('a");
        assert!(unclosed.status == 1 && !unclosed.stderr.contains("note"));
    }
    check_note("mysql", "INSERT INTO t VALUES (1),(2", "no terminator");
    check_note("mysql", "DELIMITER ;;\nCREATE PROCEDURE p() BEGIN SELECT 1;", "no terminator");
    check_note("mssql", "SELECT 1\nGO\nCREATE PROC p AS BEGIN SELECT 1;", "no terminator");
    check_note("postgres", "SELECT 1 \\;", "no terminator");
    check_note("postgres", "SELECT 1 \\;\n\\echo hi\n", "no terminator");
    check_quiet("postgres", "SELECT 1 AS a \\; \\gset");
    check_quiet("postgres", "SELECT 1 \\;;");
    check_note("postgres", "COPY t FROM stdin;\n", "no `\\.`");
    check_note("postgres", "COPY t FROM stdin;\n1\ta\n2", "no `\\.`");
    check_quiet("postgres", "COPY t FROM stdin;\n1\ta\n\\.");
    check_note("sqlite", ".import <<END t\n1,a\n", "`.import`");
    check_note("sqlite", "SELECT 1; /* a", "comment is never closed");
}

#[test]
fn a_dump_without_its_closing_line_gets_a_note() {
    let many = "SELECT 1;\n".repeat(20_000);
    for (dialect, opening, closing) in [
        ("mysql", "-- MySQL dump 10.13\n", "-- Dump completed"),
        ("mysql", "/*M!999999\\- a */\n-- MariaDB dump 10.19\n", "-- Dump completed"),
        ("mysql", "/*!50530 SET @@SESSION.PSEUDO_SLAVE_MODE=1*/;\n", "# End of log file"),
        ("pg", "--\n-- PostgreSQL database dump\n", "-- PostgreSQL database dump complete"),
        ("sqlite", "PRAGMA foreign_keys=OFF;\r\nBEGIN TRANSACTION;\r\n", "COMMIT;"),
    ] {
        check_note(dialect, opening, closing);
        check_quiet(dialect, &format!("{opening}{closing}\nSELECT 1;"));
    }
    check_note("mysql", &format!("-- MySQL dump 10.13\n{many}"), "Dump completed");
    check_quiet("mysql", &format!("-- MySQL dump 10.13\n{many}-- Dump completed\n{many}"));
}

#[test]
fn generic_names_the_dialect_that_a_script_needs() {
    for (script, dialect) in [
        ("SELECT 1\n  go 2\nSELECT 2\nGO\n", "mssql"),
        ("SELECT 1;\r\nGO", "mssql"),
        (":setvar n 1\nSELECT 1;", "mssql"),
        ("SELECT 1;\nDELIMITER //\nSELECT 2//\nDELIMITER ;", "mysql"),
        ("DELIMITER ;;\nSELECT 2;;", "mysql"),
        ("-- c\nCOPY t (a)\nFROM STDIN;\n1\n\\.\n", "postgres"),
        ("\\copy t from stdin\n1\n\\.\n", "postgres"),
        (".mode csv\nSELECT 1;", "sqlite"),
    ] {
        check_note("generic", script, &format!("`--dialect {dialect}`"));
    }
    check_quiet("generic", "CREATE TABLE t(\ngo int,\ndelimiter text); SELECT '\nGO\n', t\n.a;");
    check_quiet("generic", "COPY t FROM 'stdin';\n\\copy t to a.csv\n");
    check_quiet("postgres", "SELECT 1 AS\ngo\n;");
}

#[test]
fn a_kept_comment_does_not_hide_the_dialect() {
    let script = b"/* c */ COPY t FROM stdin;\n1\n\\.\nSELECT 1;";
    let Run { stderr, .. } = run_on_file(&["sql", "--split", "--trivia"], script);
    assert!(stderr.contains("`--dialect postgres`"), "{stderr}");
}
