//! Kinds, their names, and sets of them.
#![deny(warnings)]

use lexgen::{ErrorKind, HasKind, KindSet, Lexer, kinds};

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(kind = Kind, skip " +")]
enum Token<'s> {
    #[token("(")]
    Open,
    #[regex("[0-9]+")]
    #[lexer(name = "a number")]
    Num(u64),
    #[regex("[a-z]+")]
    #[lexer(name = "a name")]
    Id { text: &'s str },
    #[token("<=")]
    #[token("≤")]
    AtMost,
    #[token("\n")]
    Newline,
    #[token("+")]
    #[regex("-+")]
    Sign,
    #[regex("'[^'\n]*'")]
    #[lexer(name = "a string")]
    Text,
    #[regex("#'[^']*'")]
    #[token("[[", extend = |_, rest: &str| Some(rest.find("]]")? + 2))]
    #[lexer(name = "a string")]
    Raw,
    #[token("#!")]
    Shebang,
}

#[test]
fn a_kind_shows_its_name_or_its_literal_or_its_variant() {
    let shown: Vec<String> = Kind::ALL.iter().map(Kind::to_string).collect();
    assert_eq!(shown[..6], ["`(`", "a number", "a name", "`<=`", r"`\n`", "Sign"]);
    assert_eq!(format!("{:>5}", Kind::Open), "  `(`");
}

#[test]
fn a_token_has_the_kind_of_its_variant() {
    const OF_NUM: Kind = Token::Num(1).kind();
    let kinds: Vec<Kind> = Token::lexer("(7 x").flatten().map(|it| HasKind::kind(&it)).collect();
    assert_eq!(kinds, [Kind::Open, OF_NUM, Kind::Id]);
    assert!(Kind::Open < Kind::Num);
}

lexgen::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[lexer(kind = Self, utf8 = false)]
    enum Own;

    b"\xFF" => High = 200;
    '\\' => r#Backslash = 7;
    #[lexer(name = "a list")] List;
}

#[test]
fn a_kind_converts_to_and_from_its_place_whatever_its_discriminant() {
    assert_eq!(Own::ALL, [Own::High, Own::Backslash, Own::List]);
    for (&kind, number) in Own::ALL.iter().zip(0..) {
        assert_eq!((u16::from(kind), Own::try_from(number), kind.kind()), (number, Ok(kind), kind));
    }
    assert_eq!((Kind::Id as u16, Kind::try_from(2)), (2, Ok(Kind::Id)));
    assert_eq!(Own::try_from(3).unwrap_err().message(), "no kind has this number");
    assert_eq!(KindSet::from_iter(Own::ALL.to_vec()).to_string(), r"`\xff`, `\` or a list");
}

#[test]
fn a_set_is_built_in_a_const_and_shown_in_the_order_of_the_enum() {
    const ATOM: KindSet<Kind> = kinds![Kind::Id, Kind::Num];
    const OPERAND: KindSet<Kind> = ATOM.union(kinds![Kind::Open]);
    const NONE: KindSet<Kind> = kinds![];
    assert_eq!(OPERAND.to_string(), "`(`, a number or a name");
    assert_eq!(ATOM.to_string(), "a number or a name");
    assert_eq!([kinds![Kind::Id].to_string(), NONE.to_string()], ["a name", "nothing"]);
    assert_eq!([kinds![ATOM, Kind::Open,], ATOM | Kind::Open, OPERAND | ATOM], [OPERAND; 3]);
    assert!(OPERAND.contains(Kind::Open) && !ATOM.contains(Kind::Open) && ATOM != OPERAND);
    assert_eq!((OPERAND.len(), NONE.is_empty(), ATOM.is_empty()), (3, true, false));
}

macro_rules! many {
    ($($name:ident)*) => { lexgen::lexer! { #[allow(dead_code)] #[lexer(kind = Wide)] enum Many; 'a' => First; $($name;)* } };
}

many!(
    A0 A1 A2 A3 A4 A5 A6 A7 A8 A9 B0 B1 B2 B3 B4 B5 B6 B7 B8 B9 C0 C1 C2 C3 C4 C5 C6 C7 C8 C9 D0 D1 D2 D3 D4
    D5 D6 D7 D8 D9 E0 E1 E2 E3 E4 E5 E6 E7 E8 E9 F0 F1 F2 F3 F4 F5 F6 F7 F8 F9 G0 G1 G2 G3 G4
);

#[test]
fn a_set_holds_more_kinds_than_a_word_has_bits() {
    let set = kinds![Wide::G4, Wide::First, Wide::G2] | Wide::G3;
    assert_eq!(Vec::from_iter(set), [Wide::First, Wide::G2, Wide::G3, Wide::G4]);
    assert_eq!(Wide::ALL.iter().filter(|&&kind| set.contains(kind)).count(), 4);
}

#[test]
fn an_error_names_the_only_token_that_could_have_matched() {
    use ErrorKind::{UnexpectedChar, UnexpectedEnd};
    for (input, kind, message) in [
        ("'ab", UnexpectedEnd, "the input ends inside a string"),
        ("#'ab", UnexpectedEnd, "the input ends inside a string"),
        ("[[ab", UnexpectedEnd, "the input ends inside a string"),
        ("'ab\n", UnexpectedChar, "unexpected character inside a string"),
        ("#", UnexpectedEnd, "the input ends inside a token"),
        ("<", UnexpectedEnd, "the input ends inside a token"),
        ("?", UnexpectedChar, "unexpected character"),
    ] {
        let error = Token::lexer(input).next().unwrap().unwrap_err();
        assert_eq!((error.kind(), error.message()), (kind, message), "{input:?}");
    }

    lexgen::lexer! {
        #[derive(Debug)]
        enum Tags;
        #[lexer(name = "an opener")] "<a>" => Open;
        #[lexer(name = "a closer")] "</a>" => Close;
    }
    assert_eq!(
        Tags::lexer("<").next().unwrap().unwrap_err().message(),
        "the input ends inside a token"
    );

    lexgen::lexer! { #[derive(Debug)] enum Alone; #[lexer(name = "a pair")] "ab" => Pair; }
    assert_eq!(Alone::lexer("b").next().unwrap().unwrap_err().message(), "unexpected character");
}

#[test]
fn variants_may_have_the_names_of_generated_items_or_break_the_style() {
    #[derive(Lexer)]
    #[lexer(kind = Sql)]
    #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
    enum Shouted {
        #[token("all")]
        ALL,
        #[token("bits")]
        Bits,
        #[token("error")]
        Error,
        #[token("(")]
        L_PAREN,
    }
    assert_eq!(kinds![Sql::L_PAREN, Sql::ALL].to_string(), "`all` or `(`");
    assert_eq!(Sql::try_from(1), Ok(Shouted::Bits.kind()));
}

#[test]
fn the_enums_that_the_macro_declares_are_debugged_by_their_names() {
    lexgen::lexer! {
        #[lexer(kind = Sort, modes(Outer, r#Inner), entry_modes(r#Inner))]
        enum Raw;

        mode _ { 'a' => A; "if" => r#If; }
    }
    assert_eq!(format!("{:?}", [Sort::A, Raw::r#If.kind()]), "[A, If]");
    assert_eq!(format!("{:?}", [RawMode::Outer, RawMode::r#Inner]), "[Outer, Inner]");
}
