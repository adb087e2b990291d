//! Comments that nest, counted by the mode stack. `until` with `nested` is shorter, but only modes can lex what is inside.
//!
//! Run it with `cargo run --example nested_comments -- 'a /* b /* c */ d */ e'`.

use lexgen::Lexer;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(modes(Comment), skip r"\s+")]
#[lexer(skip(r"/\*", mode(Initial, Comment), push = Comment))]
#[lexer(skip(r"\*/", mode = Comment, pop))]
#[lexer(skip(r"[^/*]+|[/*]", mode = Comment))]
enum Token<'s> {
    #[regex(r"\w+")]
    Word(&'s str),
    #[token("*")]
    Times,
    #[token("/")]
    Over,
}

fn main() {
    let source = std::env::args().nth(1).unwrap_or("a /* b /* c */ d */ / e".into());
    for item in Token::lexer(&source) {
        match item {
            Ok(token) => println!("{token:?}"),
            Err(error) => println!("error: {error}"),
        }
    }
}

#[test]
fn a_comment_ends_when_all_those_inside_it_have() {
    let tokens: Result<Vec<_>, _> = Token::lexer("a /* b /*/ c **/ d */ */ e").collect();
    assert_eq!(tokens, Ok(vec![Token::Word("a"), Token::Times, Token::Over, Token::Word("e")]));
}

#[test]
fn an_unclosed_comment_is_reported_where_it_opens() {
    let error = Token::lexer("a /* /* */ b").find_map(Result::err).unwrap();
    assert_eq!((error.kind(), error.span()), (lexgen::ErrorKind::UnclosedMode, 2..4));
}
