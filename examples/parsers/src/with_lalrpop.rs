//! LALRPOP takes `lex.triples()` as it is. The grammar is in `calculator.lalrpop`.

use lalrpop_util::{ParseError, lalrpop_mod};

use crate::{Answer, Token};

lalrpop_mod!(calculator);

/// Works out a sum.
pub fn evaluate(source: &str) -> Answer {
    calculator::SumParser::new().parse(Token::lexer(source).triples()).map_err(
        |error| match error {
            ParseError::User { error } => error.span(),
            ParseError::UnrecognizedToken { token: (start, _, end), .. }
            | ParseError::ExtraToken { token: (start, _, end) } => start..end,
            ParseError::UnrecognizedEof { .. } | ParseError::InvalidToken { .. } => {
                source.len()..source.len()
            }
        },
    )
}
