//! TOML for an editor: no payloads, whitespace as tokens, and strings that a callback ends.

use crate::generator::*;

#[derive(Derive, Clone, Copy, Debug, PartialEq)]
pub enum Token {
    #[regex(r"[ \t]+")]
    Blank,
    #[regex(r"(\n|\r\n)+")]
    Newline,
    #[cfg_attr(logos, regex(r"#[^\n\r]*", allow_greedy = true))]
    #[cfg_attr(not(logos), regex(r"#[^\n\r]*"))]
    Comment,
    #[regex(r"[A-Za-z0-9_-]+", priority = 2)]
    Key,
    #[token(".")]
    Period,
    #[token(",")]
    Comma,
    #[token("=")]
    Equals,
    #[token("\"", |lex| close_string(lex, "\"", true))]
    #[token("\"\"\"", |lex| close_string(lex, "\"\"\"", true))]
    String,
    #[token("'", |lex| close_string(lex, "'", false))]
    #[token("'''", |lex| close_string(lex, "'''", false))]
    LiteralString,
    #[regex(r"[+-]?[0-9_]+", priority = 4)]
    #[regex(r"0x[0-9A-Fa-f_]+|0o[0-7_]+|0b[01_]+", priority = 5)]
    Integer,
    #[regex(r"[-+]?([0-9_]+(\.[0-9_]+)?([eE][+-]?[0-9_]+)?|nan|inf)", priority = 3)]
    Float,
    #[regex("true|false", priority = 5)]
    Bool,
    #[regex(r"[0-9]{4}-[0-9]{2}-[0-9]{2}([Tt ][0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?([Zz]|[+-][0-9]{2}:[0-9]{2})?)?", priority = 5)]
    Date,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
}

fn close_string(lex: &mut Lexer<Token>, closer: &str, has_escapes: bool) -> bool {
    let (rest, mut is_escaped) = (lex.remainder(), false);
    for (at, character) in rest.char_indices() {
        if is_escaped {
            is_escaped = false;
        } else if character == '\\' {
            is_escaped = has_escapes;
        } else if matches!(character, '"' | '\'') && rest[at..].starts_with(closer) {
            lex.bump(at + closer.len());
            return true;
        }
    }
    false
}

realistic!(Token::lexer);
