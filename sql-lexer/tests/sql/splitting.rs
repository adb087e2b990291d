//! Scripts cut into statements.

use sql_lexer::Dialect::{self, Generic, MsSql, MySql, Postgres, Sqlite};
use sql_lexer::{Options, PartKind, StreamError, split};

/// The script with each statement in `«»`, command in `‹›` and piece of data in `⟦⟧`, and a `¡` after each error.
fn marked(sql: &str, dialect: Dialect) -> String {
    let mut marked = sql.to_owned();
    let mut marks = Vec::new();
    for item in split(sql, dialect) {
        marks.extend(match item.map(|part| (part.kind(), part.span())) {
            Ok((PartKind::Statement, span)) => [(span.start, "«"), (span.end, "»")],
            Ok((PartKind::Command, span)) => [(span.start, "‹"), (span.end, "›")],
            Ok((_, span)) => [(span.start, "⟦"), (span.end, "⟧")],
            Err(error) => [(0, ""), (error.span().end, "¡")],
        });
    }
    marks.sort_by_key(|&(offset, _)| offset);
    marks.into_iter().rev().for_each(|(offset, mark)| marked.insert_str(offset, mark));
    marked
}

/// Checks each script, also with CRLF, with trailing blanks, and after a byte-order mark.
#[track_caller]
fn check(dialects: &[Dialect], scripts: &[&str]) {
    for (&dialect, script) in
        dialects.iter().flat_map(|dialect| scripts.iter().map(move |it| (dialect, it)))
    {
        let padded = script.replace('\n', " \t\n");
        for expected in
            [script.to_string(), script.replace('\n', "\r\n"), padded, format!("\u{FEFF}{script}")]
        {
            let sql = expected.replace(['«', '»', '‹', '›', '⟦', '⟧', '¡'], "");
            assert_eq!(marked(&sql, dialect), expected, "{dialect}");
        }
    }
}

#[test]
fn quotes_and_comments_hide_semicolons() {
    check(
        &[Generic, Postgres, MySql, Sqlite],
        &[
            "",
            r#"«SELECT ';', "a;" FROM (SELECT 1) s»; «SELECT 2»"#,
            ";; /* a */ «SELECT /* b; */ 1» -- c\n;;",
            "«BEGIN»; «SELECT 1 AS begin, 2 atomic»; «END»; «CREATE TABLE x(begin, end, trigger)»;",
            "«SELECT 1»; «SELECT 'a; SELECT 2;»¡",
        ],
    );
    check(
        &[Postgres],
        &[
            "-- a;\n/* b; /* c; */ d; */\n",
            "«DO $a$ BEGIN PERFORM $$;$$; END $a$»; «SELECT 1 AS a$$»; «SELECT 2»; «/* a;»¡",
            r"«SELECT 'a\'»; «SELECT E'b\';'»\; «SELECT 1x¡ + 1»",
        ],
    );
    check(&[MySql], &["«SELECT 'a\\';', \"b;\" AS `c;`»; # it's;\n«SELECT 1--1»; -- d;\n"]);
    check(&[Sqlite], &["«SELECT [a;]»; /* a; /* b */ «SELECT 2»; /* c;"]);
}

#[test]
fn a_body_ends_only_at_an_end_that_follows_a_semicolon() {
    check(
        &[Generic, Postgres],
        &[
            "«CREATE FUNCTION f() BEGIN ATOMIC SELECT 1 AS end; SELECT CASE WHEN true THEN 2 END; END»; «SELECT 3»;",
            "«CREATE OR REPLACE PROCEDURE p() BEGIN /* c */ ATOMIC END»; «SELECT 1»",
            "«CREATE FUNCTION begin(begin atomic) RETURN 1»; «SELECT 2»;",
            "«CREATE RULE r AS ON INSERT TO t DO (DELETE FROM u; NOTIFY c)»; «SELECT 1)»; «SELECT (1; 2»¡",
            "«CREATE TRIGGER g AFTER INSERT ON t EXECUTE FUNCTION f()»; «CREATE FUNCTION f() BEGIN ATOMIC SELECT 1;»¡",
        ],
    );
    check(
        &[Generic, Sqlite],
        &[
            "«CREATE TEMP TRIGGER g AFTER INSERT ON t BEGIN SELECT 1 AS end; SELECT CASE WHEN 1 THEN 2 END; END»; «SELECT 1»;",
            "«CREATE TRIGGER g AFTER INSERT ON t BEGIN SELECT 1; SELECT 2;»¡",
        ],
    );
    check(
        &[Sqlite],
        &["«EXPLAIN QUERY PLAN CREATE TRIGGER g BEGIN SELECT 1; END»\n‹go›\n«SELECT (1»; «2»"],
    );
}

