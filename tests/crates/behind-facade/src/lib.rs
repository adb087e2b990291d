//! A crate that does not depend on lexgen, and reaches it only through another's re-export.
#![cfg(test)]

use lexgen_facade::lexing::*;
use lexgen_other_derive::Witness;

#[test]
fn the_derive_works_through_a_re_export() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(crate = lexgen_facade::lexing, skip " ")]
    enum Token {
        #[regex("[0-9]+", push = Initial)]
        Num(u8),
        #[token(";", pop)]
        Semi,
    }
    assert!(Token::lexer("1 ;").eq([Ok(Token::Num(1)), Ok(Token::Semi)]));
    assert!(matches!(Token::reader(&b" 7"[..]).next_token(), Some(Ok(Token::Num(7)))));
}

#[test]
fn a_macro_of_the_facade_declares_a_lexer() {
    lexgen_facade::keywords!(Keyword: "if" => If, "do" => Do);
    assert!(Keyword::lexer("do if").eq([Ok(Keyword::Do), Ok(Keyword::If)]));
}

#[test]
fn another_derive_may_share_the_attributes_and_have_its_own() {
    #[derive(Witness, Lexer, Debug, Default, PartialEq)]
    #[lexer(crate = ::lexgen_facade::lexing)]
    enum Token {
        #[default]
        #[label = "first"]
        #[token("a")]
        A,
        #[regex("[0-9]")]
        #[pattern('1' '0')]
        Num(#[pattern(of another syntax)] u8),
    }
    assert!(Token::lexer("a10").eq([Ok(Token::default()), Ok(Token::Num(10))]));
    assert!(Token::SEEN.contains("[0-9]"));
}

#[test]
fn the_attributes_of_logos_are_no_leftovers_if_another_derive_claims_them() {
    #[derive(Witness, Lexer, Debug, PartialEq)]
    #[lexer(crate = ::lexgen_facade::lexing)]
    #[logos(skip " ")]
    enum Token {
        #[error]
        #[token("a")]
        A,
    }
    assert!(Token::lexer("a").eq([Ok(Token::A)]) && Token::SEEN.contains("skip"));
}
