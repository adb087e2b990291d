//! What a callback or a field means depends on its type, and never on how that is spelt.

use std::borrow::Cow;

use lexgen::{Filter, Lexer, escapes, lexer};

mod on {
    pub fn skip<'s, T: lexgen::Lex<'s>>(_: &mut lexgen::Lexer<'s, T>) {}
}

#[test]
fn only_the_real_skip_leaves_a_line_blank_by_whatever_name() {
    use lexgen::skip as ignore;

    fn filter(_: &mut Lexer<Token>) -> Filter<()> {
        Filter::Skip
    }
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent))]
        enum Token;

        skip ' '+;
        '\n' => Newline; Indent; Dedent;
        'a' => A;
        "own" => Own, on::skip;
        "filter" => Filtered, filter;
        "real" | "é" => Real, lexgen::skip;
        "renamed" => Renamed, ignore;
        "(*" => Comment, until = "*)", ignore;
    }
    use Token::*;
    let tokens = |word| Vec::from_iter(Token::lexer(&format!("a\n  {word}\na\n")).flatten());

    assert_eq!(tokens("own"), [A, Newline, Indent, Own, Newline, Dedent, A, Newline]);
    assert!(tokens("filter").contains(&Indent));
    for skipped in ["real", "é", "renamed", "(* a *)"] {
        assert_eq!(tokens(skipped), [A, Newline, A, Newline], "{skipped}");
    }
}

#[test]
fn an_alias_of_a_text_type_keeps_its_separators() {
    type Unit = String;
    type Slice<'s> = &'s str;
    type Bytes<'s> = &'s [u8];
    type Count = u32;
    #[derive(Lexer, Debug, PartialEq)]
    enum Token<'s> {
        #[regex("(?<n>[0-9_]+)(?<slice>(?<bytes>(?<unit>[a-z][a-z_]*)))", separator = '_')]
        Quantity { n: Count, unit: Unit, slice: Slice<'s>, bytes: Bytes<'s> },
    }
    let expected = Token::Quantity { n: 10, unit: "per_s".into(), slice: "per_s", bytes: b"per_s" };
    assert_eq!(Token::lexer("1_0per_s").next(), Some(Ok(expected)));
}

#[test]
fn aliases_of_numbers_and_of_cow_get_the_right_conversions() {
    type Byte = u8;
    type Text<'s> = Cow<'s, str>;
    #[derive(Lexer, Debug, PartialEq)]
    enum Token<'s> {
        #[regex("(?<width>[0-9]+)'(?<text>[^']*)'", unescape = escapes::C)]
        Padded { width: Byte, text: Text<'s> },
        #[regex("#(?<code>[0-9a-f_]+)'(?<text>[^']*)'", radix = 16, separator = '_', unescape = escapes::C)]
        Tagged { code: Byte, text: Text<'s> },
    }
    let tokens = Vec::from_iter(Token::lexer(r"7'\n'#1_f'_\t'").map(Result::unwrap));
    let padded = Token::Padded { width: 7, text: "\n".into() };
    assert_eq!(tokens, [padded, Token::Tagged { code: 0x1F, text: "_\t".into() }]);
}

#[test]
fn an_alias_of_option_takes_a_group_that_may_be_absent() {
    type Maybe<T> = Option<T>;
    type Suffix<'s> = Option<&'s str>;
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " ")]
    enum Token<'s> {
        #[regex("(?<whole>[0-9_]+)(/(?<under>[0-9_]+))?(?<suffix>[a-z]+)?", separator = '_')]
        #[regex("#(?<whole>[0-9]+)")]
        Number { whole: Maybe<u8>, under: Maybe<u8>, suffix: Suffix<'s> },
    }
    let number = |whole, under, suffix| Token::Number { whole: Some(whole), under, suffix };
    let tokens = Vec::from_iter(Token::lexer("1/1_0 2kg #3").map(Result::unwrap));
    assert_eq!(
        tokens,
        [number(1, Some(10), None), number(2, None, Some("kg")), number(3, None, None)]
    );
}

#[test]
fn the_users_own_types_are_parsed_whatever_they_are_called() {
    macro_rules! parsed {
        ($name:ident$(<$parameter:ident>)?, $inner:ty) => {
            #[derive(Debug, PartialEq)]
            struct $name$(<$parameter>)?($inner);

            impl$(<$parameter: std::str::FromStr>)? std::str::FromStr for $name$(<$parameter>)? {
                type Err = ();

                fn from_str(text: &str) -> Result<Self, ()> {
                    text.parse().map(Self).map_err(drop)
                }
            }
        };
    }
    parsed!(Vec, u32);
    parsed!(Option<T>, T);
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regex("(?<size>[0-9_]+)x(?<choice>[0-9_]+)", separator = '_')]
        Pair { size: Vec, choice: Option<u8> },
    }
    let expected = Token::Pair { size: Vec(10), choice: Option(20) };
    assert_eq!(Token::lexer("1_0x2_0").next(), Some(Ok(expected)));
}

#[test]
fn extras_whose_name_has_self_in_it_can_be_streamed() {
    #[derive(Default)]
    struct SelfCheck;
    lexer! { #[derive(Debug, PartialEq)] #[lexer(extras = SelfCheck)] enum Token; 'a' => A; }
    let mut reader = Token::reader(&b"a"[..]);
    assert_eq!(reader.next_token(), Some(Ok(Token::A)));
}
