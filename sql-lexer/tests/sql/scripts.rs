//! The tokens of scripts, as their clients read them.

use sql_lexer::Dialect::{self, MsSql, MySql, Postgres, Sqlite};
use sql_lexer::{Kind, Options, lex};

/// Checks the items, each written as its text after `Kind:` if a client acts on it, and joined by `|`.
#[track_caller]
fn check(dialect: Dialect, sql: &str, expected: &str) {
    use Kind::{CopyRow, MetaCommand, Terminator};
    let items = Options::new(dialect).with_empty_rows(true).lex(sql).map(|item| match item {
        Ok(it) if matches!(it.kind(), CopyRow | MetaCommand | Terminator) => {
            format!("{:?}:{}", it.kind(), it.text())
        }
        Ok(token) => token.text().into(),
        Err(error) => format!("!{}", &sql[error.span()]),
    });
    assert_eq!(Vec::from_iter(items).join("|"), expected, "{dialect}: {sql:?}");
}

#[track_caller]
fn check_kinds(options: Options, sql: &str, expected: &str) {
    let kinds =
        options.lex(sql).map(|item| item.map_or("!".into(), |token| format!("{:?}", token.kind())));
    assert_eq!(Vec::from_iter(kinds).join(" "), expected, "{sql:?}");
}

#[track_caller]
fn rows(sql: &str) -> Vec<&str> {
    let tokens = Options::new(Postgres).with_empty_rows(true).lex(sql).map(Result::unwrap);
    tokens.filter(|token| token.kind() == Kind::CopyRow).map(|token| token.text()).collect()
}

#[test]
fn rows_start_on_the_line_after_any_copy_from_the_script() {
    for line in [
        "COPY t FROM stdin; ",
        "COPY t (a, \"b\") FROM stdin WITH (FORMAT csv); -- c",
        "COPY t FROM stdin; SELECT 2; /* c */",
        "\\copy t from stdin",
        "\\COPY s.t (a) FROM STDIN with csv",
        "COPY t FROM stdin \\g",
        "/* c */ copy t from stdout;",
    ] {
        for end in ["\n", "\r\n", "\r"] {
            assert_eq!(rows(&[line, "it's", "\\.", "SELECT 1;"].join(end)), ["it's"], "{line}");
        }
    }
    assert_eq!(rows("COPY t FROM stdin; COPY u FROM stdin;\n'\n\\.\n\"\n\\.\nSELECT"), ["'", "\""]);
}

#[test]
fn a_statement_that_psql_holds_back_takes_effect_when_it_is_sent() {
    assert_eq!(rows("COPY a FROM stdin \\;\nSELECT 42;\n1\n\\.\n"), ["1"]);
    assert_eq!(rows("COPY a FROM stdin \\;\n\\g\n1\n\\.\n"), ["1"]);
    assert_eq!(rows("COPY a FROM stdin \\;\nCOPY b FROM stdin;\n1\n\\.\n2\n\\.\n3"), ["1", "2"]);
    assert!(rows("COPY a FROM stdin \\; \\r\nSELECT 1;\n2").is_empty());

    let after_set = |rest| {
        has_escapes(
            Options::new(Postgres),
            &format!("SET standard_conforming_strings = off \\;{rest}"),
        )
    };
    assert_eq!(["\n", "\nSELECT 1;\n", " \\r\nSELECT 1;\n"].map(after_set), [false, true, false]);
}

#[test]
fn no_rows_follow_what_only_looks_like_it() {
    for line in [
        "CREATE TABLE j(copy int, stdin text);",
        "COPY (SELECT * FROM stdin) TO stdout;",
        "COPY t TO stdin;",
        "COPY stdin FROM 'stdin';",
        "\\copy t from pstdin",
        "\\copy t from stdin.csv csv",
        "COPY t FROM stdin \\r",
    ] {
        assert_eq!(rows(&format!("{line}\nSELECT 1;")), [""; 0], "{line}");
    }
}

