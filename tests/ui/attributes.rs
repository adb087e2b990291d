// Attributes that are misplaced or incomplete, and enums of the wrong shape.
use lexgen::Lexer;

const IF: &str = "if";

#[derive(Lexer)]
#[lexer]
#[regex(" +")]
enum Token {
    #[token]
    #[regex = "a"]
    #[lexer(skip " ")]
    Missing,
    #[token(IF)]
    #[regex(concat!("a", "b"))]
    #[token(1)]
    #[token("a" priority = 1)]
    NotText,
    #[regex("[0-9]+,[0-9]+")]
    Pair(u8, u8),
    #[regex("[a-z]+")]
    Word(&'static str),
    #[eof(now)]
    Early,
    #[eof]
    Full(usize),
    #[fallback]
    Bad,
    #[fallback]
    Worse,
}

#[derive(Lexer)]
struct Record;

#[derive(Lexer)]
enum Bare {
    A,
}

fn main() {
    let _ = (Token::lexer(IF).next(), Record::lexer("").next(), Bare::lexer("").next());
}
