use lexgen::{Cursor, KindSet, Span, kinds};

use crate::problem::Problem;
use crate::token::{Kind, Token};

pub enum Statement<'s> {
    Let(&'s str, Expr<'s>),
    Print(Expr<'s>),
}

pub enum Expr<'s> {
    Number(i64),
    Name(&'s str, Span),
    Binary(Box<Expr<'s>>, Kind, Span, Box<Expr<'s>>),
}

type Tokens<'s> = Cursor<'s, Token<'s>>;

/// The operators, from the loosest to the tightest.
const LEVELS: &[KindSet<Kind>] =
    &[kinds![Kind::Plus, Kind::Minus], kinds![Kind::Times, Kind::Over]];

pub fn parse(source: &str) -> Result<Vec<Statement<'_>>, Vec<Problem>> {
    let mut tokens = Token::lexer(source).cursor();
    let mut statements = Vec::new();
    let mut problems = Vec::new();
    while tokens.peek().is_some() {
        match statement(&mut tokens) {
            Ok(statement) => statements.push(statement),
            Err(problem) => {
                problems.push(problem);
                // Start afresh after the next `;`.
                tokens.find(|(token, _)| *token == Ok(Token::Semicolon));
            }
        }
    }
    if problems.is_empty() { Ok(statements) } else { Err(problems) }
}

fn statement<'s>(tokens: &mut Tokens<'s>) -> Result<Statement<'s>, Problem> {
    let statement = match tokens.expect(kinds![Kind::Let, Kind::Print])? {
        (Token::Let, _) => {
            let (Token::Name(name), _) = tokens.expect(Kind::Name)? else { unreachable!() };
            tokens.expect(Kind::Equals)?;
            Statement::Let(name, expr(tokens, LEVELS)?)
        }
        _ => Statement::Print(expr(tokens, LEVELS)?),
    };
    close(tokens, Kind::Semicolon)?;
    Ok(statement)
}

fn expr<'s>(tokens: &mut Tokens<'s>, levels: &[KindSet<Kind>]) -> Result<Expr<'s>, Problem> {
    let [operators, tighter @ ..] = levels else { return operand(tokens) };
    let mut left = expr(tokens, tighter)?;
    while let Some((operator, span)) = tokens.eat(*operators) {
        let right = expr(tokens, tighter)?;
        left = Expr::Binary(left.into(), operator.kind(), span, right.into());
    }
    Ok(left)
}

fn operand<'s>(tokens: &mut Tokens<'s>) -> Result<Expr<'s>, Problem> {
    Ok(match tokens.expect(kinds![Kind::Number, Kind::Name, Kind::Open])? {
        (Token::Number(value), _) => Expr::Number(value),
        (Token::Name(name), span) => Expr::Name(name, span),
        _ => {
            let inner = expr(tokens, LEVELS)?;
            close(tokens, Kind::Close)?;
            inner
        }
    })
}

/// Takes the token that ends an expression. An operator could have stood there too, and the error says so.
fn close(tokens: &mut Tokens<'_>, kind: Kind) -> Result<(), Problem> {
    match tokens.eat(kind) {
        Some(_) => Ok(()),
        None => Err(tokens.unexpected().into()),
    }
}
