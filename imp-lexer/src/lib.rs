//! A lexer for IMP, a small imperative teaching language.
//!
//! ```text
//! Aexp ::= n | x | Aexp + Aexp | Aexp - Aexp | Aexp * Aexp
//! Bexp ::= true | false | Aexp = Aexp | Aexp <= Aexp | not Bexp | Bexp and Bexp
//! Com  ::= skip | x := Aexp | Com ; Com | if Bexp then Com else Com | while Bexp do Com
//! ```
//!
//! The longest match wins, and a sign belongs to its number. So `x-1` is a name and the number −1;
//! to subtract, write `x - 1`.
//!
//! ```
//! use imp_lexer::Token;
//!
//! let tokens: Result<Vec<_>, _> = Token::lexer("x := x-1").collect();
//! assert_eq!(tokens?, [Token::Id("x"), Token::Assign, Token::Id("x"), Token::Num(-1)]);
//! # Ok::<(), lexgen::Error>(())
//! ```
#![no_std]

use lexgen::Lexer;

/// A token of IMP. Whitespace, `//` comments and a leading byte-order mark are skipped.
#[derive(Lexer, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[lexer(skip r"[ \t\r\n]+", skip r"//[^\r\n]*", skip r"\A\u{FEFF}")]
#[lexer(reject("0[0-9]+", "a number cannot have a leading zero"))]
pub enum Token<'s> {
    /// `not`
    #[token("not")]
    Not,
    /// `and`
    #[token("and")]
    And,
    /// `if`
    #[token("if")]
    If,
    /// `then`
    #[token("then")]
    Then,
    /// `else`
    #[token("else")]
    Else,
    /// `skip`
    #[token("skip")]
    Skip,
    /// `while`
    #[token("while")]
    While,
    /// `do`
    #[token("do")]
    Do,
    /// `true`
    #[token("true")]
    True,
    /// `false`
    #[token("false")]
    False,
    /// An integer. A leading zero and an overflow are errors.
    #[regex("0|-?[1-9][0-9]*")]
    Num(i64),
    /// A letter, then letters and digits.
    #[regex("[A-Za-zñÑ][A-Za-zñÑ0-9]*")]
    Id(&'s str),
    /// `+`
    #[token("+")]
    Plus,
    /// `-`
    #[token("-")]
    Minus,
    /// `*`
    #[token("*")]
    Times,
    /// `=`
    #[token("=")]
    Eq,
    /// `<=` or `≤`
    #[token("<=")]
    #[token("≤")]
    Leq,
    /// `:=`
    #[token(":=")]
    Assign,
    /// `;`
    #[token(";")]
    Semi,
    /// `(`
    #[token("(")]
    LParen,
    /// `)`
    #[token(")")]
    RParen,
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
