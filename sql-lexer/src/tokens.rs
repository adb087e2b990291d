//! Lexing a whole text.

use core::iter::FusedIterator;
use core::ops::ControlFlow::{self, Break, Continue};

use lexgen::Lexer;

use crate::reader::{Data, Read, Reader, Unwatched};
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
    pub fn with_trivia(mut self, keep: bool) -> Self {
        self.0.keeps_trivia = keep;
        self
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
    next: Next,
    unwatched: Unwatched,
    keeps_trivia: bool,
    /// The whitespace that is still to come before the held item, and the span of that item.
    gap_start: usize,
    held_span: Span,
    held_error: Option<Error>,
    reader: Reader,
}

/// Where the next item comes from.
#[derive(Clone, Copy, Debug)]
// A tag of its own is quicker to test than one folded into the kind.
#[repr(u16)]
enum Next {
    Lexer,
    /// It is this token, which is held while the whitespace before it is yielded. The lexer comes after it.
    TokenThenLexer(Kind),
    /// The same, but the reader comes after it.
    TokenThenReader(Kind),
    /// It is the held error, if there is one, and otherwise the reader's next item.
    Reader,
    End,
}

impl<'s, K: Rules> Lexing<'s, K> {
    #[inline]
    pub fn new(sql: &'s K::Text, options: Options) -> Self {
        let reader = Reader::new(options, Data::Rows);
        let mut lexer = K::lexer(sql);
        K::switch_mode(&mut lexer, reader.script.mode());
        Self {
            lexer,
            next: Next::Lexer,
            unwatched: reader.unwatched().expect("a script starts with nothing to wait for"),
            keeps_trivia: options.keeps_trivia,
            gap_start: 0,
            held_span: 0..0,
            held_error: None,
            reader,
        }
    }

    #[inline(always)]
    fn token(&self, kind: Kind, text: &'s K::Text, start: usize) -> Token<'s, K::Text> {
        let script = &self.reader.script;
        Token {
            text,
            start,
            kind,
            dialect: script.options.dialect,
            has_escapes: script.quoting.has_escapes,
        }
    }

    #[inline(always)]
    fn token_at(&self, kind: Kind, span: Span) -> Token<'s, K::Text> {
        self.token(kind, &self.lexer.source()[span.clone()], span.start)
    }

    /// Has the reader look at the lexer's item, which follows whitespace from `gap_start` on.
    #[inline(never)]
    fn settle(&mut self, found: Option<Result<Kind, Error>>, gap_start: usize) {
        let view = View::whole(&self.lexer);
        let read = self.reader.settle(found, self.lexer.span(), &mut self.lexer, view);
        self.hold(read, gap_start);
    }

    /// Breaks with the held error, or has the reader find the next item.
    #[inline(never)]
    fn read(&mut self) -> ControlFlow<Error> {
        self.held_error.take().map_or(Continue(()), Break)?;
        let gap_start = self.lexer.span().end;
        let view = View::whole(&self.lexer);
        let read = self.reader.read(&mut self.lexer, view);
        self.hold(read, gap_start);
        Continue(())
    }

    #[inline(always)]
    fn hold(&mut self, read: Read, gap_start: usize) {
        self.gap_start = gap_start;
        let Some(item) = read.expect("the reader has all the text") else {
            self.held_span = self.lexer.span();
            self.next = Next::End;
            return;
        };
        self.held_span = item.span;
        self.next = match (item.kind, self.reader.unwatched()) {
            (Ok(kind), Some(unwatched)) => {
                self.unwatched = unwatched;
                Next::TokenThenLexer(kind)
            }
            (Ok(kind), None) => Next::TokenThenReader(kind),
            (Err(error), _) => {
                self.held_error = Some(error);
                Next::Reader
            }
        };
    }
}

impl<'s, K: Rules> Iterator for Lexing<'s, K> {
    type Item = Result<Token<'s, K::Text>, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Next::Lexer = self.next {
                let gap_start = self.lexer.span().end;
                let taken = self.lexer.take_each(
                    #[inline(always)]
                    |kind, text, span| Break((kind.into(), text, span)),
                );
                match taken {
                    Ok(Break((kind, text, span)))
                        if self.unwatched.has(kind, self.lexer.source().as_ref(), span.end)
                            || self.keeps_trivia && self.unwatched.has_comment(kind) =>
                    {
                        // Only whitespace is skipped, so it is the gap. That is quicker than having the lexer keep it.
                        if !self.keeps_trivia || gap_start == span.start {
                            return Some(Ok(self.token(kind, text, span.start)));
                        }
                        self.next = Next::TokenThenLexer(kind);
                        self.gap_start = span.start;
                        self.held_span = span.clone();
                        return Some(Ok(self.token_at(Kind::Whitespace, gap_start..span.start)));
                    }
                    Ok(Break((kind, ..))) if self.unwatched.has_comment(kind) => continue,
                    Ok(Break((kind, ..))) => self.settle(Some(Ok(kind)), gap_start),
                    Ok(Continue(())) => self.settle(None, gap_start),
                    Err(error) => self.settle(Some(Err(error)), gap_start),
                }
            }
            let gap =
                core::mem::replace(&mut self.gap_start, self.held_span.start)..self.held_span.start;
            if self.keeps_trivia && !gap.is_empty() {
                return Some(Ok(self.token_at(Kind::Whitespace, gap)));
            }
            let kind;
            (kind, self.next) = match self.next {
                Next::TokenThenLexer(kind) => (kind, Next::Lexer),
                Next::TokenThenReader(kind) => (kind, Next::Reader),
                Next::End => return None,
                Next::Lexer | Next::Reader => match self.read() {
                    Break(error) => return Some(Err(error)),
                    Continue(()) => continue,
                },
            };
            if self.keeps_trivia || !kind.is_trivia() {
                return Some(Ok(self.token_at(kind, self.held_span.clone())));
            }
        }
    }
}
