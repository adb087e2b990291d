//! The README's example.

use lexgen::Lexer;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip r"[ \t\r\n]+", skip r"//[^\r\n]*")]
enum Token<'s> {
    #[token("while")]
    While,
    #[token("<=")]
    AtMost,
    #[regex("[0-9]+")]
    Number(u64),
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
    Name(&'s str),
}

fn main() {
    let mut lex = Token::lexer("while größe <= 42 // done");
    while let Some(token) = lex.next_token() {
        println!("{token:?} at {:?}", lex.span());
    }
}
