mod token;

fn main() {
    for (token, span) in token::Token::lexer("let letter = 2 ? # two").spanned() {
        match token {
            Ok(token) => println!("{span:?} {token:?}"),
            Err(error) => println!("{span:?} {}", error.message()),
        }
    }
}
