//! chumsky reads a slice of tokens, each with its span.

use chumsky::input::ValueInput;
use chumsky::prelude::*;

use crate::{Answer, Token};

/// Works out a sum.
pub fn evaluate(source: &str) -> Answer {
    let tokens: Vec<(Token, SimpleSpan)> = Token::lexer(source)
        .spanned()
        .map(|(token, span)| Ok((token?, span.into())))
        .collect::<Result<_, lexgen::Error>>()
        .map_err(|error| error.span())?;
    let end = SimpleSpan::from(source.len()..source.len());
    let input = tokens.as_slice().map(end, |(token, span)| (token, span));
    sum().parse(input).into_result().map_err(|errors| errors[0].span().into_range())
}

fn sum<'t, I>() -> impl Parser<'t, I, f64, extra::Err<Rich<'t, Token>>>
where
    I: ValueInput<'t, Token = Token, Span = SimpleSpan>,
{
    recursive(|sum| {
        let number = select! { Token::Number(value) => value };
        let atom = number.or(sum.delimited_by(just(Token::Open), just(Token::Close)));
        let factors = one_of([Token::Times, Token::Over]).then(atom.clone()).repeated();
        let product =
            atom.foldl(
                factors,
                |left: f64, (operator, right)| {
                    if operator == Token::Times { left * right } else { left / right }
                },
            );
        let terms = one_of([Token::Plus, Token::Minus]).then(product.clone()).repeated();
        product.foldl(
            terms,
            |left: f64, (operator, right)| {
                if operator == Token::Plus { left + right } else { left - right }
            },
        )
    })
}