#[test]
fn psql_has_data_and_commands_that_send() {
    check(
        &[Postgres],
        &[
            "«COPY t FROM stdin»; -- c\n⟦it's;\n\n⟧‹\\.›\n«SELECT 1»;",
            "‹\\copy t from stdin›\n⟦a;b\n⟧‹\\.›\n«SELECT 1 AS x» ‹\\gset›\n«SELECT :x»;",
            "«COPY t FROM stdin»;\n‹\\.›\n«COPY t FROM stdin»;\n⟦a\n\\.b⟧",
            "«SELECT $1» ‹\\bind 1› ‹\\g›\n‹SELECT 2 \\r›\n«SELECT 3\n‹\\echo a›\n+ 4»",
        ],
    );
}

#[test]
fn mysql_cuts_where_its_client_does() {
    check(
        &[MySql],
        &[
            "‹DELIMITER $$›\n«CREATE PROCEDURE p() BEGIN IF 1 THEN SELECT '$$'; END IF; END»$$\n‹DELIMITER ;›\n«CALL p()»;",
            "‹DELIMITER ;;›\n«/*!50003 CREATE*/ /*!50003 TRIGGER g BEGIN SET @a=1; END */»;;\n‹DELIMITER ;›\n«SELECT 1»;",
            "«CREATE TABLE x(\ndelimiter int)»;\n«/*M!100100 SET @a=1 */»;",
            "«SELECT 1»‹\\G›\n‹source inc.sql›\n«SELECT 2»‹\\g› ‹SELECT 3\\c› «SELECT 4»",
            "«CREATE PROCEDURE p() BEGIN SELECT 1»; «END»; «/*! SELECT 1»;¡",
        ],
    );
}

#[test]
fn mysqlbinlog_has_commands_in_conditional_comments() {
    check(
        &[MySql],
        &[
            "‹DELIMITER /*!*/;›\n«/*!‹\\C utf8mb4› */»/*!*/;\n«SET @a=1»/*!*/;",
            "«/*!‹\\C latin1›*/»;\n«/*!50003 ‹\\u a;b› */ SELECT 1»;",
            "‹DELIMITER /*!*/;›\n# at 4\n«use `b`»/*!*/;\n«/*M!100001 SET @a=1*/»/*!*/;\n«BEGIN»\n/*!*/;\n\
             «BINLOG '\nAA==\n'»/*!*/;\n### @1='a;' /* b */\n‹DELIMITER ;›\n«ROLLBACK» /* c */;",
            "‹DELIMITER /*!*/;›\n«SET @@session.sql_mode=1048576/*!80005 &~0x1003ff00*/»/*!*/;\n«'\\'»/*!*/;",
        ],
    );
}

#[test]
fn mysql_has_dollar_quotes_unless_the_delimiter_comes_first() {
    check(
        &[MySql],
        &[
            "«CREATE FUNCTION f() RETURNS INT LANGUAGE JAVASCRIPT AS $$ let a = 1; return a; $$»;",
            "«SELECT $js$ '; $$ $JS$; \\g $js$»; «SELECT $1$;$1$»; «SELECT a$$b, 1$$, $a»; «$$;»¡",
            "‹DELIMITER $$›\n«SELECT»$$ «AS $a$ $$ $a$»$$ «END»$$ «$a»$$",
            "‹DELIMITER //›\n«AS $$ a // b\n$$»//",
        ],
    );
}

