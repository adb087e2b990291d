//! On random scripts every way of reading agrees, and none loses text or takes long.

use fastrand::Rng;
use sql_lexer::Dialect::{self, MsSql, MySql, Postgres, Sqlite};
use sql_lexer::{ErrorKind, Feeder, Kind, Options, Span, StreamError, lex, split};

use crate::{ALL, MANY};

/// The pieces of which random scripts are made, with `|` between them. These suit every dialect.
const PIECES: &[u8] = b" | |\n|\n|\n|\r\n|\r|;|;|;|'|'a'|\"|`|\\|(|)|.|/|*|/*|*/|/* c */|--|-- c\n|#|$|$$|a|1|.5|order|\
    \xC3\xA9|\xEF\xBB\xBF|\xFF|\xE2\x80|\x01|go|\\g|\\.|END|,1,2,3,4,5,6,7,8,9,1,2,3,4,5,6,7,8,9 |\
    \x20                                                                     ";

/// More pieces, which mean something to the client of one dialect.
fn pieces_of(dialect: Dialect) -> &'static [u8] {
    match dialect {
        MySql => {
            b"/*!|/*!\\C a |/*!*/;|\\c|\\G|\\N|\\p|\\u |\\d |\\d ; |\\d . |\nuse |source |exit|status|$a$|'\\'|\
            \nDELIMITER $$\n|\nDELIMITER /\n|\nDELIMITER /*!*/;\n|\nDELIMITER go\n|\nDELIMITER ;\n|DELIMITER |\
            ;SET sql_mode='ANSI,NO_BACKSLASH_ESCAPES';|SET sql_mode='';|\"a\"|@"
        }
        Sqlite => {
            b"\ngo\n|\n/\n|\n.mode |\n.import <<END t\n|;\n.import <<a t|\nEND\n|;CREATE TRIGGER BEGIN |; END;|[|]|$a("
        }
        MsSql => b"\nGO\n|\nGO 2|:r |!!|\n:reset|\nreset|\nexit|\nQUIT|\ned|exit()|[|]|$(|\xC2\xA0",
        _ => {
            b"\\;|\\r|\\c|\\\\|\\echo |\\gset|;COPY t FROM stdin;|\\copy t from stdin\n|\n\\.\n|x[1|ARRAY[|]|:'2'|:|E'|'\\'|\
            ;CREATE FUNCTION BEGIN ATOMIC |; END;|;SET standard_conforming_strings=off;|RESET ALL;|$a$"
        }
    }
}

pub fn random_scripts() -> impl Iterator<Item = (Rng, Vec<u8>, Options)> {
    (0..8000).map(move |seed| {
        let mut rng = Rng::with_seed(seed);
        let dialect = *rng.choice(ALL).unwrap();
        let lists = [PIECES, PIECES, pieces_of(dialect), pieces_of(*rng.choice(ALL).unwrap())];
        let lists = lists.map(|list| Vec::from_iter(list.split(|&byte| byte == b'|')));
        let mut script = Vec::new();
        for _ in 0..rng.usize(..30) {
            // One piece in seven may be of another dialect.
            let list = &lists[rng.usize(..7) / 2];
            script.extend_from_slice(rng.choice(list).unwrap());
        }
        let options = Options::new(dialect)
            .with_trivia(rng.bool())
            .with_empty_rows(rng.bool())
            .keep_comments(rng.bool());
        (rng, script, options)
    })
}

/// Feeds `$stream` in chunks of up to `$most` bytes, and lists what `$next` gives.
macro_rules! fed {
    ($stream:expr, $next:ident, $script:expr, $most:expr) => {{
        let mut stream = $stream;
        let mut chunks = $script.chunks($most);
        let mut items = Vec::new();
        while !stream.is_finished() {
            match chunks.next() {
                Some(chunk) => stream.feed(chunk),
                None => stream.finish(),
            }
            while let Some(item) = stream.$next() {
                items.push(match item {
                    Ok(it) => Ok((it.kind(), it.span(), it.text().to_vec())),
                    Err(StreamError::Lex(error)) => Err(error),
                    Err(other) => panic!("{other}"),
                });
            }
        }
        items
    }};
}

