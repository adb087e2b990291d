use lexgen::Lexer;

#[derive(Lexer)]
#[lexer(kind = Self, trivia)]
enum WithField {
    #[regex("[0-9]+")]
    #[lexer(name = number)]
    Number(u8),
    #[token("a")]
    #[lexer(name = "a", name = "b", trivia = true)]
    A,
    #[token("b")]
    #[lexer(trivial)]
    B,
    #[eof]
    #[lexer(trivia)]
    End,
}

#[derive(Lexer)]
#[lexer(kind = Same, reject("x"), reject "y")]
enum Same {
    #[token("a")]
    A,
}

#[derive(Lexer)]
#[lexer(kind = Self)]
enum Generic<const N: usize> {
    #[token("a")]
    A,
}

lexgen::lexer! {
    #[lexer(kind = a::B)]
    enum Listed;

    ['a'-'z']+ => Word;
    reject ['0'-'9']+;
    reject "ab" | "cd", "hidden";
}

fn main() {}
