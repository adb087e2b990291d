//! Scripts and dumps: their bytes, their statements, and errors as records.

use std::io::Write;

use serde_json::json;

use crate::{Run, SQL_JSON, run, run_on_file, spawn};

fn with<'a>(more: &[&'a str]) -> Vec<&'a str> {
    [SQL_JSON, more].concat()
}

fn run_on_slow_pipe(args: &[&str], input: &[u8]) -> Run {
    let mut child = spawn(args);
    let mut stdin = child.stdin.take().unwrap();
    for byte in input {
        _ = stdin.write_all(&[*byte]);
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    drop(stdin);
    Run::new(child.wait_with_output().unwrap())
}

#[test]
fn a_dump_keeps_its_bytes_and_its_offsets() {
    let expected = [
        json!({"kind": "String", "text": "'\0€ÿ'", "start": 0, "end": 5, "line": 1, "column": 1, "hex": "270080ff27"}),
        json!({"kind": "String", "text": "'é'", "start": 6, "end": 10, "line": 1, "column": 7}),
        json!({"kind": "Semicolon", "text": ";", "start": 10, "end": 11, "line": 1, "column": 10}),
    ];
    for (args, mark) in
        [(with(&[]), ""), (with(&[]), "\u{FEFF}"), (with(&["--encoding", "utf-8"]), "")]
    {
        let run = run_on_file(&args, &[mark.as_bytes(), b"'\0\x80\xFF' '\xC3\xA9';"].concat());
        assert_eq!((run.status, run.objects(), &*run.stderr), (0, expected.to_vec(), ""));
    }
}

#[test]
fn a_pipe_gives_what_a_file_gives_however_it_is_cut() {
    let args = with(&["--dialect", "postgres", "--trivia"]);
    for (input, text) in [
        (&b"'\xC3\xA9' '\xFF' -- \xE9"[..], "'é' 'ÿ' -- é"),
        (b"'\xFF' '\xC3\xA9' '\0\0\0\0'", "'ÿ' 'é' '\0\0\0\0'"),
        (b"'caf\xE9' a\xF1o", "'café' año"),
        (b"COPY t FROM stdin;\n\xFF\n\xC3\xA9", "COPY t FROM stdin;\nÿ\né"),
        (b"1;\n-- \0\xFF\n", "1;\n-- \0ÿ\n"),
        (b"a\0 \0\xE9\0b\0", "a éb"),
    ] {
        let (file, pipe) = (run_on_file(&args, input), run_on_slow_pipe(&args, input));
        assert_eq!((file.status, file.field("text").concat()), (0, text.into()));
        assert_eq!((pipe.status, pipe.stdout), (0, file.stdout));
    }
    let binary = b"1;\n\0\xFF";
    assert_eq!([run_on_file(&args, binary).status, run_on_slow_pipe(&args, binary).status], [2, 2]);
}

#[test]
fn old_text_that_shows_itself_late_still_reads_well() {
    let input = [" ".repeat(1 << 20).as_bytes(), b"a\xF1o '\x80' ?"].concat();
    let tokens = run_on_file(SQL_JSON, &input).objects();
    assert_eq!(
        [&tokens[0]["text"], &tokens[1]["text"], &tokens[1]["hex"]],
        ["año", "'€'", "278027"]
    );
    assert_eq!(tokens[2]["column"], (1 << 20) + 9);
}

#[test]
fn a_file_comes_whole_whether_it_ends_before_or_after_the_bytes_that_are_judged() {
    let statement = format!("SELECT '{}';", "€".repeat(3000));
    for count in [20, 116, 117, 130] {
        for (last, text) in [(&b"'a'"[..], "'a'"), (b"'\xFF'", "'ÿ'")] {
            let input = [statement.repeat(count).as_bytes(), last].concat();
            let texts = run_on_file(&with(&["--trivia"]), &input).field("text");
            assert!(texts.concat() == statement.repeat(count) + text, "{count} and {text}");
        }
    }
}

#[test]
fn split_lists_parts_with_the_fields_of_tokens() {
    let script = "-- c\nCOPY t\nFROM stdin;\na\n\\.\nSELECT 'a;";
    let run = run(&with(&["--dialect", "pg", "--split", "-e", script]));
    assert_eq!(run.field("kind"), ["Statement", "Data", "Command", "Statement"]);
    assert_eq!(
        run.objects()[1],
        json!({"kind": "Data", "text": "a\n", "start": 24, "end": 26, "line": 4, "column": 1, "terminator": "\\."})
    );
    assert!(
        run.status == 1 && run.stderr.contains("never closed\n --> <code>:6:8"),
        "{}",
        run.stderr
    );
}

#[test]
fn an_error_in_a_long_statement_is_shown_in_its_place() {
    let script = format!("/*! SELECT ’,\n{}1;", "'a row',\n".repeat(30_000));
    let run = run_on_file(&with(&["--dialect", "mysql", "--split"]), script.as_bytes());
    assert!(
        run.stderr.contains("input:1:12") && run.stderr.contains("input:30002:3"),
        "{}",
        run.stderr
    );
}

#[test]
fn with_errors_as_records_the_texts_join_back() {
    let script = "/*! SELECT x'1', 'a";
    let listed = run(&with(&["--dialect", "mysql", "--trivia", "--errors", "-e", script]));
    assert_eq!(
        (listed.status, listed.field("text").concat(), &*listed.stderr),
        (1, script.into(), "")
    );
    let message = "expected an even number of hexadecimal digits";
    let record = json!({"kind": "Error", "text": "x'1'", "start": 11, "end": 15, "line": 1, "column": 12, "message": message});
    assert_eq!(listed.objects()[4], record);
    assert!(
        run(&["imp", "--errors", "-e", "?"])
            .stdout
            .ends_with("Error            ?  (unexpected character)\n")
    );
}

#[test]
fn settings_belong_to_their_dialects_and_empty_rows_are_listed() {
    let kinds = |args: &[&str]| run(&with(args)).field("kind");
    assert_eq!(
        kinds(&[
            "--dialect",
            "mariadb",
            "--ansi-quotes",
            "--no-backslash-escapes",
            "-e",
            r#""a" '\'"#
        ]),
        ["QuotedIdent", "String"]
    );
    assert_eq!(
        kinds(&["--dialect", "postgresql", "--standard-conforming-strings", "off", "-e", r"'\''"]),
        ["String"]
    );
    assert_eq!(
        kinds(&["--dialect", "postgres", "-e", "\\copy t from stdin\n\n"]),
        ["MetaCommand", "CopyRow"]
    );
    let refused = run(&["sql", "--ansi-quotes", "-e", "1"]);
    assert!(refused.status == 2 && refused.stderr.contains("needs --dialect mysql"));
}
