//! Lexing a whole text.

use core::iter::FusedIterator;
use core::ops::ControlFlow::{self, Break};

use crate::reader::{Reader, Stop, Unwatched, View};
use crate::script::Script;
use crate::{Dialect, Error, Kind, Options, Span, Token};

/// The tokens and errors of `sql`, without its whitespace and comments. It allocates nothing.
#[inline]
#[must_use]
pub fn lex(sql: &str, dialect: Dialect) -> Tokens<'_> {
    Options::new(dialect).lex(sql)
}

/// The iterator that [`lex`] returns.
// Most tokens go straight from the lexer to the caller. Through the reader's batches, that is a fifth slower.
#[derive(Clone, Debug)]
pub struct Tokens<'s> {
    /// It keeps all trivia, so that the caller can change its mind at any time.
    reader: Reader<'s>,
    next: Source,
    unwatched: Unwatched,
    keeps_trivia: bool,
    /// How many of the batch's tokens have been passed.
    taken: usize,
    has_ended: bool,
}

/// Where the next token comes from.
#[derive(Clone, Copy, Debug)]
// A tag of its own is quicker to test than one folded into the kind.
#[repr(u16)]
enum Source {
    Lexer,
    /// It is the lexer's current token, and the whitespace before it has been yielded.
    Held(Kind),
    Batch,
}

impl<'s> Tokens<'s> {
    #[inline]
    pub(crate) fn new(sql: &'s str, options: Options) -> Self {
        let reader = Reader::new(View::whole(sql), 0, Script::new(options.with_trivia(true)));
        let (unwatched, keeps_trivia) =
            (reader.unwatched(options.keeps_trivia), options.keeps_trivia);
        Self { reader, next: Source::Lexer, unwatched, keeps_trivia, taken: 0, has_ended: false }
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
        (self.keeps_trivia, self.unwatched) = (keep, self.reader.unwatched(keep));
        self
    }

    #[inline(always)]
    fn token(&self, kind: Kind, text: &'s str, start: usize) -> Token<'s> {
        let Script { options, quoting, .. } = self.reader.script;
        Token { text, start, kind, dialect: options.dialect, has_escapes: quoting.has_escapes }
    }

    /// Has the reader look at the lexer's item, which follows `covered`.
    #[inline(never)]
    fn settle(&mut self, item: Option<Result<Kind, Error>>, covered: usize) {
        self.reader.batch.covered = covered;
        let flow = self.reader.settle(item, self.reader.lexer.span());
        self.take_batch(flow);
    }

    fn take_batch(&mut self, flow: ControlFlow<Stop>) {
        (self.next, self.has_ended) = (Source::Batch, flow == Break(Stop::End));
    }

    /// Goes on after the batch's tokens. It breaks with its error, or at the end.
    #[inline(never)]
    fn leave_batch(&mut self) -> ControlFlow<Option<Error>> {
        let error = self.reader.batch.error.take();
        self.reader.start_batch();
        self.taken = 0;
        if error.is_some() || self.has_ended {
            return Break(error.map(|(error, _)| error));
        } else if self.reader.follows_lexer() {
            (self.next, self.unwatched) = (Source::Lexer, self.reader.unwatched(self.keeps_trivia));
        } else {
            let flow = self.reader.step();
            self.take_batch(flow);
        }
        ControlFlow::Continue(())
    }
}

impl<'s> Iterator for Tokens<'s> {
    type Item = Result<Token<'s>, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let lexer = &mut self.reader.lexer;
            if let Source::Lexer = self.next {
                let covered = lexer.span().end;
                match lexer.take_each(
                    #[inline(always)]
                    |kind, text, span| Break((kind, text, span)),
                ) {
                    Ok(Break((kind, text, Span { start, end })))
                        if self.unwatched.has(kind, self.reader.view.text, end) =>
                    {
                        // Only whitespace is skipped, so it is the gap. That is quicker than having the lexer keep it.
                        if self.keeps_trivia && covered < start {
                            self.next = Source::Held(kind);
                            return Some(Ok(self.token(
                                Kind::Whitespace,
                                &self.reader.view.text[covered..start],
                                covered,
                            )));
                        }
                        return Some(Ok(self.token(kind, text, start)));
                    }
                    Ok(Break((kind, ..))) => self.settle(Some(Ok(kind)), covered),
                    Ok(_) => self.settle(None, covered),
                    Err(error) => self.settle(Some(Err(error)), covered),
                }
            } else if let Source::Held(kind) = self.next {
                let (text, start) = (lexer.slice(), lexer.span().start);
                self.next = Source::Lexer;
                if self.keeps_trivia || !kind.is_trivia() {
                    return Some(Ok(self.token(kind, text, start)));
                }
            } else if let Some(&token) = self.reader.batch.get(self.taken) {
                self.taken += 1;
                if self.keeps_trivia || !token.kind.is_trivia() {
                    return Some(Ok(token));
                }
            } else if let Break(error) = self.leave_batch() {
                return error.map(Err);
            }
        }
    }
}

impl FusedIterator for Tokens<'_> {}
