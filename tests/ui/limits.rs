// Each limit names its rule and its figure.
use lexgen::{Lexer, lexer};

#[derive(Lexer)]
#[lexer(max_states = 100)]
enum States {
    #[token("c")]
    Small,
    #[regex("[ab]*a[ab]{40}")]
    Doubling,
    #[regex("(x{1000}){1000}")]
    Copies,
}

#[derive(Lexer)]
enum Work {
    #[regex("(a{0,99}){1,99}b")]
    Slow,
}

lexer! {
    enum Definitions;

    let ten = _ _ _ _ _ _ _ _ _ _;
    let hundred = ten ten ten ten ten ten ten ten ten ten;
    let thousand = hundred hundred hundred hundred hundred hundred hundred hundred hundred hundred;
    let many = thousand thousand thousand thousand thousand thousand thousand thousand;
    let more = many many many many many many many many;
    more more more more => Long;
}

lexer! {
    enum Nesting;

    let deep = !!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!'a';
    !!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!deep => ThroughDefinitions;
    !!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!!'a' => InTokens;
    re("(((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((((a)))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))))") => InARegex;
}

fn main() {}
