//! A recursive-descent parser of JavaScript's outline: its brackets, lists, calls and members.
//!
//! It is written once, on `eat` and `expect`. Those come from the cursor, or from the few lines that
//! a user would otherwise write around `next_token`.

use common::Tally;
use lexgen::{Cursor, KindSet, Lexer, Span, kinds};
use lexgen_language_examples::javascript::Kind::{self, *};
use lexgen_language_examples::javascript::Token;

const ATOM: KindSet<Kind> =
    kinds![Name, Number, BigInt, String, Regex, Template, This, Null, True, False];
const CLOSER: KindSet<Kind> = kinds![RParen, RBrace, RBracket, TemplateMiddle, TemplateTail];

/// Parses a text through the cursor.
pub fn through_cursor(text: &str) -> Tally {
    parse(Token::lexer(text).cursor())
}

/// Parses a text with one token of look-ahead, which the parser holds itself.
pub fn through_next_token(text: &str) -> Tally {
    let mut lexer = Token::lexer(text);
    let next = lexer.next_token();
    parse(Bare { lexer, next })
}

fn parse(tokens: impl Tokens) -> Tally {
    let others = KindSet::from_iter(Kind::ALL.iter().copied().filter(|it| !CLOSER.contains(*it)));
    let mut parser = Parser { tokens, others, tree: Tally::default() };
    parser.list().expect("the text is valid");
    parser.tree
}

trait Tokens {
    fn eat(&mut self, kinds: impl Into<KindSet<Kind>>) -> Option<(Kind, Span)>;

    /// An error is the place of the token that came instead.
    fn expect(&mut self, kinds: impl Into<KindSet<Kind>>) -> Result<(Kind, Span), Span>;
}

impl<'s> Tokens for Cursor<'s, Token<'s>> {
    #[inline]
    fn eat(&mut self, kinds: impl Into<KindSet<Kind>>) -> Option<(Kind, Span)> {
        Cursor::eat(self, kinds).map(|(token, span)| (token.kind(), span))
    }

    #[inline]
    fn expect(&mut self, kinds: impl Into<KindSet<Kind>>) -> Result<(Kind, Span), Span> {
        let taken = Cursor::expect(self, kinds).map_err(|error| error.span());
        taken.map(|(token, span)| (token.kind(), span))
    }
}

struct Bare<'s> {
    lexer: Lexer<'s, Token<'s>>,
    next: Option<Result<Token<'s>, lexgen::Error>>,
}

impl Tokens for Bare<'_> {
    #[inline]
    fn eat(&mut self, kinds: impl Into<KindSet<Kind>>) -> Option<(Kind, Span)> {
        let kind = self.next.as_ref()?.as_ref().ok()?.kind();
        if !kinds.into().contains(kind) {
            return None;
        }
        let span = self.lexer.span();
        self.next = self.lexer.next_token();
        Some((kind, span))
    }

    #[inline]
    fn expect(&mut self, kinds: impl Into<KindSet<Kind>>) -> Result<(Kind, Span), Span> {
        self.eat(kinds).ok_or_else(|| self.lexer.span())
    }
}

struct Parser<T> {
    tokens: T,
    /// Every kind but the closers.
    others: KindSet<Kind>,
    /// Stands in for the tree.
    tree: Tally,
}

impl<T: Tokens> Parser<T> {
    /// Parses operands, and the keywords and operators between them, up to a closer.
    fn list(&mut self) -> Result<(), Span> {
        loop {
            if self.operand()? {
                self.suffixes()?;
            } else if !self.eat(self.others) {
                return Ok(());
            }
        }
    }

    fn operand(&mut self) -> Result<bool, Span> {
        if self.eat(ATOM) {
            return Ok(true);
        }
        if self.eat(LParen) {
            self.list_until(RParen)?;
        } else if self.eat(LBrace) {
            self.list_until(RBrace)?;
        } else if self.eat(LBracket) {
            self.list_until(RBracket)?;
        } else if self.eat(TemplateHead) {
            self.list()?;
            while self.eat(TemplateMiddle) {
                self.list()?;
            }
            self.expect(TemplateTail)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn suffixes(&mut self) -> Result<(), Span> {
        loop {
            if self.eat(Dot) {
                self.expect(kinds![Name, PrivateName])?;
            } else if self.eat(LParen) {
                self.list_until(RParen)?;
            } else if self.eat(LBracket) {
                self.list_until(RBracket)?;
            } else {
                return Ok(());
            }
        }
    }

    fn list_until(&mut self, closer: impl Into<KindSet<Kind>>) -> Result<(), Span> {
        self.list()?;
        self.expect(closer)
    }

    #[inline]
    fn eat(&mut self, kinds: impl Into<KindSet<Kind>>) -> bool {
        let Some((kind, span)) = self.tokens.eat(kinds) else { return false };
        self.tree.add(kind as u32, span);
        true
    }

    #[inline]
    fn expect(&mut self, kinds: impl Into<KindSet<Kind>>) -> Result<(), Span> {
        let (kind, span) = self.tokens.expect(kinds)?;
        self.tree.add(kind as u32, span);
        Ok(())
    }
}
