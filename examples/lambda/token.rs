//! The lexer.

use lexgen::Lexer;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(kind = TokenKind, skip r"\s+", skip r"--[^\r\n]*")]
pub enum Token<'s> {
    #[token("λ")]
    #[token("\\")]
    Lambda,
    #[token("->")]
    #[token("→")]
    Arrow,
    #[token(":")]
    #[lexer(name = "`:` and a type")]
    Colon,
    #[token(".")]
    Dot,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("if")]
    If,
    #[token("then")]
    Then,
    #[token("else")]
    Else,
    #[token("Bool")]
    BoolType,
    #[token("Nat")]
    NatType,
    #[token("true")]
    #[token("false")]
    #[lexer(name = "a truth value")]
    Bool(bool),
    #[regex("[0-9]+")]
    #[lexer(name = "a number")]
    Nat(u64),
    // λ is a letter, but `λx` is not a name.
    #[regex(r"[\pL_--λ][\w'--λ]*")]
    #[lexer(name = "a name")]
    Name(&'s str),
    #[eof]
    #[lexer(name = "the end of the input")]
    End,
}