macro_rules! listed {
    ($items:expr) => {
        Vec::from_iter(
            $items.map(|item| item.map(|it| (it.kind(), it.span(), Vec::from(it.text())))),
        )
    };
}

#[test]
fn text_bytes_and_chunks_give_the_same_tokens_and_parts() {
    for (mut rng, script, options) in random_scripts() {
        let tokens = listed!(options.lex_bytes(&script));
        let parts = listed!(options.split_bytes(&script));
        let most = rng.usize(1..6).pow(2);
        let shown = script.escape_ascii();
        assert_eq!(
            fed!(options.byte_feeder(), next_token, script, most),
            tokens,
            "{options:?} {shown}"
        );
        assert_eq!(fed!(options.splitter(), next_part, script, most), parts, "{options:?} {shown}");
        if let Ok(sql) = std::str::from_utf8(&script) {
            assert_eq!(
                (listed!(options.lex(sql)), listed!(options.split(sql))),
                (tokens, parts),
                "{shown}"
            );
        }
    }
}

#[test]
fn all_but_trivia_and_terminators_is_in_a_part() {
    for (_, script, options) in random_scripts() {
        let parts = Vec::from_iter(options.split_bytes(&script).flatten().map(|part| part.span()));
        assert!(parts.is_sorted_by_key(|span| span.start));
        let mut joined = Vec::new();
        for item in options.with_trivia(true).lex_bytes(&script) {
            let (may_be_left_out, Span { start, end }) = match item {
                Ok(it) => (
                    it.kind().is_trivia()
                        || matches!(it.kind(), Kind::Semicolon | Kind::Terminator),
                    it.span(),
                ),
                Err(error) if error.kind() == ErrorKind::UnclosedMode => continue,
                Err(error) => (script[error.span()].starts_with(b"/*"), error.span()),
            };
            joined.extend_from_slice(&script[start..end]);
            let end = start + script[start..end].trim_ascii_end().len();
            let is_in_part = parts.iter().any(|part| part.start <= start && end <= part.end);
            assert!(may_be_left_out || is_in_part, "{options:?} {}", script.escape_ascii());
        }
        assert_eq!(joined, script);
    }
}

#[test]
fn trivia_can_be_turned_on_and_off_after_any_item() {
    for (mut rng, script, options) in random_scripts() {
        let sql = String::from_utf8_lossy(&script);
        let mut all = options.lex(&sql).with_trivia(true);
        let mut tokens = options.lex(&sql);
        loop {
            let keep = rng.bool();
            tokens = tokens.with_trivia(keep);
            let expected =
                all.find(|item| keep || !item.as_ref().is_ok_and(|it| it.kind().is_trivia()));
            assert_eq!(tokens.next(), expected, "{options:?} {sql:?}");
            if expected.is_none() {
                break;
            }
        }
    }
}

#[test]
fn a_long_token_comes_with_its_last_byte_however_slowly_it_arrives() {
    for (opening, closing) in
        [("'", "';"), ("$a$", "$a$"), ("/*", "*/1,"), ("COPY t FROM stdin;\n", "\n")]
    {
        let mut feeder = Feeder::new(Postgres);
        feeder.feed(opening);
        while feeder.next_token().is_some() {}
        for byte in "''$ * ".repeat(30_000).bytes() {
            feeder.feed([byte]);
            assert!(feeder.next_token().is_none());
        }
        feeder.feed(closing);
        assert!(feeder.next_token().is_some_and(|item| item.is_ok()), "{opening}");
    }
}

