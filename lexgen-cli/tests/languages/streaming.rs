//! Input and output flow; neither waits for the other's end.

use std::io::{BufRead, BufReader, Write};

use crate::{Run, SQL_JSON, run_on_file, spawn};

#[test]
fn tokens_come_out_while_the_input_is_still_open() {
    for language in ["imp", "sql"] {
        let mut child = spawn(&[language, "--format", "json"]);
        let mut stdin = child.stdin.take().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        for word in ["first", "second"] {
            writeln!(stdin, "{word}").unwrap();
            assert!(lines.next().unwrap().unwrap().contains(word));
        }
        drop(stdin);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_input_quietly() {
    let mut child = spawn(&["sql"]);
    drop(child.stdout.take());
    let mut stdin = child.stdin.take().unwrap();
    while stdin.write_all(b"SELECT 1;\n").is_ok() {}
    let run = Run::new(child.wait_with_output().unwrap());
    assert_eq!((run.status, &*run.stderr), (0, ""));
}

#[test]
fn places_and_reports_stay_right_over_many_chunks() {
    let line = format!("/* {} */ é § -- tail\r\n", "ñ".repeat(97));
    let run = run_on_file(SQL_JSON, line.repeat(2000).as_bytes());
    let tokens = run.objects();
    assert_eq!(tokens.len(), 2000);
    for (index, token) in tokens.iter().enumerate() {
        assert_eq!([&token["line"], &token["column"]], [index + 1, 105]);
        assert_eq!(token["start"], index * line.len() + 201);
    }
    let shown = format!("| ...{} */ é § -- tail\n", "ñ".repeat(42));
    assert_eq!(run.stderr.matches(&shown).count(), 2000);
    assert!(run.stderr.contains("input:2000:107"));
}

#[test]
fn a_long_file_gets_no_progress_bar_without_a_terminal() {
    let run = run_on_file(SQL_JSON, format!("{}1", " ".repeat(5 << 20)).as_bytes());
    assert_eq!((run.field("text"), &*run.stderr), (vec!["1".to_owned()], ""));
}
