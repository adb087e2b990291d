//! `mark`, and `^` in `after`.
#![deny(warnings)]

mod items;

use items::show;
use lexgen::Lexer;

lexgen::lexer! {
    #[derive(Clone, Debug, PartialEq)]
    #[lexer(max_mode_depth = 2)]
    enum Token;

    skip ' '+;
    skip '\n', mark = LineStart;
    #[lexer(trivia)] '~'+ => Wave, mark = Name;
    '#' => Directive, after = [^, LineStart];
    '#' => Hash;
    '/' => Divide, after = [Name, Number];
    '/' => Regex;
    '!' => Late, not_after = ^;
    ['a'-'z']+ => Name;
    ['A'-'Z']+ => Name, mark = Hash;
    ['0'-'9']+ => Number(u8), mark = Number;
    '$' ['0'-'9']+ => Number(u8), |lex| lex.slice()[1..].parse();
    '%' => Percent, lexgen::skip, mark = LineStart;
    '(' => Open, push = Initial, mark = LineStart;
    ')' => Close, pop, mark = Name;
    '<' => Quoted, until = ">", mark = Name;
    reject '"', "no strings", mark = Name;
}

/// The items, which a stream, a cursor, a buffer and a chain of snapshots must give too.
fn lex(input: &str) -> String {
    let expected = Vec::from_iter(Token::lexer(input).spanned());
    assert_eq!(Vec::from_iter(Token::lexer(input).cursor()), expected);
    assert_eq!(items::fed_bytewise(Token::feeder(), input), expected);
    let mut lex = Token::lexer(input);
    for (item, span) in &expected {
        lex = Token::lexer(input).resume(lex.span().end, &lex.snapshot());
        assert_eq!((lex.next_token().unwrap().ok(), &lex.span()), (item.clone().ok(), span));
    }
    show(Token::lexer(input))
}

#[test]
fn a_mark_replaces_the_variant_for_after_alone() {
    assert_eq!(lex("a/A/"), "Name Divide Name Regex");
    assert_eq!(lex("(#)/"), "Open Directive Close Divide");
    assert_eq!(lex("<a>/"), "Quoted Divide");
}

#[test]
fn a_mark_may_have_the_name_of_a_trivia_variant() {
    lexgen::lexer! {
        #[derive(Debug)]
        enum Lines;

        #[lexer(trivia)] '\n' => Break, mark = Break;
        '\\' '\n' => Break;
        '#' => Directive, after = Break;
        '#' => Hash;
    }
    assert_eq!(show(Lines::lexer("#\n#\\\n#")), "Hash Directive Hash");
    assert_eq!(show(Lines::lexer("\n#\\\n#").with_trivia()), "Break Directive Break Hash");
}

#[test]
fn a_skip_or_trivia_may_leave_a_mark() {
    assert_eq!(lex("a#\n  #%#"), "Name Hash Directive Directive");
    assert_eq!(lex("/~~ /"), "Regex Divide");
    assert_eq!(show(Token::lexer("/~~ /").with_trivia()), "Regex Wave Divide");
}

#[test]
fn a_mark_holds_where_its_match_becomes_an_error() {
    assert_eq!(lex("\"/"), "BadValue@0..1 Divide");
    assert_eq!(lex("300/"), "BadValue@0..3 Divide");
    assert_eq!(lex("$300/"), "BadValue@0..4 Regex");
    assert_eq!(lex(")/"), "NothingToPop@0..1 Divide");
    assert_eq!(lex("((a(#))"), "Open Open Name ModeTooDeep@3..4 Directive Close Close");
}

#[test]
fn a_caret_is_the_start_until_the_first_token_or_mark() {
    assert_eq!(lex(" ? ##"), "UnexpectedChar@1..2 Directive Hash");
    assert_eq!(lex("!/!"), "UnexpectedChar@0..1 Regex Late");
}

#[test]
fn a_morph_forgets_the_last_token_so_a_caret_holds_again() {
    let mut lex = Token::lexer("a#");
    lex.next_token();
    assert_eq!(lex.morph::<Token>().next_token(), Some(Ok(Token::Directive)));
}

#[test]
fn the_derive_has_marks_and_a_callback_may_still_be_called_mark() {
    #[derive(Lexer, Debug)]
    #[lexer(extras = u8, skip(";", mark = Fresh))]
    enum Derived {
        #[token("a", after = [^, Fresh])]
        First,
        #[token("a", mark)]
        Later,
    }
    fn mark(lex: &mut Lexer<Derived>) {
        lex.extras += 1;
    }
    let mut lex = Derived::lexer("aa;aaa");
    assert_eq!(show(&mut lex), "First Later First Later Later");
    assert_eq!(lex.extras, 3);
}
