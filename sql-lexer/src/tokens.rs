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
    Tokens { lexer, sql, dialect, gaps: None }
}

/// The iterator that [`lex`] returns.
#[derive(Clone, Debug)]
pub struct Tokens<'s> {
    lexer: Lexer<'s, Kind>,
    sql: &'s str,
    dialect: Dialect,
    /// Only with trivia.
    gaps: Option<Gaps<Error>>,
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
        let fresh = Gaps::new(self.lexer.span().end);
        self.gaps = keep.then(|| self.gaps.take().unwrap_or(fresh));
        self
    }

    #[inline(never)]
    fn next_with_trivia(&mut self) -> Option<Result<Token<'s>, Error>> {
        let Self { lexer, sql, dialect, gaps } = self;
        let (item, span) = gaps.as_mut()?.next(|| match next_kind(lexer, *dialect) {
            Some(item) => Ok((item, lexer.span())),
            None => Err(sql.len()),
        })?;
        Some(item.map(|kind| Token {
            start: span.start,
            text: &sql[span],
            kind,
            dialect: *dialect,
        }))
    }
}

/// The scanner for five dialects is large, so it is compiled here once, and not in each caller.
#[inline(never)]
fn next_kind(lexer: &mut Lexer<'_, Kind>, dialect: Dialect) -> Option<Result<Kind, Error>> {
    Some(lexer.next_token()?.map_err(|error| errors::explain(error, lexer.slice(), dialect)))
}

impl<'s> Iterator for Tokens<'s> {
    type Item = Result<Token<'s>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.gaps.is_some() {
            return self.next_with_trivia();
        }
        let Self { lexer, dialect, .. } = self;
        loop {
            match next_kind(lexer, *dialect)? {
                Ok(kind) if kind.is_trivia() => {}
                Ok(kind) => {
                    let (text, start) = (lexer.slice(), lexer.span().start);
                    return Some(Ok(Token { text, start, kind, dialect: *dialect }));
                }
                Err(error) => return Some(Err(error)),
            }
        }
    }
}

impl FusedIterator for Tokens<'_> {}
