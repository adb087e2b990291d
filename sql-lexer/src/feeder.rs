//! Lexing a text that arrives in chunks.

use alloc::vec::Vec;

use crate::trivia::{Gaps, Item};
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
    /// Only with trivia.
    trivia: Option<Trivia>,
}

/// `inner` forgets the whitespace that it skips, so this keeps a copy of the input.
struct Trivia {
    gaps: Gaps,
    input: Vec<u8>,
    /// Where `input` starts.
    origin: usize,
}

impl Feeder {
    /// A feeder that leaves out whitespace and comments.
    #[must_use]
    pub fn new(dialect: Dialect) -> Self {
        let mut inner = Kind::feeder();
        inner.switch_mode(dialect.mode());
        Self { inner, dialect, trivia: None }
    }

    /// A feeder that yields whitespace and comments too.
    #[must_use]
    pub fn with_trivia(dialect: Dialect) -> Self {
        let trivia = Trivia { gaps: Gaps::default(), input: Vec::new(), origin: 0 };
        Self { trivia: Some(trivia), ..Self::new(dialect) }
    }

    /// Sets how many bytes one token may have, which bounds the memory. The default is 64 MiB.
    #[must_use]
    pub fn max_token_len(self, bytes: usize) -> Self {
        Self { inner: self.inner.max_token_len(bytes), ..self }
    }

    /// Adds UTF-8 input, which may end inside a character. Take the tokens after each chunk.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        let chunk = chunk.as_ref();
        let trivia = self.trivia.as_mut().filter(|_| !self.inner.is_finished());
        if let Some(Trivia { gaps, input, origin }) = trivia {
            // Moving no more than is dropped keeps the copying linear.
            if gaps.covered - *origin > input.len() / 2 {
                input.drain(..gaps.covered - *origin);
                *origin = gaps.covered;
            }
            input.extend_from_slice(chunk);
        }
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
        let Self { inner, dialect, trivia } = self;
        let (item, span) = match trivia {
            Some(Trivia { gaps, .. }) => gaps.next(|| next_item(inner, *dialect))?,
            None => core::iter::from_fn(|| next_item(inner, *dialect).ok())
                .find(|(item, _)| !item.as_ref().is_ok_and(|kind| kind.is_trivia()))?,
        };
        Some(item.map(move |kind| {
            let text = match trivia {
                Some(Trivia { input, origin, .. }) if kind == Kind::Whitespace => {
                    core::str::from_utf8(&input[span.start - *origin..span.end - *origin])
                        .expect("the lexer has skipped it as text")
                }
                _ => inner.slice(),
            };
            Token { text, start: span.start, kind, dialect: *dialect }
        }))
    }

    /// Whether it has yielded all that it ever will.
    #[must_use]
    pub fn is_finished(&self) -> bool {
        self.inner.is_finished()
            && !self.trivia.as_ref().is_some_and(|trivia| trivia.gaps.holds_item())
    }

    /// The offset before which it has yielded all that it will. Only the error for an unclosed `/*!`
    /// points further back, to a token that has been yielded.
    #[must_use]
    pub fn settled(&self) -> usize {
        self.trivia.as_ref().map_or(self.inner.span().end, |trivia| trivia.gaps.covered)
    }
}

/// Without an item: where the input ends, or 0 while whitespace at its end may yet go on.
fn next_item(inner: &mut lexgen::Feeder<Kind>, dialect: Dialect) -> Result<Item, usize> {
    let Some(item) = inner.next_token() else {
        return Err(if inner.is_finished() { inner.span().end } else { 0 });
    };
    let item = item.map_err(|error| match error {
        StreamError::Lex(error) => StreamError::Lex(errors::explain(error, inner.slice(), dialect)),
        other => other,
    });
    Ok((item, inner.span()))
}