#[test]
fn a_row_can_be_empty_or_hold_a_cr() {
    assert_eq!(rows("COPY t FROM stdin;\na\n\nb\n\\.\n"), ["a", "", "b"]);
    assert_eq!(rows("COPY t FROM stdin;\r\n\r\n\"a\rb\"\r\nlast"), ["", "\"a\rb\"", "last"]);
}

#[test]
fn a_delimiter_cuts_any_token_but_quoted_text_and_comments() {
    let after = |command: &str, sql: &str, expected: &str| {
        check(MySql, &format!("{command}\n{sql}"), &format!("MetaCommand:{command}|{expected}"));
    };
    after(
        "DELIMITER $$",
        "END$$1$$ '$$'`$$`/*$$*/ # $$\n;$",
        "END|Terminator:$$|1|Terminator:$$|'$$'|`$$`|;|$",
    );
    for command in ["delimiter //", "\\d //", "DELIMITER\t// junk", "DELIMITER '//'"] {
        after(command, "1/2///*/*/", "1|/|2|Terminator://");
    }
    after("DELIMITER go", "ago GO", "a|Terminator:go|GO");
    after("DELIMITER #", "1#'a\n'#", "1|Terminator:#|'a\n'|Terminator:#");
    after("DELIMITER /*!*/;", "1/*!*/;/*! 2 */", "1|Terminator:/*!*/;|/*!|2|*/");
    after("DELIMITER 1234567890abcdefgh", "''1234567890abcde", "''|Terminator:1234567890abcde");
    after("DELIMITER \\g", "1;", "1|;");
    check_kinds(
        Options::new(MySql),
        "DELIMITER $$\nEND$$a.end$$",
        "MetaCommand End Terminator Ident Dot Ident Terminator",
    );
}

#[test]
fn a_named_command_of_mysql_comes_between_statements() {
    check(MySql, "x(\ndelimiter int); DELIMITER //", "x|(|delimiter|int|)|;|DELIMITER|/|/");
    check(
        MySql,
        "source it's.sql\n1; source b; 2",
        "MetaCommand:source it's.sql|1|;|MetaCommand:source b|;|2",
    );
    check(MySql, "a,\nsource b; source c", "a|,|source|b|;|source|c");
    check(MySql, " use d\nUSE e;\nexit", "MetaCommand:use d|USE|e|;|MetaCommand:exit");
    check(
        MySql,
        "use d\\g\nuse e \\d //\n1;",
        "use|d|MetaCommand:\\g|MetaCommand:use e \\d //|1|;",
    );
    check(
        MySql,
        "\\! echo it's; 1\\p\\. a b",
        "MetaCommand:\\! echo it's|;|1|MetaCommand:\\p|MetaCommand:\\. a b",
    );
    check(MySql, "--it's\n1--1", "1|-|-|1");
}

#[test]
fn sqlite_has_commands_in_column_one_between_statements() {
    check(
        Sqlite,
        "/* c */\n.print it's\n# it's\nt\n.a;\n .b",
        "MetaCommand:.print it's|t|.|a|;|.|b",
    );
    check(Sqlite, "1\ngo\n2\n / -- c\n3\n/ 4 go", "1|Terminator:go|2|Terminator:/|3|/|4|go");
    check(Sqlite, "4 -- c\n/\n2 -- c\n+ 1\n/", "4|/|2|+|1|Terminator:/");
    check(Sqlite, "CREATE TRIGGER BEGIN 1;\n.a\n/\n2", "CREATE|TRIGGER|BEGIN|1|;|.|a|/|2");
}

#[test]
fn sqlcmd_has_commands_on_lines_of_their_own() {
    for command in [r":r ..\a.sql", ":setvar n it's", ":ON ERROR exit", r"!! dir c:\"] {
        check(MsSql, &format!("1\n  {command}\n2"), &format!("1|MetaCommand:{command}|2"));
    }
    check(MsSql, "1\n go 3 -- c\nGO--c\nGo", "1|Terminator:go 3|Terminator:GO|Terminator:Go");
    check(MsSql, "1 GO\nGO;\nGO x\n:rest a :r b", "1|GO|GO|;|GO|x|:|rest|a|:|r|b");
}