/// At each unit the reader could search the rest of the input for a delimiter or a line end. See [`MANY`].
#[test]
fn many_commands_and_delimiters_take_one_pass() {
    let count = MANY;
    for (dialect, opening, unit, parts_each) in [
        (MySql, "DELIMITER $$\n", "a$$", 1),
        (MySql, "DELIMITER #\n", "a#", 1),
        (MySql, "1;", "source a;", 1),
        (MySql, "1\\p", "\\gsource ", 2),
        (Postgres, "\\x\n", "\\echo \\\\1;", 2),
        (Sqlite, ".a\n", "go /;", 1),
        (MsSql, "GO\n", "a\nGO\n", 2),
    ] {
        let script = opening.to_owned() + &unit.repeat(count);
        let found = split(&script, dialect).count();
        assert!(found.abs_diff(parts_each * count) <= 2, "{unit}: {found}");
    }
    // Each `source` could search the rest of the line for a delimiter that never comes again.
    let line = String::from_iter((0..count / 4).map(|n| format!("source \\d <{n}> <{n}>")));
    assert_eq!(split(&format!("1;{line}"), MySql).count(), 1 + count / 2);
    assert_eq!(
        lex(&format!("DELIMITER $$\n{}$$", "1,".repeat(count)), MySql).count(),
        2 * count + 2
    );
    assert_eq!(Options::new(Sqlite).lex_bytes("$a(".repeat(count).as_bytes()).count(), 2 * count);
}

#[test]
fn a_stray_byte_is_no_other_letter() {
    let statements = |script: &[u8]| {
        let parts = Options::new(MySql).split_bytes(script).skip(1);
        Vec::from_iter(parts.map(|part| part.unwrap().text().to_vec()))
    };
    assert_eq!(statements(b"DELIMITER \xA7\nSELECT z FROM t\xA7"), [b"SELECT z FROM t"]);
    // This byte is also the second of `§`.
    assert_eq!(statements(b"DELIMITER \xA7\nSELECT \xC2\xA7\xA7"), ["SELECT §".as_bytes()]);

    let string = b"$\xE9$ a $z$ $\xE8$ $\xC3\xA9$ b $\xE9$";
    let tokens = listed!(Options::new(Postgres).lex_bytes(string));
    assert_eq!(tokens, [Ok((Kind::String, 0..string.len(), string.to_vec()))]);
}

#[test]
fn a_token_that_the_reader_corrects_waits_for_what_follows() {
    for (dialect, script) in [
        (MySql, r"SELECT \N.a, \N. a, order.id, order.*"),
        (MySql, "DELIMITER .ab\norder.ab order.ac \\N.ab"),
        (MySql, "/*!\\C a * */; use a\\g\nuse a;\nuse a\n1; source a; status\\g.5"),
        (Postgres, "x[1:'2''3'], x[1:\"a\"\"b\"]"),
        (MsSql, "exit\nexit a\nexit /* */ -- c\nexit (1)\nresets\nreset\ngo 1 a"),
        (Sqlite, " .a;\n.import <<END t\r\nEN\r\nENDS\r\ngo a\ngo"),
    ] {
        let script = script.as_bytes();
        let options = Options::new(dialect);
        for chunk_len in 1..script.len() {
            let tokens = fed!(options.byte_feeder(), next_token, script, chunk_len);
            assert_eq!(tokens, listed!(options.lex_bytes(script)));
        }
    }
}

#[test]
fn trivia_can_be_turned_on_and_off_between_tokens() {
    let mut tokens = lex("a /* 1 */ b.select /* 2 */ c d", MySql);
    let mut texts = Vec::new();
    for (keeps_trivia, count) in [(false, 1), (true, 5), (false, 2), (true, 9)] {
        tokens = tokens.with_trivia(keeps_trivia);
        texts.extend(tokens.by_ref().take(count).map(|token| token.unwrap().text()));
    }
    assert_eq!(texts, ["a", " ", "/* 1 */", " ", "b", ".", "select", "c", " ", "d"]);
}
