//! Python for a compiler: owned payloads, numbers, its own error type, and extras that count brackets.

use std::num::{ParseFloatError, ParseIntError};

use crate::generator::*;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Error {
    #[default]
    Unexpected,
    UnclosedString,
    Number(String),
}

impl From<ParseIntError> for Error {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error.to_string())
    }
}

impl From<ParseFloatError> for Error {
    fn from(error: ParseFloatError) -> Self {
        Self::Number(error.to_string())
    }
}

#[derive(Default)]
pub struct Nesting {
    brackets: usize,
}

#[derive(Derive, Clone, Debug, PartialEq)]
#[cfg_attr(logos, logos(error = Error, extras = Nesting, skip r"[ \t\f]+", skip r"\\\r?\n"))]
#[cfg_attr(logos, logos(skip(r"#[^\r\n]*", allow_greedy = true)))]
#[cfg_attr(not(logos), lexer(error = Error, extras = Nesting, skip r"[ \t\f]+", skip r"\\\r?\n"))]
#[cfg_attr(not(logos), lexer(skip r"#[^\r\n]*"))]
pub enum Token {
    #[regex(r"\r?\n[ \t]*", line_end)]
    Newline(usize),
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*", |lex| lex.slice().to_owned())]
    Name(String),
    #[regex("[0-9]+", |lex| lex.slice().parse::<u64>())]
    #[regex("0[xX][0-9a-fA-F]+", |lex| u64::from_str_radix(&lex.slice()[2..], 16))]
    #[regex("0[oO][0-7]+", |lex| u64::from_str_radix(&lex.slice()[2..], 8))]
    Integer(u64),
    #[regex(r"([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+", |lex| lex.slice().parse::<f64>())]
    Float(f64),
    #[regex(r#"([rRbBuUfF]|[bBfF][rR]|[rR][bBfF])?("|'|"""|''')"#, string)]
    Text(String),
    #[token("(", open)]
    OpenParen,
    #[token(")", close)]
    CloseParen,
    #[token("[", open)]
    OpenBracket,
    #[token("]", close)]
    CloseBracket,
    #[token("{", open)]
    OpenBrace,
    #[token("}", close)]
    CloseBrace,
    #[token("False")]
    False,
    #[token("None")]
    None,
    #[token("True")]
    True,
    #[token("and")]
    And,
    #[token("as")]
    As,
    #[token("assert")]
    Assert,
    #[token("async")]
    Async,
    #[token("await")]
    Await,
    #[token("break")]
    Break,
    #[token("class")]
    Class,
    #[token("continue")]
    Continue,
    #[token("def")]
    Def,
    #[token("del")]
    Del,
    #[token("elif")]
    Elif,
    #[token("else")]
    Else,
    #[token("except")]
    Except,
    #[token("finally")]
    Finally,
    #[token("for")]
    For,
    #[token("from")]
    From,
    #[token("global")]
    Global,
    #[token("if")]
    If,
    #[token("import")]
    Import,
    #[token("in")]
    In,
    #[token("is")]
    Is,
    #[token("lambda")]
    Lambda,
    #[token("nonlocal")]
    Nonlocal,
    #[token("not")]
    Not,
    #[token("or")]
    Or,
    #[token("pass")]
    Pass,
    #[token("raise")]
    Raise,
    #[token("return")]
    Return,
    #[token("try")]
    Try,
    #[token("while")]
    While,
    #[token("with")]
    With,
    #[token("yield")]
    Yield,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("&")]
    Ampersand,
    #[token("|")]
    Bar,
    #[token("^")]
    Caret,
    #[token("~")]
    Tilde,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("<=")]
    AtMost,
    #[token(">=")]
    AtLeast,
    #[token("==")]
    Equal,
    #[token("!=")]
    Unequal,
    #[token("=")]
    Assign,
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
    #[token("+=")]
    PlusAssign,
    #[token("-=")]
    MinusAssign,
    #[token("*=")]
    StarAssign,
    #[token("/=")]
    SlashAssign,
    #[token("&=")]
    AndAssign,
    #[token("|=")]
    OrAssign,
    #[token("->")]
    Arrow,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token(".")]
    Dot,
    #[token("...")]
    Ellipsis,
    #[token("**")]
    Power,
    #[token("//")]
    FloorDivide,
    #[token(":=")]
    Walrus,
    #[token("@")]
    At,
}

fn open(lex: &mut Lexer<Token>) {
    lex.extras.brackets += 1;
}

fn close(lex: &mut Lexer<Token>) {
    lex.extras.brackets = lex.extras.brackets.saturating_sub(1);
}

/// The width of the next line's margin, unless a bracket is open.
fn line_end(lex: &mut Lexer<Token>) -> Filter<usize> {
    if lex.extras.brackets > 0 { Filter::Skip } else { Filter::Emit(lex.span().len() - 1) }
}

fn string(lex: &mut Lexer<Token>) -> Result<String, Error> {
    let closer = lex.slice().trim_start_matches(char::is_alphabetic).as_bytes();
    let (rest, mut at) = (lex.remainder(), 0);
    while let Some(&byte) = rest.as_bytes().get(at) {
        if byte == closer[0] && rest.as_bytes()[at..].starts_with(closer) {
            lex.bump(at + closer.len());
            return Ok(rest[..at].to_owned());
        }
        at += if byte == b'\\' { 2 } else { 1 };
    }
    Err(Error::UnclosedString)
}

realistic!(Token::lexer);
