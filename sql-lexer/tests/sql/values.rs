//! What strings and quoted names stand for.

use std::borrow::Cow;

use sql_lexer::Dialect::{self, Generic, MsSql, MySql, Postgres, Sqlite};
use sql_lexer::{Token, lex};

use crate::ALL;

#[track_caller]
fn only_token(sql: &str, dialect: Dialect) -> Token<'_> {
    let token = lex(sql, dialect).next().unwrap().unwrap();
    assert_eq!(token.text(), sql, "{dialect}");
    token
}

#[track_caller]
fn check_value(dialects: &[Dialect], sql: &str, value: &str) {
    for &dialect in dialects {
        assert_eq!(only_token(sql, dialect).value().unwrap(), value, "{dialect}: {sql}");
    }
}

#[test]
fn doubled_quotes_become_single() {
    check_value(ALL, "'it''s \"\" é'''", "it's \"\" é'");
    check_value(ALL, "''", "");
    check_value(ALL, r#""x""y''""#, r#"x"y''"#);
    check_value(&[Generic, MySql, Sqlite], r"`x``y\n`", r"x`y\n");
    check_value(&[MsSql], "[[[x]]y]", "[[x]y");
    check_value(&[Generic, Postgres, Sqlite, MsSql], r"'C:\new\'", r"C:\new\");
}

#[test]
fn a_value_without_escapes_is_borrowed() {
    for sql in ["'a'", "N'a'", "E'a'", "\"a\"", "$x$a$x$", "a"] {
        assert!(matches!(only_token(sql, Postgres).value(), Ok(Cow::Borrowed("a"))), "{sql}");
    }
}

#[test]
fn dollar_quotes_and_binary_strings_have_no_escapes() {
    check_value(&[Generic, Postgres], r"$fn$'' \n $f$$fn$", r"'' \n $f$");
    check_value(&[Generic, Postgres], "$$$$", "");
    check_value(&[Generic, Postgres, MySql, Sqlite], "X'1f'", "1f");
}

#[test]
fn mysql_escapes_keep_the_backslash_of_wildcards() {
    check_value(&[MySql], r#"'\0\b\n\r\t\Z\\\'''\"'"#, "\0\x08\n\r\t\x1A\\''\"");
    check_value(&[MySql], r"'\%\_\f\é'", r"\%\_fé");
}

#[test]
fn e_strings_have_byte_and_unicode_escapes() {
    let both = [Generic, Postgres];
    check_value(&both, r"E'\b\f\n\r\t\v\\\'''\q'", "\x08\x0C\n\r\t\x0B\\''q");
    check_value(&both, r"E'\1011\x411\xg\303\xA9\8'", "A1A1xgé8");
    check_value(&both, r"E'\u00e9\U0001F980\uD83E\uDD80'", "é🦀🦀");
}

#[test]
fn unicode_strings_and_names_take_any_escape_character() {
    check_value(&[Generic, Postgres], r"U&'d\0061\+01F980\\\D83E\DD80'''", r"da🦀\🦀'");
    check_value(&[Generic, Postgres], r#"u&"\00e9""#, "é");
    assert_eq!(only_token(r"U&'!0061!!\'", Postgres).value_with_uescape('!').unwrap(), r"a!\");
}

#[test]
fn continued_strings_are_joined() {
    check_value(&[Postgres], "'a' -- it's\n -- '\r 'b''c'\n''", "ab'c");
    check_value(&[Postgres], "E'\\x4'\n'1\\n'", "\x041\n");
    check_value(&[Postgres], "U&'\\00'\n'61'", "a");
    check_value(&[MsSql], "N'a\\\r\nb\\\nc\\d'", r"abc\d");
}

#[test]
fn escapes_that_make_no_text_are_errors() {
    for (sql, words) in [
        (r"E'\u12'", "too few"),
        (r"U&'\'", "too few"),
        (r"E'\U00110000'", "no character"),
        (r"E'\uD83Ex'", "no character"),
        (r"U&'\DD80\D83E'", "no character"),
        (r"E'\xFF'", "not UTF-8"),
    ] {
        let error = only_token(sql, Postgres).value().unwrap_err();
        assert!(error.to_string().contains(words), "{sql}: {error}");
        assert_eq!(error.span(), 0..sql.len());
    }
}
