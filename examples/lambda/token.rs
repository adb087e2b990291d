//! The lexer.

use lexgen::Lexer;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[lexer(skip r"\s+", skip r"--[^\r\n]*")]
pub enum Token<'s> {
    #[token("λ")]
    #[token("\\")]
    Lambda,
    #[token("->")]
    #[token("→")]
    Arrow,
    #[token(":")]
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
    Bool(bool),
    #[regex("[0-9]+")]
    Nat(u64),
    // λ is a letter, but `λx` is not a name.
    #[regex(r"[\pL_--λ][\w'--λ]*")]
    Name(&'s str),
    #[eof]
    End,
}
