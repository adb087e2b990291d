// Modes that are unknown, empty or out of reach.
use lexgen::{Lexer, lexer};

#[derive(Lexer)]
#[lexer(modes(Text))]
enum Unknown {
    #[token("a", push = Txet)]
    #[token("b", mode = Comment)]
    #[token("c", mode = Text, pop)]
    A,
}

#[derive(Lexer)]
#[lexer(modes(Empty, Island))]
enum Unused {
    #[token("a", push = Empty)]
    #[token("b", mode = Island, pop)]
    A,
}

lexer! {
    enum Blocks;

    'a' => A, push = Comment;
    mode Outer {
        'b' => B, mode = Initial;
        mode Inner { 'c' => C; }
    }
    mode "Text" { 'd' => D; }
}

lexer! {
    enum EmptyBlock;

    'a' => A, push = Text;
    mode Text {}
}

fn main() {
    let _ = Unknown::lexer("").mode() == UnknownMode::Text;
}
