//! winnow reads the tokens of a `TokenBuffer` in place. An error's offset is a token's index.

use lexgen::TokenBuffer;
use winnow::combinator::{alt, cut_err, opt, preceded, terminated};
use winnow::prelude::*;
use winnow::stream::TokenSlice;
use winnow::token::any;

use crate::{Answer, Token};

type Input<'t> = TokenSlice<'t, Token>;

/// Works out a sum. Pass the same buffer each time, and its memory is used again.
pub fn evaluate(source: &str, buffer: &mut TokenBuffer<Token>) -> Answer {
    Token::lexer(source).drain_into(buffer);
    if let Some(error) = buffer.errors().first() {
        return Err(error.span());
    }
    sum.parse(Input::new(buffer.tokens())).map_err(|error| match error.offset() {
        index if index < buffer.len() => buffer.span(index),
        _ => source.len()..source.len(),
    })
}

fn sum(input: &mut Input) -> ModalResult<f64> {
    let mut value = product(input)?;
    while let Some(operator) = opt(token(&[Token::Plus, Token::Minus])).parse_next(input)? {
        let right = product(input)?;
        value = if operator == Token::Plus { value + right } else { value - right };
    }
    Ok(value)
}

fn product(input: &mut Input) -> ModalResult<f64> {
    let mut value = atom(input)?;
    while let Some(operator) = opt(token(&[Token::Times, Token::Over])).parse_next(input)? {
        let right = atom(input)?;
        value = if operator == Token::Times { value * right } else { value / right };
    }
    Ok(value)
}

fn atom(input: &mut Input) -> ModalResult<f64> {
    let number = any.verify_map(|token: &Token| match token {
        Token::Number(value) => Some(*value),
        _ => None,
    });
    let group = preceded(token(&[Token::Open]), cut_err(terminated(sum, token(&[Token::Close]))));
    alt((group, number)).parse_next(input)
}

fn token(wanted: &'static [Token]) -> impl FnMut(&mut Input) -> ModalResult<Token> {
    move |input| any.verify(|token: &&Token| wanted.contains(token)).parse_next(input).copied()
}
