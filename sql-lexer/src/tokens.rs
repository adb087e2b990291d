//! Lexing a whole text.

use core::iter::FusedIterator;

use lexgen::Lexer;

use crate::{Dialect, Error, Kind, Span, Token, errors};

/// The tokens and errors of `sql`, without its whitespace and comments. It allocates nothing.
#[inline]
#[must_use]
pub fn lex(sql: &str, dialect: Dialect) -> Tokens<'_> {
    let mut lexer = Kind::lexer(sql);
    lexer.switch_mode(dialect.mode());
    Tokens { lexer, dialect, keeps_trivia: false, held: None, held_error: None }
}

/// The iterator that [`lex`] returns.
#[derive(Clone, Debug)]
pub struct Tokens<'s> {
    lexer: Lexer<'s, Kind>,
    dialect: Dialect,
    keeps_trivia: bool,
    /// The lexer's current token, while the whitespace before it is yielded.
    held: Option<Kind>,
    /// The same for an error. One field for both would be too large to move at each token.
    held_error: Option<Error>,
}

impl<'s> Tokens<'s> {
    /// Whether to yield whitespace and comments too. Then the tokens and errors join back into the
    /// exact input.
    ///
    /// ```
    /// let sql = "SELECT 1; -- one\r\n";
    /// let tokens = sql_lexer::lex(sql, Default::default()).with_trivia(true);
    /// assert_eq!(tokens.flatten().map(|token| token.text()).collect::<String>(), sql);
    /// ```
    #[inline]
    #[must_use]
    pub fn with_trivia(self, keep: bool) -> Self {
        Self { keeps_trivia: keep, ..self }
    }

    #[inline(always)]
    fn current(&self, kind: Kind) -> Token<'s> {
        let (text, start) = (self.lexer.slice(), self.lexer.span().start);
        Token { text, start, kind, dialect: self.dialect }
    }

    #[inline(always)]
    fn whitespace(&self, span: Span) -> Token<'s> {
        let (start, text) = (span.start, &self.lexer.source()[span]);
        Token { text, start, kind: Kind::Whitespace, dialect: self.dialect }
    }
}

impl<'s> Iterator for Tokens<'s> {
    type Item = Result<Token<'s>, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if let Some(kind) = self.held.take() {
            return Some(Ok(self.current(kind)));
        }
        while self.held_error.is_none() {
            let covered = self.lexer.span().end;
            let item = self.lexer.next_token();
            // Only whitespace is skipped, so it is the gap before the item. That is quicker than
            // having the lexer keep it, which takes a step for each gap.
            let gap = covered..self.lexer.span().start;
            let yields_gap = self.keeps_trivia && !gap.is_empty();
            match item {
                Some(Ok(kind)) if yields_gap => self.held = Some(kind),
                Some(Ok(kind)) if kind.is_trivia() && !self.keeps_trivia => {}
                Some(Ok(kind)) => return Some(Ok(self.current(kind))),
                Some(Err(error)) => {
                    self.held_error =
                        Some(errors::explain(error, self.lexer.slice(), self.dialect));
                }
                None if yields_gap => {}
                None => return None,
            }
            if yields_gap {
                return Some(Ok(self.whitespace(gap)));
            }
        }
        self.held_error.take().map(Err)
    }
}

impl FusedIterator for Tokens<'_> {}
