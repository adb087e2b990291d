//! Lexing a whole text.

use core::iter::FusedIterator;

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
///
/// The lexer skips whitespace and nothing else, so a token of whitespace is the gap between two items.
/// That is quicker than having the lexer yield it.
#[derive(Clone, Debug)]
pub struct Lexing<'s, K: Rules> {
    lexer: Lexer<'s, K>,
    sql: &'s <K as Rules>::Text,
    next: Next,
    unwatched: Unwatched,
    keeps_trivia: bool,
    /// The whitespace that is still to come before the reader's item, and the span of that item.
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
    /// It is the lexer's current token. The whitespace before that has just been yielded.
    Current(Kind),
    /// It is this token, which the reader has found.
    Held(Kind),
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
            sql,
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
        let has_escapes = script.quoting.has_escapes;
        Token { text, start, kind, dialect: script.options.dialect, has_escapes }
    }

    #[inline(always)]
    fn current_token(&self, kind: Kind) -> Token<'s, K::Text> {
        self.token(kind, self.lexer.slice(), self.lexer.span().start)
    }

    #[inline(always)]
    fn token_at(&self, kind: Kind, span: Span) -> Token<'s, K::Text> {
        self.token(kind, &self.sql[span.clone()], span.start)
    }

    /// Returns whether the lexer's current token stands as it is, and the lexer may find the next.
    /// If not, the reader's item is held. Whitespace precedes the token from `gap_start` on.
    #[inline(never)]
    fn settle_token(&mut self, kind: Kind, gap_start: usize) -> bool {
        let span = self.lexer.span();
        let view = View::whole(self.sql.as_ref());
        if !self.reader.is_certain(kind, span.end, view) {
            self.settle(Some(Ok(kind)), gap_start);
            return false;
        }
        self.reader.follow(kind, span.clone(), &mut self.lexer, view);
        if let Some(unwatched) = self.reader.unwatched() {
            self.unwatched = unwatched;
            return true;
        }
        self.gap_start = gap_start;
        self.held_span = span;
        self.next = Next::Held(kind);
        false
    }

    #[inline(never)]
    fn settle(&mut self, found: Option<Result<Kind, Error>>, gap_start: usize) {
        let view = View::whole(self.sql.as_ref());
        let read = self.reader.settle(found, self.lexer.span(), &mut self.lexer, view);
        self.hold(read, gap_start);
    }

    #[inline(never)]
    fn read(&mut self) {
        let gap_start = self.lexer.span().end;
        let view = View::whole(self.sql.as_ref());
        let read = self.reader.read(&mut self.lexer, view);
        self.hold(read, gap_start);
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
        self.next = item.kind.as_ref().map_or(Next::Reader, |&kind| Next::Held(kind));
        self.held_error = item.kind.err();
    }

    /// Lets the lexer find the next item, if the reader need not.
    #[inline(never)]
    fn release(&mut self) {
        self.next = Next::Reader;
        if let Some(unwatched) = self.reader.unwatched() {
            self.unwatched = unwatched;
            self.next = Next::Lexer;
        }
    }
}

impl<'s, K: Rules> Iterator for Lexing<'s, K> {
    type Item = Result<Token<'s, K::Text>, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        if let Next::Current(kind) = self.next {
            self.next = Next::Lexer;
            return Some(Ok(self.current_token(kind)));
        }
        loop {
            if let Next::Lexer = self.next {
                let gap_start = self.lexer.span().end;
                match self.lexer.next_token() {
                    Some(Ok(kind)) => {
                        let kind = kind.into();
                        let Span { start, end } = self.lexer.span();
                        let is_settled = if self.unwatched.has(kind, self.sql.as_ref(), end) {
                            true
                        } else if !self.unwatched.has_comment(kind) {
                            self.settle_token(kind, gap_start)
                        } else if self.keeps_trivia {
                            true
                        } else {
                            continue;
                        };
                        if is_settled && self.keeps_trivia && gap_start != start {
                            self.next = Next::Current(kind);
                            return Some(Ok(self.token_at(Kind::Whitespace, gap_start..start)));
                        } else if is_settled {
                            return Some(Ok(self.current_token(kind)));
                        }
                    }
                    Some(Err(error)) => self.settle(Some(Err(error)), gap_start),
                    None => self.settle(None, gap_start),
                }
            }
            let gap = self.gap_start..self.held_span.start;
            self.gap_start = gap.end;
            if self.keeps_trivia && !gap.is_empty() {
                return Some(Ok(self.token_at(Kind::Whitespace, gap)));
            }
            match self.next {
                Next::Held(kind) => {
                    self.release();
                    if self.keeps_trivia || !kind.is_trivia() {
                        return Some(Ok(self.token_at(kind, self.held_span.clone())));
                    }
                }
                Next::End => return None,
                _ => match self.held_error.take() {
                    Some(error) => return Some(Err(error)),
                    None => self.read(),
                },
            }
        }
    }
}
