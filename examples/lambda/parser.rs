//! A recursive-descent parser on the lexer's cursor.

use lexgen::{Cursor, KindSet, Span, kinds};

use super::error::Error;
use super::syntax::{Kind, MAX_SIZE, Term, Type};
use super::token::Token;
use super::token::TokenKind::{self, *};

const OPERAND: KindSet<TokenKind> = kinds![Lambda, Open, If, Bool, Nat, Name];

pub fn parse(source: &str) -> Result<Term, Error> {
    Parser { cursor: Token::lexer(source).cursor(), taken: 0 }.term_before(End)
}

struct Parser<'s> {
    cursor: Cursor<'s, Token<'s>>,
    taken: usize,
}

impl<'s> Parser<'s> {
    /// An application, to the left. A `λ` or an `if` reaches as far to the right as it can.
    fn term(&mut self) -> Result<Term, Error> {
        let mut term = self.operand()?;
        while matches!(self.cursor.peek(), Some((Ok(next), _)) if OPERAND.contains(next.kind())) {
            let start = term.span.start;
            term = Kind::Apply(term, self.operand()?).at(self.span_from(start));
        }
        Ok(term)
    }

    fn operand(&mut self) -> Result<Term, Error> {
        let (token, span) = self.take(OPERAND)?;
        let kind = match token {
            Token::Bool(value) => Kind::Bool(value),
            Token::Nat(value) => Kind::Nat(value),
            Token::Name(name) => Kind::Variable(name.into()),
            Token::If => Kind::If(self.term_before(Then)?, self.term_before(Else)?, self.term()?),
            Token::Open => *self.term_before(Close)?.kind,
            _ => {
                let name = &self.cursor.lexer().source()[self.take(Name)?.1];
                self.take(Colon)?;
                Kind::Lambda(name.into(), self.type_before(Dot)?, self.term()?)
            }
        };
        Ok(kind.at(self.span_from(span.start)))
    }

    fn type_before(&mut self, end: TokenKind) -> Result<Type, Error> {
        let from = match self.take(kinds![BoolType, NatType, Open])?.0 {
            Token::BoolType => Type::Bool,
            Token::NatType => Type::Nat,
            _ => self.type_before(Close)?,
        };
        match self.take(kinds![Arrow, end])?.0 {
            Token::Arrow => Ok(Type::Function(from.into(), self.type_before(end)?.into())),
            _ => Ok(from),
        }
    }

    fn term_before(&mut self, end: TokenKind) -> Result<Term, Error> {
        let term = self.term()?;
        self.take(end).map(|_| term)
    }

    fn take(&mut self, kinds: impl Into<KindSet<TokenKind>>) -> Result<(Token<'s>, Span), Error> {
        let (token, span) = self.cursor.expect(kinds)?;
        self.taken += 1;
        if self.taken > MAX_SIZE {
            return Err(Error::at(&span, format!("the term has more than {MAX_SIZE} tokens")));
        }
        Ok((token, span))
    }

    fn span_from(&self, start: usize) -> Span {
        start..self.cursor.last_token().map_or(start, |(_, span)| span.end)
    }
}