#[test]
fn a_psql_command_ends_at_a_backslash_outside_quotes() {
    check(Postgres, r"1\; [1\:2]", r"1|\;|[|1|\:|2|]");
    check(Postgres, r"\echo a \\ 1", r"MetaCommand:\echo a \\|1");
    check(
        Postgres,
        r#"\echo 'a \\ \'' "\" `\` \x"#,
        r#"MetaCommand:\echo 'a \\ \'' "\" `\` |MetaCommand:\x"#,
    );
    check(Postgres, r"\! dir c:\ \\ 1", r"MetaCommand:\! dir c:\ \\ 1");
    check_kinds(
        Options::new(Postgres),
        r#":'v' :"v" :{?v} ::"c""#,
        "Variable Variable Variable DoubleColon QuotedIdent",
    );
}

#[test]
fn a_colon_after_an_operand_in_brackets_makes_a_slice() {
    let count = |sql| lex(sql, Postgres).flatten().filter(|it| it.kind() == Kind::Variable).count();
    check(Postgres, "SELECT x[1:'2''3']", "SELECT|x|[|1|:|'2''3'|]");
    for sql in [
        r#"x[a :"b"]"#,
        "x[f(1):'2']",
        "x[y[1]:'2']",
        "x['1'/**/:'2']",
        "x[first:'2']",
        "x[t.from:'2']",
        "x[f(y[1:'2'])]",
        "SELECT 1, ARRAY[x[1:'2']]",
        "SELECT (ARRAY[1])[1:'2']",
        "SELECT ARRAY(SELECT x[1:'2'])",
        "x[1][2:'3']",
    ] {
        assert_eq!(count(sql), 0, "{sql}");
    }
    for sql in [
        "x[:'v']",
        "x[:'v':'2']",
        "x[1 + :'v']",
        "ARRAY[1, :'v']",
        "x[CASE WHEN a THEN :'v' END]",
        r#"SELECT x[1] :"v""#,
        "x[1; date :'v'",
        "x[f(date :'v')]",
        "SELECT 1, ARRAY[date :'v']",
        "SELECT 1, array /**/ [[1], [now() AT TIME ZONE :'v']]",
        "x[ARRAY[date :'v']:'2']",
    ] {
        assert_eq!(count(sql), 1, "{sql}");
    }
}

#[test]
fn the_words_of_sqlcmd_are_ordinary_inside_a_line() {
    check_kinds(
        Options::new(MsSql),
        "exit quit reset ed\nexit",
        "Exit Ident Ident Ident MetaCommand",
    );
}

#[test]
fn a_delimiter_or_command_joins_no_qualified_name() {
    let mysql = Options::new(MySql);
    check_kinds(mysql, r"1\g.5", "Number MetaCommand Number");
    check_kinds(mysql, "DELIMITER //\nSELECT .5//", "MetaCommand Select Number Terminator");
    check_kinds(mysql, "DELIMITER .\nend.a", "MetaCommand End Terminator Ident");
}

/// Whether a backslash escapes after this script.
fn has_escapes(options: Options, script: &str) -> bool {
    options.lex(&format!("{script}'\\''")).all(|item| item.is_ok())
}

#[test]
fn psql_follows_standard_conforming_strings_from_the_next_line() {
    let postgres = Options::new(Postgres);
    let off = "SET standard_conforming_strings=off;";
    assert!(has_escapes(postgres, &format!("{off}\n")) && !has_escapes(postgres, off));
    assert!(has_escapes(postgres, "set session Standard_Conforming_Strings to 'false' \\g\n"));
    assert!(!has_escapes(
        postgres,
        "SET other = off; UPDATE t SET standard_conforming_strings = off;\n"
    ));
    for undo in [
        "RESET standard_conforming_strings",
        "RESET ALL",
        "SET standard_conforming_strings = DEFAULT",
    ] {
        assert!(!has_escapes(postgres, &format!("{off}\n{undo};\n")));
        assert!(has_escapes(postgres.standard_conforming_strings(false), &format!("{undo};\n")));
    }
    assert!(!has_escapes(postgres, &format!("{off}\n\\c other\n")));
    let script = format!("'\\n' ;{off}\n'a\\'\\x41'");
    let values = lex(&script, Postgres)
        .flatten()
        .filter(|it| it.kind() == Kind::String)
        .map(|it| it.value().unwrap());
    assert_eq!(Vec::from_iter(values), ["\\n", "a'A"]);
}

