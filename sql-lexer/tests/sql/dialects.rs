//! Where the dialects part ways.

use sql_lexer::Dialect::{Generic, MsSql, MySql, Postgres, Sqlite};

use crate::{ALL, check, check_each};

#[test]
fn a_backslash_escapes_a_quote_only_in_mysql_and_e_strings() {
    check_each(&[MySql], "String", &[r"'it\'s'", r#""a\"b""#, r"N'\''"]);
    check_each(&[Postgres, Generic], "String", &[r"E'\''", r"e'a''\\'"]);
    let two_strings = [r"String:'C:\'", "And", "Ident", "Eq", "String:'x'"];
    check(&[Generic, Postgres, Sqlite, MsSql], r"'C:\' AND q = 'x'", &two_strings);
}

#[test]
fn a_prefix_belongs_to_its_string_where_the_dialect_has_it() {
    check_each(&[Generic, Postgres, MySql, MsSql], "String", &["N'é'"]);
    check_each(&[Generic, Postgres], "String", &[r"U&'\0061'"]);
    check_each(&[Generic, Postgres, MySql, Sqlite], "HexString", &["x'1F'", "X''"]);
    check_each(&[Generic, Postgres, MySql], "BitString", &["b'101'"]);
    check(&[MySql, Sqlite, MsSql], "e'a'", &["Ident:e", "String:'a'"]);
    check(&[MySql], "_utf8mb4'a'", &["Ident:_utf8mb4", "String:'a'"]);
    check(&[Generic, Postgres], "u&v date'1'", &["Ident", "Operator", "Ident", "Ident", "String"]);
}

#[test]
fn a_dollar_quote_ends_only_at_its_own_tag() {
    let strings = ["$fn$1$f$fn$", "$$$$", "$$ ' -- $$", "$a$ $A$ $$ $a$", "$é1$$é1$"];
    check_each(&[Postgres, Generic], "String", &strings);
    check(&[Postgres, Generic], "$$a$$b a$$", &["String:$$a$$", "Ident:b", "Ident:a$$"]);
}

#[test]
fn postgres_joins_strings_across_a_line_break() {
    check_each(&[Postgres], "String", &["'a'\n'b'", "'a' -- c\r\n -- '\n 'b'", "E'a'\n'\\''"]);
    check_each(&[Postgres], "HexString", &["x'a'\n'b'"]);
    check(&[Postgres], "'a' 'b' /**/\n'c'\n-- d\n", &["String:'a'", "String:'b'", "String:'c'"]);
    check(&[Generic, MySql, Sqlite, MsSql], "'a'\n'b'", &["String:'a'", "String:'b'"]);
}

#[test]
fn names_are_quoted_in_each_dialects_way() {
    check_each(&[Generic, Postgres, Sqlite, MsSql], "QuotedIdent", &[r#""x""y""#]);
    check_each(&[Generic, MySql, Sqlite], "QuotedIdent", &["`x``y`", r"`\`"]);
    check_each(&[MsSql], "QuotedIdent", &["[x]]y]", "[[a ']"]);
    check_each(&[Generic, Postgres], "QuotedIdent", &[r#"U&"\0061""#]);
    check(&[Sqlite], "[x]]", &["QuotedIdent:[x]", "!]"]);
    check(&[Generic, Postgres], "a[1]", &["Ident", "LBracket", "Number", "RBracket"]);
}

#[test]
fn comments_nest_but_in_mysql_and_sqlite() {
    for sql in ["/*/**/*/ 7", "/*/ */ 7", "/* /* */* */ 7", "/*/*/**/*/*/ 7"] {
        check(&[Generic, Postgres, MsSql], sql, &["Number:7"]);
    }
    check(&[MySql, Sqlite], "/* /* */ 7", &["Number:7"]);
}

#[test]
fn mysql_needs_a_space_after_two_dashes() {
    check(&[MySql], "5--2", &["Number:5", "Minus", "Minus", "Number:2"]);
    check(&[MySql], "5--\t2\n6--- 7", &["Number:5", "Number:6", "Minus"]);
    check(&[Generic, Postgres, Sqlite, MsSql], "5--2", &["Number:5"]);
}

#[test]
fn a_hash_is_an_operator_a_name_or_a_comment() {
    check(&[Postgres], "6 # 3", &["Number", "Operator:#", "Number"]);
    check_each(&[MsSql], "Ident", &["#tmp", "##all", "select#1", "a@b", "$action"]);
    check(&[MySql], "# don't\n1", &["Number"]);
    check(&[Generic, Sqlite], "6 # 3", &["Number", "!#", "Number"]);
}

#[test]
fn a_postgres_operator_is_a_run_that_stops_before_a_comment_or_a_sign() {
    check(&[Postgres], "4*/**/5", &["Number", "Star", "Number"]);
    check(&[Postgres, Generic], "a<-1", &["Ident", "Lt", "Minus", "Number"]);
    check(&[Postgres, Generic], "j#>>'{a}'", &["Ident", "Operator:#>>", "String"]);
    check(&[Postgres], "a@--b\n<=+-c", &["Ident", "Operator:@", "Leq", "Plus", "Minus", "Ident"]);
    let operators = ["?-", "@-@", "<->", "|/", "!~~*", "==", "+-*", "%+", "!=-", "=>", "`"];
    check_each(&[Postgres], "Operator", &operators);
}

#[test]
fn the_other_dialects_have_fixed_operators() {
    check_each(&[Generic, MySql], "Operator", &["<=>", "&&", "!", "^", "->", "->>", "<<"]);
    check_each(&[Generic, MsSql], "Operator", &["!<", "!>", "+=", "|=", "~"]);
    check_each(&[Generic], "Operator", &["@>", "<@", "@@", "!~*", "=>"]);
    check(&[Generic, Sqlite], "==", &["Eq"]);
    check(&[Generic, Postgres, Sqlite, MsSql], "||", &["Concat"]);
    check(&[MySql], "|| :=", &["Operator:||", "Assign"]);
    check(&[Generic, Postgres, MsSql], "a::b", &["Ident", "DoubleColon", "Ident"]);
    check(&[Generic, MySql, MsSql], "a<@b", &["Ident", "Lt", "Variable:@b"]);
}

#[test]
fn a_mysql_name_can_start_with_a_digit() {
    check_each(&[MySql], "Ident", &["2fa", "1e", "0x1G", "0X1F", "0b2", "1_000", "$a"]);
    check(&[MySql], "1e+3 1e3x", &["Number:1e+3", "Number:1e3", "Ident:x"]);
}

#[test]
fn any_word_after_a_mysql_qualifier_is_a_name() {
    check(&[MySql], "u.1e5", &["Ident:u", "Dot", "Ident:1e5"]);
    check(&[MySql], "é.1.order", &["Ident:é", "Dot", "Ident:1", "Dot", "Ident:order"]);
    check(&[MySql], "u .1e5+.5", &["Ident:u", "Number:.1e5", "Plus", "Number:.5"]);
}

#[test]
fn mysql_conditional_comments_are_live() {
    let live =
        ["ConditionalStart:/*!50003", "Set", "Variable:@a", "Eq", "Number", "ConditionalEnd"];
    check(&[MySql], "/*!50003 SET @a=1 */", &live);
    let inner =
        ["ConditionalStart:/*!", "String", "Ident", "Dot", "Ident", "ConditionalEnd", "Star"];
    check(&[MySql], "/*! '*/' /* c */ a.b*/*", &inner);
    check(&[MySql], "2*/**/3 /*+ BKA(t) */", &["Number", "Star", "Number", "Hint:/*+ BKA(t) */"]);
    check(&[Generic, Postgres, Sqlite, MsSql], "/*!50003 SET @a=1 */ /*+ a */", &[]);
}

#[test]
fn numbers_have_each_dialects_forms() {
    check_each(&[Generic, Postgres, Sqlite], "Number", &["1_000", "1_0.0_1e1_0", "0xF_F"]);
    check_each(&[Generic, Postgres], "Number", &["0o17", "0b1_0"]);
    check_each(&[MySql], "Number", &["0b10"]);
    check_each(&[MsSql], "Number", &["0x", "0xAB\\\r\nCD"]);
    check_each(&[MsSql], "Money", &["$12", "$.10", "€5.50", "$-1"]);
    check(&[Postgres], "1..10", &["Number:1", "Operator:..", "Number:10"]);
    check(&[Postgres, Sqlite], "1abc 1.5e 0xG 1_", &["!1abc", "!1.5e", "!0xG", "!1_"]);
    check(&[Generic, MsSql], "1abc", &["Number:1", "Ident:abc"]);
}

#[test]
fn parameters_and_variables_are_one_token() {
    check_each(&[Generic, MySql, Sqlite, MsSql], "Parameter", &["?"]);
    check_each(&[Generic, Postgres, Sqlite], "Parameter", &["$1"]);
    check_each(&[Generic, Sqlite], "Parameter", &["?12", ":name", "$name"]);
    check_each(&[Sqlite], "Parameter", &["@name", "$a::b(c)"]);
    check_each(&[Generic, MySql, MsSql], "Variable", &["@a", "@select", "@@version"]);
    check_each(&[MySql], "Variable", &["@a.b", "@@global.x", "@'a b'", "@`a``b`", "@\"a\""]);
    check_each(&[MsSql], "Variable", &["@a#1", "$(DbName)"]);
}

#[test]
fn a_clients_backslash_command_is_one_token() {
    check(&[Generic, Postgres], "\\echo don't\r\n1", &["MetaCommand:\\echo don't", "Number"]);
    check(&[MySql], r"1\G 2", &["Number", r"MetaCommand:\G", "Number"]);
}

#[test]
fn the_rows_after_copy_from_stdin_are_not_sql() {
    let head = ["Copy", "Ident", "From", "Stdin", "Semicolon"];
    let rows = ["CopyRow:1\tO'Hara", "CopyRow: \\.", "CopyRow:\\.x", "MetaCommand:\\.", "Select"];
    let script = "COPY t FROM stdin;\r\n1\tO'Hara\r\n\r\n \\.\n\\.x\n\\.\nSELECT";
    check(&[Postgres], script, &[head, rows].concat());
    check(&[Postgres], "COPY t FROM stdin; 1", &[&head[..], &["Number"]].concat());
    let table_called_stdin = ["Copy", "Semicolon", "From", "Stdin", "Semicolon", "Number"];
    check(&[Postgres], "COPY; FROM stdin;\n1", &table_called_stdin);
}

#[test]
fn only_the_servers_that_allow_it_start_a_name_with_a_symbol() {
    check_each(&[Postgres, MySql, Sqlite], "Ident", &["§1"]);
    check(&[Generic, MsSql], "§ 1", &["!§", "Number"]);
}

#[test]
fn every_dialect_fits_a_small_stack_even_unoptimised() {
    let lex_all =
        || check(ALL, "SELECT 'a', 1.5", &["Select", "String:'a'", "Comma", "Number:1.5"]);
    std::thread::Builder::new().stack_size(192 << 10).spawn(lex_all).unwrap().join().unwrap();
}
