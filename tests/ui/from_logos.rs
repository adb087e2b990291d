// What a port from logos leaves behind, and ties under its ranking.
use lexgen::Lexer;

#[derive(Lexer)]
#[logos(skip " ")]
enum Leftovers {
    #[token("a")]
    A,
    #[error]
    Error,
}

#[derive(Lexer)]
#[lexer(ties = logos)]
enum Tied {
    #[token("a")]
    A,
    #[regex("[a-z]+")]
    Word,
}

#[derive(Lexer)]
#[lexer(ties = first)]
enum Unknown {
    #[token("a")]
    A,
}

fn main() {}
