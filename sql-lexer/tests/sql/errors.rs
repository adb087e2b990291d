//! Each mistake is one error, in the right place and in SQL's words.

use sql_lexer::Dialect::{self, Generic, MsSql, MySql, Postgres, Sqlite};
use sql_lexer::{ErrorKind, lex};

use crate::{ALL, MANY, check};

/// Checks that `bad` is the only error after a keyword, and what its message says.
#[track_caller]
fn check_error(dialects: &[Dialect], bad: &str, words: &str) {
    let sql = format!("SELECT {bad}");
    check(dialects, &sql, &["Select", &format!("!{bad}")]);
    for &dialect in dialects {
        let error = lex(&sql, dialect).find_map(Result::err).unwrap();
        assert!(error.message().contains(words), "{dialect}: {bad:?}: {error}");
    }
}

#[test]
fn an_unclosed_string_is_one_error_from_its_opening() {
    let message = "string is never closed";
    for bad in ["'", "'a, b;\nSELECT 1", "'it''s", "'''"] {
        check_error(ALL, bad, message);
    }
    check_error(&[Generic, Postgres, MySql, MsSql], "N'a''", message);
    check_error(&[Generic, Postgres, MySql, Sqlite], "x'1F", message);
    for bad in [r"E'a\'", r"E'a\", "U&'a", "b'1", "$$ a $", "$a$ $b$ $A$"] {
        check_error(&[Generic, Postgres], bad, message);
    }
    check_error(&[Postgres], "E'a'\n'b\\'", message);
    for bad in [r"'a\'", r#""a"""#, r"N'a\"] {
        check_error(&[MySql], bad, message);
    }
}

#[test]
fn an_unclosed_name_is_one_error_from_its_opening() {
    let message = "name is never closed";
    check_error(&[Generic, Postgres, Sqlite, MsSql], r#""a""b"#, message);
    check_error(&[Generic, Postgres], r#"U&"a"#, message);
    check_error(&[Generic, MySql, Sqlite], "`a``b", message);
    check_error(&[Sqlite, MsSql], "[a b", message);
    check_error(&[MsSql], "[a]]b", message);
    check_error(&[MySql], "@`a``b", message);
}

#[test]
fn an_unclosed_comment_is_one_error_from_its_opening() {
    for bad in ["/*", "/*/", "/* a *", "/*+ a"] {
        check_error(ALL, bad, "comment is never closed");
    }
    check_error(&[Generic, Postgres, MsSql], "/* /* */ 7", "comment is never closed");
}

#[test]
fn an_unclosed_conditional_comment_points_back_to_its_opening() {
    check(&[MySql], "1 /*!40101 SET", &["Number", "ConditionalStart", "Set", "!/*!40101"]);
    let error = lex("/*! 1", MySql).find_map(Result::err).unwrap();
    assert_eq!(error.kind(), ErrorKind::UnclosedMode);
}

#[test]
fn malformed_literals_say_what_is_wrong() {
    check_error(&[Generic, MySql, Sqlite], "x'ABC'", "even number");
    check_error(&[Generic, MySql], "b'12'", "0 and 1");
    check_error(&[Postgres], r#""""#, "empty");
    check_error(&[Postgres], "1e+", "number");
}

#[test]
fn what_a_word_processor_leaves_is_named() {
    check_error(ALL, "’", "typographic quote");
    check_error(&[Postgres, MySql, Sqlite], "\u{A0}", "no-break space");
    check(&[Generic, MsSql], "SELECT\u{A0}a\u{3000}", &["Select", "Ident:a"]);
    check_error(&[Generic], "#", "dialect");
}

/// At each opener the lexer could search the rest of the input for a closer. See [`MANY`].
#[test]
fn many_openers_take_one_pass() {
    let count = MANY;
    let tags: String = (0..count).map(|tag| format!("$t{tag}$ ")).collect();
    assert_eq!(lex(&tags, Postgres).count(), 1);
    for &dialect in ALL {
        assert_eq!(lex(&"/* ".repeat(count), dialect).count(), 1);
    }
    assert_eq!(lex(&"+-".repeat(count), Postgres).count(), 2 * count);
    assert_eq!(lex(&"$(".repeat(count), MsSql).count(), 1);
    assert_eq!(lex(&"$a(".repeat(count), Sqlite).count(), 2 * count);
    assert_eq!(lex(&format!("''{}", "\n--".repeat(count)), Postgres).count(), 1);
}
