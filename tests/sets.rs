//! Named lists of variants, marks and modes.
#![deny(warnings)]

mod items;

use items::show;
use lexgen::Lexer;

lexgen::lexer! {
    #[derive(Debug)]
    #[lexer(modes(everywhere), entry_modes(nested))]
    #[lexer(layout(newline = Nl, indent = In, dedent = Out, open = openers, close = [Close], reset = [keywords]))]
    enum Listed;

    mode everywhere {
        skip ' ';
        '/' => Div, after = [operand, Name];
        '/' => Regex;
        '#' => Directive, not_after = [value, Div, Regex];
        ['a'-'c'] => Name;
        '1' => Number;
        "def" => Def;
        '(' => Paren, push = Round;
        '[' => Square, push = Boxed;
        '\n' => Nl;
    }
    ')' | ']' => Close, mode = nested, pop, mark = Closed;
    '!' => Bang, mode(Code, Round), after = at_start;
    In;
    Out;

    set everywhere = [Code, nested];
    set nested = [Round, Boxed];
    set operand = [value, Closed, value];
    set value = [Name, Number];
    set at_start = [^, Nl];
    set openers = [Paren, Square, more_openers];
    set more_openers = [Square];
    set keywords = Def;
}

#[test]
fn a_set_stands_in_any_list_and_in_another_set() {
    let lex = |input| show(Listed::lexer(input));
    assert_eq!(
        lex("/ a / 1 / ([/]) /"),
        "Regex Name Div Number Div Paren Square Regex Close Close Div Nl"
    );
    assert_eq!(lex("! # a #\n!"), "Bang Directive Name UnexpectedChar@6..7 Nl Bang Nl");
    assert_eq!(lex("[\na]"), "Square Name Close Nl");
    assert_eq!(lex("(\ndef)"), "Paren UnclosedBracket@0..1 Nl Def Close Nl");
    assert_eq!(Listed::lexer("").mode(), ListedMode::Code);
}

#[test]
fn the_derive_has_sets_too() {
    #[derive(Lexer, Debug)]
    #[lexer(set operand = [Name, Close], set both = [Code, Group], modes(both))]
    enum Token {
        #[token("a", mode(both))]
        Name,
        #[token("(", push = Group, mode = Code)]
        Open,
        #[token(")", pop, mode = Group)]
        Close,
        #[token("-", after = operand, mode = both)]
        Minus,
        #[token("-", mode = both)]
        Negate,
    }
    assert_eq!(show(Token::lexer("-(-a-)-")), "Negate Open Negate Name Minus Close Minus");
}

#[test]
fn set_and_include_may_still_name_a_definition_or_a_variant() {
    lexgen::lexer! {
        #[derive(Debug)]
        #[allow(non_camel_case_types, dead_code)]
        enum Token;

        let set = 's';
        let include = 'i';
        set include => A;
        include "x" => B;
        set;
        include(u8);
    }
    assert_eq!(show(Token::lexer("siix")), "A B");
}
