//! Every form and return type of a callback, extras, error types and `extend`.

mod items;

use std::collections::HashMap;
use std::num::ParseIntError;

use items::{all, show};
use lexgen::{Error, ErrorKind, Filter, FilterResult, Lexer, Skip};

/// The digit that ends the match picks what a callback returns.
fn pick<T>(slice: &str, choices: impl IntoIterator<Item = T>) -> T {
    choices.into_iter().nth(slice[1..].parse().unwrap()).unwrap()
}

fn filter<T>(slice: &str, value: T) -> Filter<T> {
    pick(slice, [Filter::Emit(value), Filter::Skip])
}

fn result<T>(slice: &str, value: T) -> Result<T, ErrorKind> {
    pick(slice, [Ok(value), Err(ErrorKind::UnexpectedEnd)])
}

fn filter_result<T>(slice: &str, value: T) -> FilterResult<T, &'static str> {
    pick(slice, [FilterResult::Emit(value), FilterResult::Skip, FilterResult::Error("no")])
}

#[test]
fn return_types_for_a_variant_with_a_field() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("a.", |_| 1)]
        #[regex("b.", |lex| pick(lex.slice(), [Some(2), None]))]
        #[regex("c.", |lex| result(lex.slice(), 3))]
        #[regex("d.", |lex| filter(lex.slice(), 4))]
        #[regex("e.", |lex| filter_result(lex.slice(), 5))]
        N(u8),
        #[regex("f.", |_| None::<u8>)]
        Maybe(Option<u8>),
        #[regex("g.", |_| false)]
        Flag(bool),
        #[regex("h.", |_| "fixed")]
        Static(&'static str),
    }
    assert_eq!(
        show(Token::lexer("a0b0c0d0e0f0g0")),
        "N(1) N(2) N(3) N(4) N(5) Maybe(None) Flag(false)"
    );
    assert_eq!(show(Token::lexer("h0")), r#"Static("fixed")"#);
    assert_eq!(show(Token::lexer("b1c1d1e1e2")), "BadValue@0..2 UnexpectedEnd@2..4 BadValue@8..10");
}

#[test]
fn return_types_for_a_variant_without_a_field() {
    #[derive(Lexer, Debug)]
    enum Token {
        #[regex("a.", |_| ())]
        #[regex("b.", |lex| pick(lex.slice(), [true, false]))]
        #[regex("c.", |lex| pick(lex.slice(), [Some(()), None]))]
        #[regex("d.", |lex| result(lex.slice(), ()))]
        #[regex("e.", |lex| filter(lex.slice(), ()))]
        #[regex("f.", |lex| filter_result(lex.slice(), ()))]
        #[regex("g.", |_| Skip)]
        #[regex("h.", lexgen::skip)]
        #[regex("i.", |lex| result(lex.slice(), Skip))]
        U,
    }
    assert_eq!(show(Token::lexer("a0b0c0d0e0f0")), "U U U U U U");
    assert_eq!(show(Token::lexer("e1f1g0h0i0")), "");
    assert_eq!(
        show(Token::lexer("b1c1d1f2i1")),
        "BadValue@0..2 BadValue@2..4 UnexpectedEnd@4..6 BadValue@6..8 UnexpectedEnd@8..10"
    );
}

#[test]
fn a_callback_may_return_another_token() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token<'s> {
        #[regex("a.", |lex| Token::Other(lex.slice()))]
        #[regex("b.", |lex| pick(lex.slice(), [Some(Self::Other("b")), None]))]
        #[regex("c.", |lex| result(lex.slice(), Token::Other("c")))]
        #[regex("d.", |lex| filter(lex.slice(), Token::Other("d")))]
        #[regex("e.", |lex| filter_result(lex.slice(), Token::Other("e")))]
        Never,
        Other(&'s str),
    }
    assert_eq!(
        show(Token::lexer("a0b0c0d0e0")),
        r#"Other("a0") Other("b") Other("c") Other("d") Other("e")"#
    );
    assert_eq!(show(Token::lexer("b1c1d1e1e2")), "BadValue@0..2 UnexpectedEnd@2..4 BadValue@8..10");
}

