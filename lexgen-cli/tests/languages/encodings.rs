//! Files as people save them.

use serde_json::Value;

use crate::{Run, SQL_JSON, run_on_file, run_on_pipe};

const SAMPLES: [(&str, &str); 2] = [
    ("imp", "// año\nwhile ñ <= 10 do\n  ñ := ñ + 1\n"),
    ("sql", "-- año\nSELECT ñ, '€'\n  FROM t;\n"),
];

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1252.encode(text).0.into()
}

fn both_ways(args: &[&str], input: &[u8]) -> [Run; 2] {
    [run_on_file(args, input), run_on_pipe(args, input)]
}

#[test]
fn every_encoding_gives_the_same_output_and_only_a_guess_gets_a_note() {
    for (language, text) in SAMPLES {
        let (args, marked) = ([language, "--format", "json"], format!("\u{FEFF}{text}"));
        let expected = run_on_file(&args, text.as_bytes()).stdout;
        for (bytes, note) in [
            (marked.clone().into_bytes(), None),
            (utf16(&marked, u16::to_le_bytes), None),
            (utf16(&marked, u16::to_be_bytes), None),
            (utf16(text, u16::to_le_bytes), Some("reading it as UTF-16LE")),
            (utf16(text, u16::to_be_bytes), Some("reading it as UTF-16BE")),
            (windows_1252(text), Some("not UTF-8 at byte 4; reading it as windows-1252")),
        ] {
            for run in both_ways(&args, &bytes) {
                assert_eq!((run.status, &run.stdout), (0, &expected), "{bytes:?}");
                assert_eq!(run.stderr.lines().count(), note.iter().count(), "{}", run.stderr);
                assert!(run.stderr.contains(note.unwrap_or_default()), "{}", run.stderr);
            }
        }
    }
}

#[test]
fn every_line_end_gives_the_same_tokens_in_the_same_places() {
    for (language, text) in SAMPLES {
        let placed = |text: &str| -> Vec<[Value; 4]> {
            let tokens = run_on_file(&[language, "--format", "json"], text.as_bytes()).objects();
            let fields = ["kind", "text", "line", "column"];
            tokens.iter().map(|token| fields.map(|field| token[field].clone())).collect()
        };
        assert_eq!(placed(text)[0][2], 2);
        for line_end in ["\r\n", "\r", " \t\n"] {
            assert_eq!(placed(&text.replace('\n', line_end)), placed(text), "{line_end:?}");
        }
        assert_eq!(placed(text.trim_end()), placed(text));
    }
}

#[test]
fn an_empty_file_has_no_tokens() {
    for input in [&b""[..], b"\xEF\xBB\xBF", b"\xFF\xFE"] {
        for run in both_ways(&["sql"], input) {
            assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "", ""));
        }
    }
}

#[test]
fn the_encoding_option_replaces_the_guess() {
    for run in both_ways(&[SQL_JSON, &["--encoding", "windows-1251"]].concat(), b"\xE4\xE0") {
        assert_eq!((run.field("text"), &*run.stderr), (vec!["да".to_owned()], ""));
    }
}

#[test]
fn bytes_that_break_a_declared_encoding_are_reported_after_the_tokens_before_them() {
    let asked = [SQL_JSON, &["--encoding", "utf-8"]].concat();
    for (args, input, words) in [
        (&asked[..], &b"a b \xFF"[..], "not valid UTF-8 (as --encoding says) at byte 4"),
        (SQL_JSON, b"\xEF\xBB\xBFa b \xFF", "as its byte-order mark says) at byte 7"),
        (SQL_JSON, b"\xFF\xFEa\0 \0b\0 \0c", "not valid UTF-16LE"),
    ] {
        for run in both_ways(args, input) {
            assert!(run.status == 2 && run.stderr.contains(words), "{}", run.stderr);
            assert_eq!(run.field("text"), ["a", "b"]);
        }
    }
}

#[test]
fn a_late_byte_that_is_not_utf8_is_still_noticed() {
    let padding = "-- some padding\n".repeat(20_000);
    let late = [padding.as_bytes(), b"caf\xE9"].concat();
    for run in both_ways(SQL_JSON, &late) {
        assert_eq!(run.field("text"), ["café"]);
        assert!(run.stderr.contains("at byte 320003; reading it as"), "{}", run.stderr);
    }
    // A file has one encoding throughout. A pipe's start has been printed by then.
    let [file, pipe] = both_ways(SQL_JSON, &[b"\xC3\xA9 ", &late[..]].concat());
    assert_eq!(file.field("text"), ["Ã©", "café"]);
    assert_eq!(pipe.field("text"), ["é", "café"]);
    assert!(pipe.stderr.contains("reading the rest as"), "{}", pipe.stderr);
}

#[test]
fn a_character_cut_by_a_chunks_end_stays_whole() {
    let string = format!("'{}'", "é€🦀".repeat(40_000));
    for input in
        [string.clone().into_bytes(), utf16(&format!("\u{FEFF}{string}"), u16::to_le_bytes)]
    {
        for run in both_ways(SQL_JSON, &input) {
            assert!(run.field("text") == [&*string] && run.stderr.is_empty(), "{}", run.stderr);
        }
    }
}

#[test]
fn what_is_not_text_gets_one_message() {
    let mut noise = vec![0; 100_000];
    fastrand::Rng::with_seed(1).fill(&mut noise);
    for (input, words) in [
        (&noise[..], "is binary"),
        (b"SQLite format 3\0\x10\0\x01\x01\0\0\0\0\x02", "is binary"),
        (&[0; 100], "is binary"),
        (b"\xFF\xFE\0\0a\0\0\0", "is UTF-32"),
    ] {
        for run in both_ways(&["sql"], input) {
            assert_eq!((run.status, &*run.stdout, run.stderr.lines().count()), (2, "", 1));
            assert!(run.stderr.contains(words), "{}", run.stderr);
        }
    }
    assert_eq!(run_on_file(SQL_JSON, b"'\0'").field("kind"), ["String"]);
}
