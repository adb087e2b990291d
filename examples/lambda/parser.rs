//! A recursive-descent parser on the lexer's cursor.

use lexgen::{Cursor, Span};

use super::error::Error;
use super::syntax::{Kind, MAX_SIZE, Term, Type};
use super::token::Token;

pub fn parse(source: &str) -> Result<Term, Error> {
    let mut parser = Parser { cursor: Token::lexer(source).cursor(), taken: 0 };
    let term = parser.term()?;
    parser.expect(Token::End, "the end of the input")?;
    Ok(term)
}

struct Parser<'s> {
    cursor: Cursor<'s, Token<'s>>,
    taken: usize,
}

impl<'s> Parser<'s> {
    /// An application, to the left. A `λ` or an `if` reaches as far to the right as it can.
    fn term(&mut self) -> Result<Term, Error> {
        use Token::{Bool, If, Lambda, Name, Nat, Open};
        let mut term = self.operand()?;
        while matches!(self.peek(), Some(Bool(_) | Nat(_) | Name(_) | Open | Lambda | If)) {
            let start = term.span.start;
            term = Kind::Apply(term, self.operand()?).at(self.span_from(start));
        }
        Ok(term)
    }

    fn operand(&mut self) -> Result<Term, Error> {
        let (token, span) = self.take()?;
        let kind = match token {
            Token::Bool(value) => Kind::Bool(value),
            Token::Nat(value) => Kind::Nat(value),
            Token::Name(name) => Kind::Variable(name.into()),
            Token::Lambda => self.lambda()?,
            Token::If => self.conditional()?,
            Token::Open => *self.term_before(Token::Close, "`)`")?.kind,
            _ => return Err(self.expected("a term")),
        };
        Ok(kind.at(self.span_from(span.start)))
    }

    fn lambda(&mut self) -> Result<Kind, Error> {
        let (Token::Name(name), _) = self.take()? else { return Err(self.expected("a name")) };
        self.expect(Token::Colon, "`:` and a type")?;
        let ty = self.ty()?;
        self.expect(Token::Dot, "`.`")?;
        Ok(Kind::Lambda(name.into(), ty, self.term()?))
    }

    fn conditional(&mut self) -> Result<Kind, Error> {
        let condition = self.term_before(Token::Then, "`then`")?;
        let then = self.term_before(Token::Else, "`else`")?;
        Ok(Kind::If(condition, then, self.term()?))
    }

    fn ty(&mut self) -> Result<Type, Error> {
        let from = match self.take()?.0 {
            Token::BoolType => Type::Bool,
            Token::NatType => Type::Nat,
            Token::Open => {
                let inner = self.ty()?;
                self.expect(Token::Close, "`)`")?;
                inner
            }
            _ => return Err(self.expected("a type")),
        };
        if self.peek() != Some(Token::Arrow) {
            return Ok(from);
        }
        self.take()?;
        Ok(Type::Function(from.into(), self.ty()?.into()))
    }

    fn term_before(&mut self, end: Token, description: &str) -> Result<Term, Error> {
        let term = self.term()?;
        self.expect(end, description)?;
        Ok(term)
    }

    fn expect(&mut self, wanted: Token, description: &str) -> Result<(), Error> {
        if self.take()?.0 == wanted { Ok(()) } else { Err(self.expected(description)) }
    }

    /// The next token. An error is left for `take` to report.
    fn peek(&mut self) -> Option<Token<'s>> {
        self.cursor.peek()?.0.clone().ok()
    }

    fn take(&mut self) -> Result<(Token<'s>, Span), Error> {
        let (token, span) = self.cursor.next_token().expect("every rule stops at `End`");
        self.taken += 1;
        if self.taken > MAX_SIZE {
            return Err(Error::at(&span, format!("the term has more than {MAX_SIZE} tokens")));
        }
        Ok((token?, span))
    }

    fn last_span(&self) -> Span {
        self.cursor.last_token().map_or(0..0, |(_, span)| span.clone())
    }

    fn span_from(&self, start: usize) -> Span {
        start..self.last_span().end
    }

    /// An error at the token that was just taken.
    fn expected(&self, description: &str) -> Error {
        Error::at(&self.last_span(), format!("expected {description}"))
    }
}