#[test]
fn return_types_for_a_skip_rule() {
    #[derive(Lexer, Debug)]
    #[lexer(extras = u32, skip("a.", |lex| lex.extras += 1), skip("b.", lexgen::skip))]
    #[lexer(skip("c.", |lex| result(lex.slice(), ())))]
    #[lexer(skip("d.", callback = |lex| result(lex.slice(), Skip)))]
    enum Token {
        #[token("!", |lex| lex.extras == 2)]
        TwoSeen,
    }
    assert_eq!(
        show(Token::lexer("a0b0c0d0a0!c1d1")),
        "TwoSeen UnexpectedEnd@11..13 UnexpectedEnd@13..15"
    );
}

#[test]
fn a_callback_is_any_expression_and_may_hold_commas() {
    fn constant<const A: usize, const B: usize>(_: &mut Lexer<Token>) -> usize {
        A + B
    }
    fn times(factor: usize) -> impl Fn(&mut Lexer<Token>) -> usize {
        move |lex| factor * lex.slice().len()
    }
    fn priority(_: &mut Lexer<Token>) -> usize {
        10
    }
    impl Token {
        fn one(_: &mut Lexer<Self>) -> usize {
            1
        }
    }
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[token("a", Self::one)]
        #[token("b", priority = 1, callback = constant::<1, 1>,)]
        #[token("c", times(3), priority = 1)]
        #[token("d", |lex: &mut Lexer<'_, Token>| lex.span().end, priority = 1)]
        #[token("e", |_| -> Result<usize, Error> { "5".parse().map_err(Error::from) }, priority = 1)]
        #[token("f", move |_| HashMap::<u8, u8>::new().len() | 6, priority = 1)]
        #[token("g", |lex| if lex.span().start < 9 { 7 } else { 0 }, priority = 1)]
        #[token("h", |_| { let n: usize = "8".parse().ok()?; Some(n) })]
        #[token("i", |lex| { if lex.slice() == "i" { return 9; } 0 })]
        #[token("j", priority)]
        N(usize),
    }
    assert!(Token::lexer("abcdefghij").eq((1..=10).map(|n| Ok(Token::N(n)))));
}

#[test]
fn the_field_decides_what_parse_gives() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("#[0-9]+", |lex| lex.slice()[1..].parse())]
        Byte(u8),
        #[regex("%[0-9]+", |lex| lex.slice()[1..].parse().ok())]
        Float(f32),
    }
    assert_eq!(show(Token::lexer("#7%2#300")), "Byte(7) Float(2.0) BadValue@4..8");
}

#[test]
fn an_error_from_a_callback_keeps_its_words_and_gets_its_span() {
    #[derive(Lexer, Debug)]
    #[lexer(skip " ")]
    enum Token {
        #[token("goto", |_| Err::<(), _>("considered harmful"))]
        Goto,
    }
    let error = Token::lexer(" goto").next().unwrap().unwrap_err();
    assert_eq!((error.message(), error.span()), ("considered harmful", 1..5));
}

#[test]
fn extras_may_borrow_and_need_no_default() {
    struct Names<'s>(Vec<&'s str>);

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = Names<'s>, skip " ")]
    enum Token {
        #[regex("[a-z]+", |lex| { let name = lex.slice(); lex.extras.0.push(name); lex.extras.0.len() })]
        Name(usize),
    }
    let mut lex = Token::lexer_with_extras("a bc", Names(vec!["std"]));
    assert!(lex.by_ref().eq([Ok(Token::Name(2)), Ok(Token::Name(3))]));
    assert_eq!(lex.extras.0, ["std", "a", "bc"]);
}

