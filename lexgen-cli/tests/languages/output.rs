//! What is printed for input that has no errors.

use serde_json::json;

use crate::{SQL_JSON, run, run_among, run_on_pipe};

#[test]
fn the_table_has_a_row_for_each_token() {
    let run = run(&["imp", "-e", "x := -1;\n  skip"]);
    let table = "  LINE COLUMN  KIND             TEXT
     1      1  Id               x
     1      3  Assign           :=
     1      6  Num              -1
     1      8  Semi             ;
     2      3  Skip             skip
";
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, table, ""));
}

#[test]
fn json_counts_offsets_in_bytes_and_columns_in_characters() {
    let run = run_on_pipe(SQL_JSON, "ñ ≤\r\n'\"'\r;".as_bytes());
    let expected = [
        json!({"kind": "Ident", "text": "ñ", "start": 0, "end": 2, "line": 1, "column": 1}),
        json!({"kind": "Leq", "text": "≤", "start": 3, "end": 6, "line": 1, "column": 3}),
        json!({"kind": "String", "text": "'\"'", "start": 8, "end": 11, "line": 2, "column": 1}),
        json!({"kind": "Semicolon", "text": ";", "start": 12, "end": 13, "line": 3, "column": 1}),
    ];
    assert_eq!(run.objects(), expected);
}

#[test]
fn the_dialect_decides_what_a_hash_is() {
    let kinds =
        |dialect| run(&[SQL_JSON, &["--dialect", dialect, "-e", "#a"]].concat()).field("kind");
    assert_eq!(kinds("postgres"), ["Operator", "Ident"]);
    assert_eq!(kinds("MSSQL"), ["Ident"]);
    assert!(kinds("mysql").is_empty());
}

#[test]
fn code_may_start_with_a_dash() {
    assert_eq!(run(&[SQL_JSON, &["-e", "-- a\n1"]].concat()).field("text"), ["1"]);
}

#[test]
fn with_trivia_the_texts_join_back() {
    let sql = " SELECT /* a */\t1; -- b\r\n\r\n";
    assert_eq!(
        run_on_pipe(&[SQL_JSON, &["--trivia"]].concat(), sql.as_bytes()).field("text").concat(),
        sql
    );
}

#[test]
fn tokens_of_several_files_say_whose_they_are() {
    let files = [("a.sql", &b"1"[..]), ("b.sql", b"2")];
    let json = run_among(&[SQL_JSON, &["a.sql", "b.sql"]].concat(), &files);
    assert_eq!(json.field("file"), ["a.sql", "b.sql"]);
    assert!(run_among(&["sql", "a.sql", "b.sql"], &files).stdout.contains("1\n==> b.sql <==\n"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let run = run_on_pipe(&["sql"], "'a\x1B[2J\n\u{9B}\u{202E}' \x1B\x07".as_bytes());
    assert!(run.stdout.contains(r"'a\u{1b}[2J\n\u{9b}\u{202e}'"), "{}", run.stdout);
    assert!(run.stderr.contains(r"\u{1b}\u{7}") && run.stderr.contains("U+001B"), "{}", run.stderr);
    assert!(!(run.stdout + &run.stderr).contains(|c: char| c.is_control() && c != '\n'));
}
