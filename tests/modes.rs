//! Modes, from rules and from callbacks, and `morph`.

mod items;

use items::{all, show};
use lexgen::{Lexer, lexer};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(modes(Round, Square), max_mode_depth = 3, skip(" ", mode(_)))]
enum Token {
    #[token("(", mode(_), push = Round)]
    #[token("[", mode(Initial, Round), push = Square)]
    Open,
    #[token(")", mode(Initial, Round), pop)]
    #[token("]", mode = Square, pop)]
    Close,
    #[token("|", mode = Round, switch = Square)]
    Bar,
    #[token("x")]
    Top,
    #[token("x", mode = Round)]
    InRound,
    #[token("x", mode = Square)]
    InSquare,
    #[eof]
    End,
}

#[test]
fn pop_returns_to_the_mode_before_the_push() {
    assert_eq!(
        show(Token::lexer("x (x [x] x) x")),
        "Top Open InRound Open InSquare Close InRound Close Top End"
    );
}

#[test]
fn switch_leaves_the_stack_alone() {
    assert_eq!(show(Token::lexer("(|x]x")), "Open Bar InSquare Close Top End");
}

#[test]
fn a_rule_applies_only_in_its_modes() {
    assert_eq!(
        show(Token::lexer("][)]")),
        "UnexpectedChar@0..1 Open UnexpectedChar@2..3 Close End"
    );
}

#[test]
fn an_unclosed_mode_is_one_error_at_the_innermost_opener() {
    assert_eq!(show(Token::lexer("( [() ")), "Open Open Open Close UnclosedMode@2..3 End");
    let spans: Vec<_> = Token::lexer("(x").spanned().map(|(_, span)| span).collect();
    assert_eq!(spans, [0..1, 1..2, 2..2, 2..2]);
}

#[test]
fn a_pop_with_nothing_to_pop_is_an_error() {
    assert_eq!(show(Token::lexer("())x")), "Open Close NothingToPop@2..3 Top End");
}

#[test]
fn a_push_past_the_limit_is_an_error_and_changes_nothing() {
    assert_eq!(
        show(Token::lexer("((([x)))")),
        "Open Open Open ModeTooDeep@3..4 InRound Close Close Close End"
    );
}

#[test]
fn the_stack_holds_128_modes_unless_the_spec_says() {
    lexer! { enum Nest; '(' => Open, push = Initial; }
    assert_eq!(Nest::lexer(&"(".repeat(200)).take_while(Result::is_ok).count(), 128);
}

#[test]
fn a_clone_has_its_own_stack() {
    let mut lex = Token::lexer("([]x)");
    lex.nth(1);
    assert_eq!(show(lex.clone()), "Close InRound Close End");
    assert_eq!((lex.mode(), lex.mode_depth()), (TokenMode::Square, 2));
}

#[test]
fn callbacks_change_modes_with_the_same_errors() {
    fn enter(lex: &mut Lexer<Called>) {
        lex.push_mode(CalledMode::Inner);
    }
    lexer! {
        #[derive(Debug)]
        #[lexer(max_mode_depth = 1)]
        enum Called;

        mode _ {
            '(' => Open, enter;
            ')' => Close, |lex| lex.pop_mode();
        }
        mode Outer { '!' => Bang, |lex| lex.switch_mode(CalledMode::Inner); }
        mode Inner { 'x' => X; }
    }
    assert_eq!(show(Called::lexer("(x)!x")), "Open X Close Bang X");
    assert_eq!(
        show(Called::lexer(")((")),
        "NothingToPop@0..1 Open ModeTooDeep@2..3 UnclosedMode@1..2"
    );
}

#[test]
fn a_rules_mode_change_comes_before_its_callback_and_outlasts_a_refusal() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Deep;
        '(' => Open(usize), push = Initial, |lex| Some(lex.mode_depth()).filter(|&depth| depth < 2);
        skip ')', pop;
    }
    assert_eq!(show(Deep::lexer("(())()")), "Open(1) BadValue@1..2 Open(1)");
}