#[derive(Debug, Default, PartialEq)]
enum LogosStyle {
    #[default]
    Unknown,
    Number,
    At(usize),
}

impl From<ParseIntError> for LogosStyle {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

#[test]
fn an_error_type_is_made_by_default() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error = LogosStyle)]
    enum Token {
        #[regex("[0-9]+")]
        #[regex("#[0-9]+", |lex| lex.slice()[1..].parse())]
        #[token("!", |_| None)]
        Byte(u8),
    }
    use LogosStyle::{Number, Unknown};
    assert_eq!(all(Token::lexer("300#300!?")), [Number, Number, Unknown, Unknown].map(Err));
}

#[test]
fn an_error_type_is_made_by_a_callback() {
    fn at_end(lex: &mut Lexer<Named>) -> LogosStyle {
        LogosStyle::At(lex.span().end)
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error(LogosStyle, callback = at_end))]
    enum Named {
        #[token("a", |_| false)]
        A,
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error(&'s str, |lex| lex.slice()))]
    enum Borrowing {
        #[token("a")]
        A,
    }
    assert_eq!(all(Named::lexer("éa")), [2, 3].map(LogosStyle::At).map(Err));
    assert_eq!(all(Borrowing::lexer("éa")), [Err("é"), Ok(Borrowing::A)]);
}

#[test]
fn an_error_type_is_made_from_the_lexers_error_before_its_default() {
    #[derive(Debug, Default, PartialEq)]
    struct Located(Option<(ErrorKind, lexgen::Span)>);

    impl From<Error> for Located {
        fn from(error: Error) -> Self {
            Self(Some((error.kind(), error.span())))
        }
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error = Located)]
    enum Token {
        #[regex("[0-9]+")]
        Byte(u8),
    }
    let expected = [(ErrorKind::UnexpectedChar, 0..1), (ErrorKind::BadValue, 1..4)];
    assert_eq!(all(Token::lexer("?300")), expected.map(|error| Err(Located(Some(error)))));
}

#[test]
fn extend_finds_the_end_before_the_payload_is_made() {
    fn closing_hashes(opening: &str, rest: &str) -> Option<usize> {
        let closing = format!("\"{}", &opening[1..opening.len() - 1]);
        Some(rest.find(&closing)? + closing.len())
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ", skip("%", extend = |_, rest| Some(rest.find('%')? + 1)))]
    enum Token<'s> {
        #[regex("r#*\"", extend = closing_hashes)]
        Raw(&'s str),
        #[regex("[0-9]:", |lex| &lex.slice()[2..], extend = |count, _| count[..1].parse().ok())]
        Counted(&'s str),
    }
    let source = r###"r#"a"b"# % r" % 2:xy"###;
    assert_eq!(all(Token::lexer(source)), [Token::Raw(&source[..8]), Token::Counted("xy")].map(Ok));
    assert_eq!(show(Token::lexer(r#"r#"a" 1:x"#)), "UnexpectedEnd@0..9");
    assert_eq!(show(Token::lexer("1:é0:")), r#"BadOffset@0..4 Counted("")"#);
    assert_eq!(show(Token::lexer("9:x")), "BadOffset@0..3");
}

#[test]
fn a_callbacks_error_may_borrow_from_the_lexer() {
    #[derive(Clone, Debug, Default, PartialEq)]
    struct Owned(String);

    impl From<&str> for Owned {
        fn from(text: &str) -> Self {
            Self(text.into())
        }
    }

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(extras = String, error = Owned)]
    enum Token {
        #[token("a", |lex| Err::<u8, _>(lex.extras.as_str()))]
        #[token("b", refuse)]
        Number(u8),
    }

    fn refuse<'l>(lex: &'l mut Lexer<Token>) -> Result<u8, &'l str> {
        Err(&lex.extras)
    }

    let items = Vec::from_iter(Token::lexer_with_extras("ab", "no".into()));
    assert_eq!(items, [Err("no".into()), Err("no".into())]);
}
