// Rules that match too little, or that others hide.
use lexgen::Lexer;

#[derive(Lexer)]
enum Hidden {
    #[regex("[a-z]+")]
    Word,
    #[regex("do|done")]
    ByEarlier,
    #[regex("[0-9]+", priority = 2)]
    Num,
    #[token("0")]
    ByPriority,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[regex("[+-]")]
    ByLiterals,
    #[token("+")]
    Twice,
    #[token("-", followed_by = "[0-9]")]
    Sign,
    #[token("*")]
    #[token("/")]
    Times,
    #[regex("[-+*/a0]")]
    ByMany,
}

#[derive(Lexer)]
#[lexer(skip " *")]
enum Empty {
    #[token("")]
    Nothing,
    #[pattern('a' & 'b')]
    Impossible,
    #[regex(r"a\bb")]
    NeverABoundary,
    #[token("x", followed_by = " *=")]
    Unbounded,
    #[token("y", not_followed_by = "z{300}")]
    Far,
}

fn main() {
    // The lexers still exist, so that no errors follow from those above.
    let _ = Hidden::lexer("").next_token();
    let _ = Empty::lexer("").next_token();
}
