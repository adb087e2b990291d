use logos::Logos;

struct Rope;

#[derive(Logos)]
#[logos(source = Rope, type U = u8, type T = u8, type T = u16)]
enum Options<T> {
    #[token("a")]
    A(T),
    #[error]
    Error,
}

#[derive(Logos)]
enum Patterns {
    #[token("a")]
    A,
    #[regex("[a-z]+")]
    Word,
    #[regex(r"(?-u)\xFF")]
    Byte,
    #[token("?", |_| Some(Patterns::A))]
    Maybe,
}

fn main() {}
