//! What every dialect agrees on.

use sql_lexer::{Dialect, Kind, lex};

use crate::{ALL, check, check_each};

#[track_caller]
fn check_kinds(sql: &str, kinds: &str) {
    check(ALL, sql, &kinds.split(' ').collect::<Vec<_>>());
}

#[test]
fn core_statements_lex() {
    check_kinds(
        "SELECT nombre, edad FROM usuarios WHERE edad >= 18;",
        "Select Ident Comma Ident From Ident Where Ident Geq Number Semicolon",
    );
    check_kinds(
        "INSERT INTO usuarios VALUES ('Juan', 25, 'Mexico');",
        "Insert Into Ident Values LParen String Comma Number Comma String RParen Semicolon",
    );
    check_kinds(
        "INNER JOIN posts p ON u.id = p.usuario_id",
        "Inner Join Ident Ident On Ident Dot Ident Eq Ident Dot Ident",
    );
}

#[test]
fn keywords_match_in_any_case() {
    let words = "Select From Where Insert Into Values Update Set Delete Create Table Drop Alter And \
                 Or Not Null Order By Group Having Join Inner Left Right On Like Returning Top \
                 Pragma Unsigned Copy Stdin Abort Zerofill";
    for sql in [words.to_owned(), words.to_uppercase(), words.to_lowercase()] {
        check_kinds(&sql, words);
        assert!(lex(&sql, Dialect::Generic).all(|token| token.unwrap().kind().is_keyword()));
    }
    check_kinds("current_timestamp SQL_CALC_FOUND_ROWS", "CurrentTimestamp SqlCalcFoundRows");
}

#[test]
fn no_other_kind_counts_as_a_keyword() {
    let sql = "a \"b\" 'c' 1 ? @d x'00' ( ) [ ] { } , ; . : :: := = <> < <= > >= + - * / % || & --";
    for token in lex(sql, Dialect::Generic).with_trivia(true) {
        assert!(!token.as_ref().unwrap().kind().is_keyword(), "{token:?}");
    }
}

#[test]
fn everyday_column_names_and_near_keywords_are_names() {
    let names =
        ["id", "name", "value", "type", "date", "text", "count", "status", "users", "e", "n"];
    check_each(ALL, "Ident", &names);
    check_each(
        ALL,
        "Ident",
        &["selects", "select_", "select1", "ſet", "current_timestamps", "a$b"],
    );
    check_each(ALL, "Ident", &["año", "Größe", "名前", "_", "selectñ"]);
}

#[test]
fn comparisons_have_all_their_spellings() {
    check_kinds("= <> != ≠ < > <= ≤ >= ≥", "Eq Neq Neq Neq Lt Gt Leq Leq Geq Geq");
    check_kinds("a≤b≠c≥1", "Ident Leq Ident Neq Ident Geq Number");
}

#[test]
fn signs_and_dots_stand_alone() {
    check(ALL, "9-4", &["Number:9", "Minus", "Number:4"]);
    check(ALL, "u._id", &["Ident:u", "Dot", "Ident:_id"]);
    check_kinds("t.*, a%2/b+c", "Ident Dot Star Comma Ident Modulo Number Slash Ident Plus Ident");
}

#[test]
fn numbers_have_fractions_and_exponents() {
    check_each(ALL, "Number", &["0", "007", "1.", "1.5", ".5", "1e5", "1.5E-3", ".5e+10", "0x1F"]);
}

#[test]
fn a_doubled_quote_stays_inside_its_string() {
    check_each(ALL, "String", &["''", "''''", "'it''s'", "'a\nb'", "'-- /*'", "'\0'"]);
    check(ALL, r"'a\\', 'b\\'", &[r"String:'a\\'", "Comma", r"String:'b\\'"]);
}

#[test]
fn a_line_comment_ends_at_any_line_end_or_with_the_input() {
    check_kinds("1 -- a\n2 -- b\r\n3 -- c\r4 --\n5 --", "Number Number Number Number Number");
}

#[test]
fn a_block_comment_ends_at_its_star_and_slash() {
    check_kinds("1/**/2/***/3/* ' -- \n*/*/* / */4", "Number Number Number Star Number");
}

#[test]
fn a_byte_order_mark_is_whitespace() {
    check_kinds("\u{FEFF}SELECT 1;\u{FEFF}SELECT", "Select Number Semicolon Select");
    let first = lex("\u{FEFF}SELECT", Dialect::Generic).with_trivia(true).next().unwrap().unwrap();
    assert_eq!((first.kind(), first.span()), (Kind::Whitespace, 0..3));
}

#[test]
fn a_dialect_is_parsed_from_its_name() {
    for &dialect in ALL {
        assert_eq!(dialect.to_string().to_uppercase().parse(), Ok(dialect));
    }
    assert!("oracle".parse::<Dialect>().unwrap_err().to_string().contains("postgres"));
}