#[test]
fn outside_code_enters_an_entry_mode() {
    lexer! {
        #[derive(Debug)]
        #[lexer(entry_modes(Regex))]
        enum Js;
        '/' => Slash;
        mode Regex { '/' [^'/']+ '/' => Literal, switch = Initial; }
    }
    let mut lex = Js::lexer("/a//");
    lex.switch_mode(JsMode::Regex);
    assert_eq!(show(lex), "Literal Slash");

    let mut lex = Js::lexer("/");
    lex.pop_mode();
    assert_eq!(show(lex), "NothingToPop@0..0 Slash");
}

#[test]
fn an_error_callback_that_pushes_a_mode_still_ends() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(error(usize, |lex| { lex.push_mode(RecoveringMode::Junk); lex.span().end }))]
        enum Recovering;
        'a' => A;
        mode Junk { skip [^';']* ';', pop; }
    }
    assert_eq!(all(Recovering::lexer("?aa;a?")), [Err(1), Ok(Recovering::A), Err(6), Err(6)]);
}

lexer! {
    #[derive(Debug, PartialEq)]
    #[lexer(extras = u8)]
    enum Outer;
    skip '\n';
    '<' => Open, |lex| lex.extras += 1;
}

lexer! {
    #[derive(Debug, PartialEq)]
    #[lexer(extras = u32)]
    enum Inner<'s>;
    [^'>']+ => Text(&'s str);
    '>' => Close;
}

#[test]
fn morph_keeps_the_place_and_converts_the_extras() {
    let mut outer = Outer::lexer("\n<a<>\n<");
    outer.next();
    let mut inner = outer.morph::<Inner>();
    assert_eq!((inner.slice(), inner.extras), ("<", 1));
    assert_eq!(inner.next(), Some(Ok(Inner::Text("a<"))));
    assert_eq!(inner.position().to_string(), "2:2");
    inner.next();
    assert_eq!(inner.clone().morph_with_extras::<Outer>(9).extras, 9);
    assert_eq!(inner.clone().morph_default_extras::<Outer>().extras, 0);
    let mut outer: Lexer<Outer> = inner.morph_map_extras(|count| count as u8 + 10);
    assert_eq!((outer.next(), outer.span(), outer.extras), (Some(Ok(Outer::Open)), 6..7, 12));
}

#[test]
fn a_callback_lexes_a_part_with_another_lexer() {
    fn tag<'s>(lex: &mut Lexer<'s, Page<'s>>) -> Option<&'s str> {
        let mut inner = lex.clone().morph_default_extras::<Inner>();
        let (Ok(Inner::Text(name)), Ok(Inner::Close)) = (inner.next()?, inner.next()?) else {
            return None;
        };
        *lex = inner.morph_default_extras();
        Some(name)
    }
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Page<'s>;
        '<' => Tag(&'s str), tag;
    }
    let tags: Vec<_> = Page::lexer("<a><bc>").spanned().collect();
    assert_eq!(tags, [(Ok(Page::Tag("a")), 0..3), (Ok(Page::Tag("bc")), 3..7)]);
}

#[test]
fn rules_with_no_mode_join_the_first_where_initial_cannot_be_meant() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(modes(Code, Text), skip " ")]
    enum OnlySkips {
        #[token("'", mode = Code, push = Text)]
        Open,
        #[token(" '", mode = Text, pop)]
        Close,
    }
    assert_eq!(all(OnlySkips::lexer(" ' ' ")), [Ok(OnlySkips::Open), Ok(OnlySkips::Close)]);

    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(modes(Code, Text))]
    enum FirstIsEmpty {
        #[token("'", switch = Text)]
        Open,
        #[token("'", mode = Text, switch = Code)]
        Close,
    }
    use FirstIsEmpty::{Close, Open};
    assert_eq!(FirstIsEmpty::lexer("").mode(), FirstIsEmptyMode::Code);
    assert_eq!(all(FirstIsEmpty::lexer("'''")), [Ok(Open), Ok(Close), Ok(Open)]);
}
