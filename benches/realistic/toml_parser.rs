//! A recursive-descent parser of TOML, which calls the lexer from many places.

use super::toml::Token::{self, *};
use crate::generator::*;

struct Parser<'s> {
    lex: Lexer<'s, Token>,
    /// Stands in for the tree.
    sum: u64,
}

/// The next token that matches none of these. Each use is a call of the lexer.
macro_rules! next_but {
    ($parser:expr, $ignored:pat) => {
        loop {
            match $parser.lex.next() {
                Some(Ok($ignored)) => {}
                Some(Ok(token)) => break Some(token),
                Some(Err(_)) | None => break None,
            }
        }
    };
}

/// A checksum of the document's keys and values. A line with an error is passed over.
pub fn parse(input: &str) -> u64 {
    let mut parser = Parser { lex: Token::lexer(input), sum: 0 };
    while parser.lex.span().end < input.len() {
        if parser.line().is_none() {
            while !matches!(parser.lex.next(), None | Some(Ok(Newline))) {}
        }
    }
    parser.sum
}

impl Parser<'_> {
    fn line(&mut self) -> Option<()> {
        match next_but!(self, Blank | Newline | Comment)? {
            OpenBracket => self.header()?,
            first => self.pair(first)?,
        }
        (next_but!(self, Blank | Comment)? == Newline).then_some(())
    }

    fn header(&mut self) -> Option<()> {
        match next_but!(self, Blank)? {
            OpenBracket => {
                let first = next_but!(self, Blank)?;
                self.key(first, CloseBracket)?;
                (self.lex.next()?.ok()? == CloseBracket).then_some(())
            }
            first => self.key(first, CloseBracket),
        }
    }

    fn key(&mut self, mut part: Token, closer: Token) -> Option<()> {
        loop {
            matches!(part, Key | String | LiteralString | Integer | Bool).then_some(())?;
            self.keep(Key);
            match next_but!(self, Blank)? {
                Period => part = next_but!(self, Blank)?,
                token => return (token == closer).then_some(()),
            }
        }
    }

    fn pair(&mut self, first: Token) -> Option<()> {
        self.key(first, Equals)?;
        let first = next_but!(self, Blank)?;
        self.value(first)
    }

    fn value(&mut self, first: Token) -> Option<()> {
        self.keep(first);
        match first {
            String | LiteralString | Integer | Float | Bool | Date => Some(()),
            OpenBracket => self.array(),
            OpenBrace => self.inline_table(),
            _ => None,
        }
    }

    fn array(&mut self) -> Option<()> {
        loop {
            match next_but!(self, Blank | Newline | Comment)? {
                CloseBracket => return Some(()),
                first => self.value(first)?,
            }
            match next_but!(self, Blank | Newline | Comment)? {
                Comma => {}
                token => return (token == CloseBracket).then_some(()),
            }
        }
    }

    fn inline_table(&mut self) -> Option<()> {
        match next_but!(self, Blank)? {
            CloseBrace => return Some(()),
            first => self.pair(first)?,
        }
        loop {
            match next_but!(self, Blank)? {
                Comma => {
                    let first = next_but!(self, Blank)?;
                    self.pair(first)?;
                }
                token => return (token == CloseBrace).then_some(()),
            }
        }
    }

    fn keep(&mut self, kind: Token) {
        self.sum = common::mix(self.sum, kind as u32, self.lex.span());
    }
}
