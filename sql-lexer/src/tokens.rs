//! Lexes a text that is all in memory.
//!
//! On the fast path an [`Unwatched`] token goes straight from the lexer to the caller. Any other token goes
//! through the [`Reader`], in functions that are cold and out of line, so that the fast path is short and straight.

use core::iter::FusedIterator;

use lexgen::Lexer;

use crate::reader::{Data, Item, Reader, Unwatched};
use crate::source::{Rules, View};
use crate::{Dialect, Error, Kind, Options, Span, Token};

/// The tokens and errors of `sql`, without its whitespace and comments. It allocates nothing.
#[inline]
#[must_use]
pub fn lex(sql: &str, dialect: Dialect) -> Tokens<'_> {
    Options::new(dialect).lex(sql)
}

/// The iterator that [`lex`] returns.
#[derive(Clone, Debug)]
pub struct Tokens<'s>(Lexing<'s, Kind>);

impl<'s> Tokens<'s> {
    #[inline]
    pub(crate) fn new(sql: &'s str, options: Options) -> Self {
        Self(Lexing::new(sql, options))
    }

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
        let Lexing { mut lexer, sql, mut reader, .. } = self.0;
        let kept = core::mem::replace(&mut reader.script.options.keeps_trivia, keep);
        if keep {
            lexer = lexer.with_trivia();
        } else if kept {
            lexer = Kind::lexer(sql).resume(lexer.span().end, &lexer.snapshot());
        }
        Self(Lexing { lexer, sql, unwatched: reader.unwatched(), reader })
    }
}

impl<'s> Iterator for Tokens<'s> {
    type Item = Result<Token<'s>, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }
}

impl FusedIterator for Tokens<'_> {}

/// The tokens of a whole text, or of whole bytes.
#[derive(Clone, Debug)]
pub struct Lexing<'s, K: Rules> {
    lexer: Lexer<'s, K>,
    sql: &'s <K as Rules>::Text,
    /// The cached result of [`Reader::unwatched`]. It is refreshed after each call to the reader.
    unwatched: Option<Unwatched>,
    reader: Reader,
}

impl<'s, K: Rules> Lexing<'s, K> {
    #[inline]
    pub fn new(sql: &'s K::Text, options: Options) -> Self {
        Self::with_reader(sql, Reader::new(options, Data::Rows))
    }

    #[inline]
    pub fn with_reader(sql: &'s K::Text, reader: Reader) -> Self {
        Self { lexer: reader.lexer(sql), sql, unwatched: reader.unwatched(), reader }
    }

    #[inline(always)]
    fn token(&self, kind: Kind, text: &'s K::Text, start: usize) -> Token<'s, K::Text> {
        let script = &self.reader.script;
        let has_escapes = script.quoting.has_escapes;
        Token { text, start, kind, dialect: script.options.dialect, has_escapes }
    }

    /// Passes the lexer's current token to the reader, if it is a `;` or a keyword that needs no correction.
    /// Returns whether it was such a token.
    #[cold]
    #[inline(never)]
    fn try_follow(&mut self, kind: Kind) -> bool {
        let view = View::whole(self.sql.as_ref());
        let role = self.reader.try_follow(kind, self.lexer.span(), &mut self.lexer, view);
        self.unwatched = self.reader.unwatched();
        role.is_some()
    }

    #[cold]
    #[inline(never)]
    fn settle(&mut self, found: Result<Kind, Error>) -> Option<Item> {
        let view = View::whole(self.sql.as_ref());
        let read = self.reader.settle(Some(found), self.lexer.span(), &mut self.lexer, view);
        self.unwatched = self.reader.unwatched();
        read.expect("the reader has all the text")
    }

    /// Handles the end of the text. Every short statement gets here, so it avoids the copies that `settle` makes.
    #[cold]
    #[inline(never)]
    fn run_out(&mut self) -> Option<Item> {
        let read = self.reader.run_out(View::whole(self.sql.as_ref()), self.lexer.span());
        read.expect("the reader has all the text")
    }

    #[cold]
    #[inline(never)]
    fn read(&mut self) -> Option<Item> {
        let read = self.reader.read(&mut self.lexer, View::whole(self.sql.as_ref()));
        self.unwatched = self.reader.unwatched();
        read.expect("the reader has all the text")
    }
}

impl<'s, K: Rules> Iterator for Lexing<'s, K> {
    type Item = Result<Token<'s, K::Text>, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let item = match &self.unwatched {
                None => self.read()?,
                Some(unwatched) => match self.lexer.next_token() {
                    Some(Ok(kind)) => {
                        let kind = kind.into();
                        let Span { start, end } = self.lexer.span();
                        let is_unwatched = unwatched.has(kind, self.sql.as_ref(), end);
                        if !is_unwatched && unwatched.drops(kind) {
                            continue;
                        } else if is_unwatched || self.try_follow(kind) {
                            return Some(Ok(self.token(kind, self.lexer.slice(), start)));
                        }
                        self.settle(Ok(kind))?
                    }
                    Some(Err(error)) => self.settle(Err(error))?,
                    None => self.run_out()?,
                },
            };
            if self.reader.script.options.keeps_trivia || !item.is_trivia() {
                let Item { kind, span, .. } = item;
                return Some(
                    kind.map(|kind| self.token(kind, &self.sql[span.clone()], span.start)),
                );
            }
        }
    }
}
