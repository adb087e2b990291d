//! [`Feeder`], the public lexer for text that arrives in chunks. It is a thin wrapper around a [`Stream`].

use crate::queue::TokenQueue;
use crate::stream::{Input, Stream};
use crate::{Dialect, Options, Span, StreamError, Token};

/// A lexer that is fed its input in chunks, and holds little more than its longest token.
///
/// It yields what [`lex`](crate::lex) would for the whole input, wherever the chunks are cut.
/// [`Options::byte_feeder`] makes one that takes any bytes.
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
pub struct Feeder<S: ?Sized = str> {
    stream: Stream<TokenQueue>,
    /// Gets a token's text from the input, as `str` or as bytes according to `S`.
    text_of: fn(&Input, Span) -> &S,
}

impl Feeder {
    /// A feeder that leaves out whitespace and comments.
    #[must_use]
    pub fn new(dialect: Dialect) -> Self {
        Options::new(dialect).feeder()
    }

    /// A feeder that yields whitespace and comments too.
    #[must_use]
    pub fn with_trivia(dialect: Dialect) -> Self {
        Options::new(dialect).with_trivia(true).feeder()
    }

    pub(crate) fn of_text(options: Options) -> Self {
        Self { stream: Stream::of_text(options), text_of: Input::text }
    }
}

impl Feeder<[u8]> {
    pub(crate) fn of_bytes(options: Options) -> Self {
        Self { stream: Stream::of_bytes(options), text_of: Input::bytes }
    }
}

impl<S: ?Sized> Feeder<S> {
    /// Sets how many bytes one token may have, which bounds the memory. The default is 64 MiB.
    #[must_use]
    pub fn max_token_len(self, bytes: usize) -> Self {
        Self { stream: self.stream.max_len(bytes), ..self }
    }

    /// Adds input, which may end inside a character. Take the tokens after each chunk.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        self.stream.feed(chunk.as_ref());
    }

    /// Says that the input has ended, which releases the last tokens.
    pub fn finish(&mut self) {
        self.stream.finish();
    }

    /// The next token or error. `None` means that it needs more input, or has finished.
    ///
    /// It goes on after a [`StreamError::Lex`]. Any other error ends the stream.
    #[inline]
    pub fn next_token(&mut self) -> Option<Result<Token<'_, S>, StreamError>> {
        let item = self.stream.next_item()?;
        Some(item.map(|token| token.with_text((self.text_of)(self.stream.input(), token.span()))))
    }

    /// Whether the stream has ended and all its items have been taken.
    #[must_use]
    pub fn is_finished(&self) -> bool {
        self.stream.is_finished()
    }

    /// An offset in the input at or after which all later items start. The one exception is the error for an
    /// unclosed `/*!`, which points back to a token that has already been yielded.
    #[must_use]
    pub fn settled(&self) -> usize {
        self.stream.settled()
    }
}
