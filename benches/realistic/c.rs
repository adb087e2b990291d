//! C for a compiler: borrowed payloads, a wide one for numbers, and its own error type.

use std::borrow::Cow;
use std::ops::Range;

use crate::generator::*;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Error {
    #[default]
    Unexpected,
    Overflow(Range<usize>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Integer<'s> {
    value: u128,
    radix: u32,
    suffix: &'s str,
    digits: Range<usize>,
}

#[derive(Derive, Clone, Debug, PartialEq)]
#[cfg_attr(logos, logos(error = Error, skip r"[ \t\r\n\f]+", skip r"\\\n"))]
#[cfg_attr(logos, logos(skip r"/\*([^*]|\*+[^*/])*\*+/", skip(r"//[^\n]*", allow_greedy = true)))]
#[cfg_attr(not(logos), lexer(error = Error, skip r"[ \t\r\n\f]+", skip r"\\\n"))]
#[cfg_attr(not(logos), lexer(skip r"//[^\n]*", skip r"/\*([^*]|\*+[^*/])*\*+/"))]
pub enum Token<'s> {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'s str),
    #[regex(r"#[ \t]*[a-z]+", |lex| lex.slice()[1..].trim_start())]
    Directive(&'s str),
    #[regex("[0-9]+[uUlL]*", |lex| integer(lex, 0, 10))]
    #[regex("0[xX][0-9a-fA-F]+[uUlL]*", |lex| integer(lex, 2, 16))]
    Integer(Integer<'s>),
    #[regex(r"[0-9]+\.[0-9]*([eE][+-]?[0-9]+)?", |lex| lex.slice().parse::<f64>().ok())]
    Float(f64),
    #[regex(r#""([^"\\\n]|\\(?s:.))*""#, unquote)]
    Text(Cow<'s, str>),
    #[regex(r"'([^'\\\n]|\\[^\n])+'", unquote)]
    Character(Cow<'s, str>),
    #[token("auto")]
    Auto,
    #[token("break")]
    Break,
    #[token("case")]
    Case,
    #[token("char")]
    Char,
    #[token("const")]
    Const,
    #[token("continue")]
    Continue,
    #[token("default")]
    Default,
    #[token("do")]
    Do,
    #[token("double")]
    Double,
    #[token("else")]
    Else,
    #[token("enum")]
    Enum,
    #[token("extern")]
    Extern,
    #[token("for")]
    For,
    #[token("goto")]
    Goto,
    #[token("if")]
    If,
    #[token("inline")]
    Inline,
    #[token("int")]
    Int,
    #[token("long")]
    Long,
    #[token("register")]
    Register,
    #[token("return")]
    Return,
    #[token("short")]
    Short,
    #[token("signed")]
    Signed,
    #[token("sizeof")]
    Sizeof,
    #[token("static")]
    Static,
    #[token("struct")]
    Struct,
    #[token("switch")]
    Switch,
    #[token("typedef")]
    Typedef,
    #[token("union")]
    Union,
    #[token("unsigned")]
    Unsigned,
    #[token("void")]
    Void,
    #[token("volatile")]
    Volatile,
    #[token("while")]
    While,
    #[token("float")]
    FloatType,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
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
    #[token("^=")]
    XorAssign,
    #[token("<<=")]
    ShiftLeftAssign,
    #[token(">>=")]
    ShiftRightAssign,
    #[token("++")]
    Increment,
    #[token("--")]
    Decrement,
    #[token("&&")]
    And,
    #[token("||")]
    Or,
    #[token("!")]
    Not,
    #[token("?")]
    Question,
    #[token("##")]
    Paste,
}

fn integer<'s>(
    lex: &mut Lexer<'s, Token<'s>>,
    prefix_len: usize,
    radix: u32,
) -> Result<Integer<'s>, Error> {
    let (text, start) = (&lex.slice()[prefix_len..], lex.span().start + prefix_len);
    let (digits, suffix) = text.split_at(text.trim_end_matches(['u', 'U', 'l', 'L']).len());
    let value = u128::from_str_radix(digits, radix).map_err(|_| Error::Overflow(lex.span()))?;
    Ok(Integer { value, radix, suffix, digits: start..start + digits.len() })
}

fn unquote<'s>(lex: &mut Lexer<'s, Token<'s>>) -> Cow<'s, str> {
    let body = &lex.slice()[1..lex.slice().len() - 1];
    if !body.contains('\\') {
        return Cow::Borrowed(body);
    }
    let (mut text, mut characters) = (String::with_capacity(body.len()), body.chars());
    while let Some(character) = characters.next() {
        text.push(match character {
            '\\' => match characters.next() {
                Some('n') => '\n',
                Some('t') => '\t',
                other => other.unwrap_or('\\'),
            },
            plain => plain,
        });
    }
    Cow::Owned(text)
}

realistic!(Token::lexer);
