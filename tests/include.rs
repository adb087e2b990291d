//! Statements that `lexer!` reads from a file. `lexgen-cli/tests/inspect/include.rs` has the errors.
#![deny(warnings)]

mod items;

use items::show;

fn length(text: &str) -> usize {
    text.len()
}

lexgen::lexer! {
    #[derive(Debug, PartialEq)]
    enum Arithmetic<'s>;

    '-' => Minus, after = value;
    include "tests/include/words.rules";
    '-' => Negate;
}

lexgen::lexer! {
    #[derive(Debug, PartialEq)]
    enum Tagged<'s>;

    include "tests/include/words.rules";
    '@' letter+ => Tag;
}

#[test]
fn two_lexers_share_rules_definitions_and_sets() {
    assert_eq!(show(Arithmetic::lexer("- a' - 12")), r#"Negate Word("a'") Minus Number(2)"#);
    assert_eq!(show(Tagged::lexer("@a( { \"}")), "Tag Open Close");
}

#[test]
fn a_line_end_in_a_literal_is_lf_as_in_any_rust_file() {
    assert_eq!(show(Tagged::lexer("1)\"\n")), "Number(4)");
}
