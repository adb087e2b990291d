//! What a part tells besides its text: its tokens, its terminator and its comments.

use std::collections::HashSet;

use sql_lexer::Dialect::{self, Generic, MsSql, MySql, Postgres, Sqlite};
use sql_lexer::{Error, ErrorKind, Kind, Options, Part, PartKind, Span, Token, Unfinished, split};

use crate::MANY;
use crate::streams::random_scripts;

fn span_of<S: ?Sized>(item: &Result<Token<'_, S>, Error>) -> Span {
    item.as_ref().map_or_else(Error::span, Token::span)
}

/// The items of a whole script that start in a span.
fn items_in<'s, S: ?Sized>(
    all: &[Result<Token<'s, S>, Error>],
    span: Span,
) -> Vec<Result<Token<'s, S>, Error>> {
    let is_of_script = |error: &Error| error.kind() == ErrorKind::UnclosedMode;
    let items = all.iter().filter(|item| !item.as_ref().is_err_and(is_of_script));
    items.filter(|item| span.contains(&span_of(item).start)).cloned().collect()
}

/// Calls `check` with each part of a splitter that is fed chunks of this length.
fn for_each_fed_part(
    options: Options,
    script: &[u8],
    chunk_len: usize,
    mut check: impl FnMut(Part<'_, [u8]>),
) -> Option<Unfinished> {
    let mut splitter = options.splitter().max_statement_len(0);
    let mut chunks = script.chunks(chunk_len);
    while !splitter.is_finished() {
        assert_eq!(splitter.unfinished(), None);
        match chunks.next() {
            Some(chunk) => splitter.feed(chunk),
            None => splitter.finish(),
        }
        let mut settled = splitter.settled();
        while let Some(item) = splitter.next_part() {
            if let Ok(part) = item {
                assert!(part.span().start >= settled);
                check(part);
            }
            settled = splitter.settled();
        }
    }
    splitter.unfinished()
}

#[test]
fn a_part_has_the_tokens_that_it_had_in_the_whole_script() {
    for (mut rng, script, options) in random_scripts() {
        let shown = format!("{options:?} {}", script.escape_ascii());
        let all = Vec::from_iter(options.lex_bytes(&script));
        let mut terminators = Vec::new();
        for part in options.split_bytes(&script).flatten() {
            assert_eq!(Vec::from_iter(part.tokens()), items_in(&all, part.span()), "{shown}");
            terminators.push(part.terminator());
        }

        let mut fed_terminators = Vec::new();
        for_each_fed_part(options, &script, rng.usize(1..6).pow(2), |part| {
            assert_eq!(Vec::from_iter(part.tokens()), items_in(&all, part.span()), "{shown}");
            fed_terminators.push(part.terminator());
        });
        assert_eq!(fed_terminators, terminators, "{shown}");

        let sql = String::from_utf8_lossy(&script);
        let all = Vec::from_iter(options.lex(&sql));
        for part in options.split(&sql).flatten() {
            assert_eq!(Vec::from_iter(part.tokens()), items_in(&all, part.span()), "{shown}");
        }
    }
}

#[test]
fn a_split_has_every_error_of_its_tokens_in_order() {
    for (_, script, options) in random_scripts() {
        let is_of_token = |error: &Error| {
            let is_unclosed = error.message().ends_with("is never closed");
            !is_unclosed || error.message().contains("string") || error.message().contains("name")
        };
        let lexed = options.lex_bytes(&script).filter_map(Result::err).filter(is_of_token);
        let split = options.split_bytes(&script).filter_map(Result::err).filter(is_of_token);
        assert_eq!(Vec::from_iter(split), Vec::from_iter(lexed), "{}", script.escape_ascii());
    }
}

/// The lexer reads to the end of the input at each `$a(`, unless it remembers that this fails. See [`MANY`].
#[test]
fn the_tokens_of_all_the_parts_take_one_pass() {
    let script = "$a(;".repeat(MANY);
    let counts = split(&script, Sqlite).map(|part| part.unwrap().tokens().count());
    assert_eq!(counts.sum::<usize>(), 2 * MANY);
}

#[test]
fn a_statement_full_of_errors_and_commands_takes_little_memory() {
    let count = 30_000;
    for (unit, items_each) in [("\x01", 1), ("\\p", 1), ("\x01\\px'1'", 3)] {
        let script = format!("SELECT {};", unit.repeat(count));
        let memory = allocation_counter::measure(|| {
            assert_eq!(split(&script, MySql).count(), 1 + items_each * count);
        });
        assert!(memory.bytes_max < 8 * script.len() as u64, "{unit}: {}", memory.bytes_max);
    }
}

#[test]
fn the_tokens_of_a_part_allocate_nothing() {
    let part = split("DELIMITER //\nSELECT 'a', b//", MySql).last().unwrap().unwrap();
    let memory = allocation_counter::measure(|| assert_eq!(part.tokens().count(), 4));
    assert_eq!(memory.count_total, 0);
}

#[test]
fn a_row_that_is_longer_than_a_piece_is_a_token_in_each_of_its_pieces() {
    let piece = "x".repeat(64 << 10);
    let script = format!("COPY t FROM stdin;\n{piece}\\.\n{piece}\na\n\\.\n");
    let parts = Options::new(Postgres).with_empty_rows(true).split(&script).flatten();
    let data = parts.filter(|part| part.kind() == PartKind::Data);
    let rows = Vec::from_iter(data.flat_map(|part| part.tokens()).map(Result::unwrap));
    assert!(rows.iter().all(|row| row.kind() == Kind::CopyRow));
    assert!(rows.iter().map(Token::text).eq([&*piece, "\\.", &piece, "a"]));
}

#[test]
fn parts_with_the_same_kind_text_and_span_are_equal() {
    let first = |sql, dialect| split(sql, dialect).next().unwrap().unwrap();
    let parts = [first("a", MySql), first("a;", Sqlite), first(" a", MySql), first("b", MySql)];
    assert_eq!(parts[0], parts[1]);
    assert_eq!(HashSet::from(parts).len(), 3);
}

/// Checks the terminator of each part. `-` stands for none.
#[track_caller]
fn check_terminators(dialect: Dialect, sql: &str, expected: &[&str]) {
    let parts = split(sql, dialect).flatten();
    let texts = parts.map(|part| part.terminator().map_or("-", |span| &sql[span]));
    assert_eq!(Vec::from_iter(texts), expected, "{sql:?}");
}

#[test]
fn a_terminator_is_what_ended_a_statement_or_data() {
    check_terminators(Postgres, r"SELECT 1 \; SELECT 2 /* c */ ; (3;", &[r"\;", ";", "-"]);
    check_terminators(Postgres, r"SELECT 1 AS a; \gset", &[";", "-"]);
    check_terminators(Postgres, "SELECT 1 \\gset p_ \n2 \\r", &[r"\gset p_", "-", "-"]);
    check_terminators(Postgres, "COPY t FROM stdin;\na\n\\. \n", &[";", r"\.", "-"]);
    check_terminators(Postgres, "COPY t FROM stdin;\na\n", &[";", "-"]);
    check_terminators(MySql, "DELIMITER //\n1;2//3\\G(1),(2", &["-", "//", r"\G", "-", "-"]);
    check_terminators(Sqlite, "1\n/\n.import <<E t\na\nEnd\n", &["/", "-", "-", "End", "-"]);
    check_terminators(MsSql, "1;\nGO 2 -- c\n2\nEXIT()\n3;", &["GO 2", "-", "EXIT()", "-", "-"]);
}

#[test]
fn the_last_piece_of_data_has_the_terminator_however_full_it_is() {
    for len in (64 << 10) - 4..(64 << 10) + 3 {
        for rows in ["x".repeat(len - 1), format!("a\n{}", "x".repeat(len - 3))] {
            let script = format!("COPY t FROM stdin;\n{rows}\n\\.\n");
            let mut terminators = Vec::new();
            for_each_fed_part(Options::new(Postgres), script.as_bytes(), 79, |part| {
                if part.kind() == PartKind::Data {
                    assert!(part.text().len() <= 64 << 10);
                    terminators.push(part.terminator());
                }
            });
            assert_eq!(terminators.pop(), Some(Some(script.len() - 3..script.len() - 1)));
            assert_eq!(terminators, vec![None; usize::from(len > 64 << 10)]);
        }
    }
}

#[test]
fn a_splitter_tells_what_the_input_ended_in() {
    for (dialect, script, expected) in [
        (Postgres, "COPY t FROM stdin;", Some(Unfinished::Data)),
        (Postgres, "COPY t FROM stdin;\n", Some(Unfinished::Data)),
        (Postgres, "COPY t FROM stdin;\na\n\\", Some(Unfinished::Data)),
        (Postgres, "COPY t FROM stdin;\na\n\\.", None),
        (Sqlite, ".import <<END t\na\nEN", Some(Unfinished::Data)),
        (Sqlite, "1; /* a", Some(Unfinished::Comment)),
        (Sqlite, "1; /* a */", None),
    ] {
        let found = for_each_fed_part(Options::new(dialect), script.as_bytes(), 1, |_| {});
        assert_eq!(found, expected, "{script:?}");
    }
}

/// Checks a script in which `«»` mark each statement with its comments.
#[track_caller]
fn check_comments(dialect: Dialect, marked: &str) {
    let sql = marked.replace(['«', '»'], "");
    let expected = marked.split('«').skip(1).map(|rest| rest.split('»').next().unwrap());
    let parts = Options::new(dialect).keep_comments(true).split(&sql).map(Result::unwrap);
    let texts = parts.filter(|part| part.kind() == PartKind::Statement).map(|part| part.text());
    assert_eq!(Vec::from_iter(texts), Vec::from_iter(expected));
}

#[test]
fn a_statement_keeps_the_comments_that_its_client_sends() {
    check_comments(MsSql, "«-- Author: x\nCREATE PROC p AS SELECT 1»\nGO");
    check_comments(MsSql, "«1; -- a\n/* b */»\nGO /* c */ -- d\n «/* e */ -- f\n2»\nGO\n-- g\nGO");
    check_comments(Generic, "«-- a\n1 /* b */» ; «-- c\n2»; -- d\n; «3 -- e»\n");
    for dialect in [Postgres, MySql] {
        check_comments(dialect, "-- a\n«/* b */\n-- c\n1 -- d»\n; -- e\n«/* f */ 2»; /* g */ ;«3»");
    }
    check_comments(Postgres, "«1» \\; «-- a\n2»; -- b\n«3 -- c»\n\\g");
    check_comments(
        Sqlite,
        "-- a\n/* b */\n# c\n«1 -- d»\n; «/* e\n*/ 2»; /* f */ -- g\n«/* h */ 3»",
    );
}

#[test]
fn comments_bring_no_command_or_data_into_a_statement() {
    check_comments(MsSql, "-- a\n:setvar n 1\n«-- b\n1 -- c»\n:r x\n-- d\nGO");
    check_comments(MySql, "/* a */\nDELIMITER //\n«1»//");
    check_comments(Postgres, "«COPY t FROM stdin»; /* a */\nrow\n\\.\n«1»");
}

#[test]
fn keeping_comments_changes_nothing_else() {
    for (_, script, options) in random_scripts() {
        let summary = |keep| {
            let parts = options.with_trivia(false).keep_comments(keep).split_bytes(&script);
            let summarise = |it: Part<'_, [u8]>| {
                (it.kind(), it.terminator(), Vec::from_iter(it.tokens().map(|it| span_of(&it))))
            };
            Vec::from_iter(parts.flatten().map(summarise))
        };
        assert_eq!(summary(true), summary(false), "{options:?} {}", script.escape_ascii());
    }
}