#[test]
fn mysql_follows_sql_mode_through_variables() {
    let mysql = Options::new(MySql);
    let raw = "SET sql_mode='STRICT_ALL_TABLES,no_backslash_escapes';";
    for script in [
        raw,
        "SET @a = f(1, 2), @@SESSION.sql_mode := CONCAT(@@sql_mode, ',NO_BACKSLASH_ESCAPES');",
        "SET GLOBAL a = 1, SESSION sql_mode = 1048576;",
        "SET sql_mode = CONCAT(REPLACE(@@sql_mode, 'ANSI', ''), ',NO_BACKSLASH_ESCAPES');",
        "SET sql_mode = REPLACE('NO_BACKSLASH_ESCAPES,ANSI', 'ANSI', '');",
        &format!(
            "{raw} /*!40101 SET @old=@@sql_mode, sql_mode='' */; SET @b=1; SET sql_mode=@OLD;"
        ),
    ] {
        assert!(!has_escapes(mysql, script), "{script}");
    }
    for undo in ["''", "DEFAULT", "REPLACE(@@sql_mode, 'NO_BACKSLASH_ESCAPES', '')", "@old"] {
        assert!(
            has_escapes(mysql, &format!("SET @old=@@sql_mode; {raw} SET sql_mode={undo};")),
            "{undo}"
        );
    }
    assert!(has_escapes(mysql, "SET GLOBAL a=1, sql_mode='NO_BACKSLASH_ESCAPES';"));
    assert!(!has_escapes(mysql.no_backslash_escapes(true), ""));
    check_kinds(
        mysql,
        r#"SET sql_mode="ANSI"; "a\" '\''"#,
        "Set Ident Eq String Semicolon QuotedIdent String",
    );
    check_kinds(mysql.no_backslash_escapes(true), r#""a\" @'\'"#, "String Variable");
    let token =
        mysql.no_backslash_escapes(true).ansi_quotes(true).lex(r"'\n'").next().unwrap().unwrap();
    assert_eq!(token.value().unwrap(), r"\n");
}

#[test]
fn small_things_are_as_the_servers_have_them() {
    let [mysql, mssql, sqlite] = [MySql, MsSql, Sqlite].map(Options::new);
    check_kinds(
        mysql,
        "/*M!100100 1 */ /*M!999999\\- it's */ /*m! */",
        "ConditionalStart Number ConditionalEnd",
    );
    check_kinds(
        mysql,
        r"order.id order .id order.* \N",
        "Ident Dot Ident Order Dot Ident Order Dot Star Null",
    );
    check_kinds(mssql, "1e 1e+ 1.e $1e2 $ 1 STOPLIST", "Number Number Number Money Money Stoplist");
    check_kinds(sqlite, "1 #a #1", "Number Parameter ! Number");
    for (alias, dialect) in
        [("PostgreSQL", Postgres), ("mariadb", MySql), ("sqlite3", Sqlite), ("tsql", MsSql)]
    {
        assert_eq!(alias.parse(), Ok(dialect));
    }
}

#[test]
fn any_byte_may_stand_in_a_string_a_comment_a_row_or_a_name() {
    let script =
        b"COPY si\xE9e FROM stdin; --\xFF\n\xC3\t\0\n\\.\nE'\xC3\xA9\xFF\\000\xC3' analy\xE9e";
    let tokens = Vec::from_iter(Options::new(Postgres).lex_bytes(script).map(Result::unwrap));
    assert!(tokens.iter().all(|token| token.text() == &script[token.span()]));
    assert_eq!(
        [1, 5, 7, 8].map(|at| tokens[at].kind()),
        [Kind::Ident, Kind::CopyRow, Kind::String, Kind::Ident]
    );
    assert_eq!(*tokens[7].value_bytes().unwrap(), *b"\xC3\xA9\xFF\0\xC3");
}
