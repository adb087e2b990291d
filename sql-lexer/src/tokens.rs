//! Lexing a whole text.

use core::iter::FusedIterator;

use lexgen::Lexer;

use crate::trivia::Gaps;
use crate::{Dialect, Error, Kind, Token, errors};

/// The tokens and errors of `sql`, without its whitespace and comments. It allocates nothing.
#[must_use]
pub fn lex(sql: &str, dialect: Dialect) -> Tokens<'_> {
    let mut lexer = Kind::lexer(sql);
    lexer.switch_mode(dialect.mode());
    Tokens { scanner: Scanner { lexer, dialect, error: None }, sql, gaps: None }
}

/// The iterator that [`lex`] returns.
#[derive(Clone, Debug)]
pub struct Tokens<'s> {
    scanner: Scanner<'s>,
    sql: &'s str,
    /// Only with trivia.
    gaps: Option<Gaps<ErrorWaits>>,
}

#[derive(Clone, Debug)]
struct Scanner<'s> {
    lexer: Lexer<'s, Kind>,
    dialect: Dialect,
    error: Option<Error>,
}

/// Stands for `Scanner::error`, so that what is passed around for each token fits a register.
#[derive(Clone, Copy, Debug)]
struct ErrorWaits;

impl Scanner<'_> {
    /// The scanner for five dialects is large, so it is compiled here once, and not in each caller.
    #[inline(never)]
    fn next_kind(&mut self) -> Option<Result<Kind, ErrorWaits>> {
        Some(self.lexer.next_token()?.map_err(|error| {
            self.error = Some(errors::explain(error, self.lexer.slice(), self.dialect));
            ErrorWaits
        }))
    }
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
    #[must_use]
    pub fn with_trivia(mut self, keep: bool) -> Self {
        let fresh = Gaps::new(self.scanner.lexer.span().end);
        self.gaps = keep.then(|| self.gaps.take().unwrap_or(fresh));
        self
    }
}

impl<'s> Iterator for Tokens<'s> {
    type Item = Result<Token<'s>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Self { scanner, sql, gaps } = self;
        let (item, span) = match gaps {
            Some(gaps) => {
                gaps.next(|| Ok((scanner.next_kind().ok_or(sql.len())?, scanner.lexer.span())))?
            }
            None => loop {
                match scanner.next_kind()? {
                    Ok(kind) if kind.is_trivia() => {}
                    item => break (item, scanner.lexer.span()),
                }
            },
        };
        match item {
            Ok(kind) => Some(Ok(Token {
                start: span.start,
                text: &sql[span],
                kind,
                dialect: scanner.dialect,
            })),
            Err(ErrorWaits) => scanner.error.take().map(Err),
        }
    }
}

impl FusedIterator for Tokens<'_> {}
