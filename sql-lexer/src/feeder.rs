//! Lexing a text that arrives in chunks.

use crate::{Dialect, Kind, StreamError, Token, errors};

/// A lexer that is fed its input in chunks, and holds little more than its longest token.
///
/// It yields what [`lex`](crate::lex) would for the whole input, wherever the chunks are cut.
///
/// ```
/// use sql_lexer::{Dialect, Feeder, Kind};
///
/// let mut feeder = Feeder::new(Dialect::Postgres);
/// feeder.feed("DO $$ BEG");
/// assert_eq!(feeder.next_token().unwrap()?.kind(), Kind::Do);
/// assert!(feeder.next_token().is_none());
/// feeder.feed("IN END $$");
/// feeder.finish();
/// assert_eq!(feeder.next_token().unwrap()?.text(), "$$ BEGIN END $$");
/// # Ok::<(), sql_lexer::StreamError>(())
/// ```
pub struct Feeder {
    inner: lexgen::Feeder<Kind>,
    dialect: Dialect,
    keeps_trivia: bool,
}

impl Feeder {
    /// A feeder that leaves out whitespace and comments.
    #[must_use]
    pub fn new(dialect: Dialect) -> Self {
        let mut inner = Kind::feeder();
        inner.switch_mode(dialect.mode());
        Self { inner, dialect, keeps_trivia: false }
    }

    /// A feeder that yields whitespace and comments too.
    #[must_use]
    pub fn with_trivia(dialect: Dialect) -> Self {
        let Self { inner, .. } = Self::new(dialect);
        Self { inner: inner.with_trivia(), dialect, keeps_trivia: true }
    }

    /// Sets how many bytes one token may have, which bounds the memory. The default is 64 MiB.
    #[must_use]
    pub fn max_token_len(self, bytes: usize) -> Self {
        Self { inner: self.inner.max_token_len(bytes), ..self }
    }

    /// Adds UTF-8 input, which may end inside a character. Take the tokens after each chunk.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        self.inner.feed(chunk);
    }

    /// Says that the input has ended, which releases the last tokens.
    pub fn finish(&mut self) {
        self.inner.finish();
    }

    /// The next token or error. `None` means that it needs more input, or has finished.
    ///
    /// It goes on after a [`StreamError::Lex`]. Any other error is its last item.
    pub fn next_token(&mut self) -> Option<Result<Token<'_>, StreamError>> {
        let Self { inner, dialect, keeps_trivia } = self;
        let is_wanted = |item: &Result<Kind, _>| {
            *keeps_trivia || !item.as_ref().is_ok_and(|kind| kind.is_trivia())
        };
        let item = core::iter::from_fn(|| inner.next_token()).find(is_wanted)?;
        let (text, start, dialect) = (inner.slice(), inner.span().start, *dialect);
        Some(match item {
            Ok(kind) => Ok(Token { text, start, kind, dialect }),
            Err(StreamError::Lex(error)) => {
                Err(StreamError::Lex(errors::explain(error, text, dialect)))
            }
            Err(other) => Err(other),
        })
    }

    /// Whether it has yielded all that it ever will.
    #[must_use]
    pub fn is_finished(&self) -> bool {
        self.inner.is_finished()
    }

    /// The offset before which it has yielded all that it will. Only the error for an unclosed `/*!`
    /// points further back, to a token that has been yielded.
    #[must_use]
    pub fn settled(&self) -> usize {
        self.inner.span().end
    }
}
