// Payloads, callbacks and error types that do not fit.
use lexgen::Lexer;

struct Point;
struct Oops;

#[derive(Lexer)]
enum Payloads<'s> {
    #[token("a")]
    Unreadable(Point),
    #[token("b")]
    Unborrowable(&'s Point),
    #[fallback]
    Bad(Point),
}

#[derive(Lexer)]
#[lexer(skip(" ", |_| 1_u8))]
enum Callbacks {
    #[token("a", |_| "text")]
    WrongValue(u8),
    #[token("b", |_| 1_u8)]
    NoField,
    #[token("c", |_| Err::<u8, _>(Oops))]
    WrongError(u8),
}

#[derive(Lexer)]
#[lexer(error = Oops)]
enum Errors {
    #[token("a")]
    A,
}

fn main() {}