#[test]
fn a_named_command_of_mysql_gives_way_to_a_short_one() {
    check(&[MySql], &["«use a»‹\\g› «1»;\n‹use a\\b›\n‹query_attributes a b›\n‹source c:\\d.sql›"]);
}

#[test]
fn sqlite_imports_data_up_to_a_line_that_starts_with_the_label() {
    check(
        &[Sqlite],
        &[
            "‹.import <<END t›\n⟦1,a;b\n⟧‹END›\n«SELECT 1»;",
            "‹.import --csv --skip 1 '<<E D' t -v ;›\n⟦it's\n\\.\n E D\ne d\n\n⟧‹E Dx y›\n«1»;",
            "‹. imp -colsep <<X \"<<END\" \"a\\\" b\"›\n⟦X\n⟧‹END›\n‹.import <<'A' t›\n‹'A'›\n",
            "‹.import <<END t›\n⟦a;\nb⟧",
        ],
    );
    for refused in ["a.csv t", "<<END", "<< END t", "t <<END", "<<END t u", "--bad <<END t"] {
        check(&[Sqlite], &[&format!("‹.import {refused}›\n«1»;\n‹.print <<END t›\n«END»")]);
    }
}

#[test]
fn sqlcmd_has_commands_that_need_no_colon() {
    check(
        &[MsSql],
        &[
            "«SELECT 1»\n‹EXIT›\n ‹quit -- c›\n‹Ed›\n‹!! dir›\n‹GO›",
            "‹SELECT 1\nRESET›\n«SELECT 2»\n‹exit (SELECT 3)›\n«4»\n‹:EXIT()›",
            "«SELECT\nreset = 1, quit\ned.a,\nexits\nexit;\n'\nEXIT\n'»",
        ],
    );
}

#[test]
fn sqlite_and_sql_server_have_commands_on_their_own_lines() {
    check(&[Sqlite], &["‹.print it's;›\n«SELECT t\n.a FROM t»;\n‹.mode csv›\n"]);
    check(
        &[MsSql],
        &[
            "«CREATE PROCEDURE p AS BEGIN SELECT 1; SELECT 2; END»\n‹GO›\n«EXEC p;»\n ‹go 3› -- c\n",
            "«SELECT '\nGO\n' /*\nGO\n*/ AS go»\n‹GO›\n‹GO›\n«SELECT 2»",
            "‹:setvar n 1›\n«SELECT $(n)»\n‹:r a.sql›\n‹GO›\n‹SELECT 1\n:reset›\n",
        ],
    );
}

#[test]
fn data_of_any_size_passes_in_pieces_under_the_limit_on_a_statement() {
    let data = format!("{}a{}\\.\nlast\n", "1\tsome text\n".repeat(20_000), "é".repeat(65_535));
    let script = format!("COPY t FROM stdin;\n{data}\\.\nSELECT '{}'", "x".repeat(70_000));
    let mut splitter = Options::new(Postgres).splitter().max_statement_len(0);
    let mut pieces = Vec::new();
    let mut errors = Vec::new();
    for chunk in script.as_bytes().chunks(1000) {
        splitter.feed(chunk);
        while let Some(item) = splitter.next_part() {
            match item {
                Ok(part) => {
                    pieces.extend((part.kind() == PartKind::Data).then(|| part.text().to_vec()))
                }
                Err(error) => errors.push(error),
            }
        }
    }
    assert!(
        matches!(errors[..], [StreamError::TokenTooLong { offset, .. }] if script[offset..].starts_with("SELECT"))
    );
    let whole = split(&script, Postgres).flatten().filter(|part| part.kind() == PartKind::Data);
    assert!(whole.map(|part| part.text().as_bytes()).eq(&pieces));
    assert_eq!((pieces.concat(), pieces.len()), (data.into_bytes(), 7));
    assert!(pieces[..4].iter().all(|piece| piece.ends_with(b"\n")));
}
