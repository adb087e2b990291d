use lexgen::Lexer;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(kind = Kind, skip r"\s+", skip r"#[^\r\n]*")]
#[lexer(reject("[0-9]+[a-zA-Z_][a-zA-Z0-9_]*", "a name cannot start with a digit"))]
pub enum Token<'s> {
    #[token("let")]
    Let,
    #[token("print")]
    Print,
    #[regex("[0-9]+")]
    #[lexer(name = "a number")]
    Number(i64),
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
    #[lexer(name = "a name")]
    Name(&'s str),
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Over,
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
}
