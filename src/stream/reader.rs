//! [`Reader`], the stream that pulls its input from an `io::Read`.
//!
//! It is a [`Feeder`] that reads a chunk straight into its window whenever the lexer needs more input. A read
//! error is reported only after the tokens that were complete before it.

use core::fmt::{self, Debug};
use core::ops::ControlFlow;
use std::io::{self, ErrorKind, Read};

use super::error::StreamError;
use super::feeder::Feeder;
use super::refill::{Refill, Stop, received};
use super::streamable::{Lexeme, Streamable};
use super::unchecked::Detached;
use crate::lexer::{Lex, Mode, ModeStack};
use crate::text::{Position, Span};

/// How many bytes one read asks for.
const CHUNK_LEN: usize = 64 << 10;

/// A lexer that reads its input as it goes. Make one with `Token::reader(input)`.
///
/// It yields the tokens, spans and positions of lexing the whole input, in memory bounded by the
/// longest token. It does its own buffering, and retries a read that is `Interrupted`. If the token
/// type does not borrow, it is also an `Iterator`.
///
/// ```
/// # use lexgen::Lexer;
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip r"\s+")]
/// enum Token<'s> {
///     #[regex("[a-z]+")]
///     Word(&'s str),
/// }
///
/// let mut reader = Token::reader("one\ntwo".as_bytes());
/// assert_eq!(reader.next_token().unwrap()?, Token::Word("one"));
/// let lexeme = reader.next_lexeme().unwrap()?;
/// assert_eq!((lexeme.text, lexeme.span, lexeme.position.line), ("two", 4..7, 2));
/// # Ok::<(), lexgen::StreamError>(())
/// ```
pub struct Reader<T: Streamable, R> {
    feeder: Feeder<T>,
    input: Input<R>,
}

struct Input<R> {
    reader: R,
    /// A fatal read error, held back until the tokens before it have been yielded.
    failure: Option<io::Error>,
}

impl<T: Streamable, R: Read> Reader<T, R> {
    /// A reader with these extras.
    pub fn with_extras(input: R, extras: T::State) -> Self {
        let input = Input { reader: input, failure: None };
        Self { feeder: Feeder::with_extras(extras), input }
    }

    /// Sets how many bytes one token may have, which bounds the memory. The default is 64 MiB.
    #[must_use]
    pub fn max_token_len(self, bytes: usize) -> Self {
        Self { feeder: self.feeder.max_token_len(bytes), ..self }
    }

    /// The same reader, which yields the variants that are marked `trivia` instead of skipping them.
    #[must_use]
    pub fn with_trivia(self) -> Self {
        Self { feeder: self.feeder.with_trivia(), ..self }
    }

    /// The next token or error, or `None` at the end.
    #[inline]
    pub fn next_token(&mut self) -> Option<Result<T::Token<'_>, StreamError<T::Failure>>> {
        self.feeder.token_with(|refill, detached| self.input.pull(refill, detached))
    }

    /// The next token or lexical error, with its text, span and position.
    pub fn next_lexeme(&mut self) -> Option<Result<Lexeme<'_, T>, StreamError<T::Failure>>> {
        self.feeder.lexeme_with(|refill, detached| self.input.pull(refill, detached))
    }

    /// Where the last token or error lies in the whole input, in bytes.
    #[inline]
    pub fn span(&self) -> Span {
        self.feeder.span()
    }

    /// The text of the last token or error.
    #[inline]
    pub fn slice(&self) -> &T::Text {
        self.feeder.slice()
    }

    /// The line and column at which the last token or error starts.
    pub fn position(&mut self) -> Position {
        self.feeder.position()
    }

    /// The extras.
    pub fn extras(&self) -> &T::State {
        self.feeder.extras()
    }

    /// The extras, to change.
    pub fn extras_mut(&mut self) -> &mut T::State {
        self.feeder.extras_mut()
    }
}

impl<T, R, M, const DEPTH: usize> Reader<T, R>
where
    T: Streamable<Token<'static>: Lex<'static, Mode = M, __Modes = ModeStack<M, DEPTH>>>,
    M: Mode,
{
    /// The current mode.
    pub fn mode(&self) -> M {
        self.feeder.mode()
    }

    /// Replaces the current mode. Call it before the first token, or right after a token.
    pub fn switch_mode(&mut self, mode: M) {
        self.feeder.switch_mode(mode);
    }
}

impl<T, R: Read> Iterator for Reader<T, R>
where
    T: for<'a> Streamable<Token<'a> = T>,
{
    type Item = Result<T, StreamError<<T as Streamable>::Failure>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.next_token()
    }
}

impl<R: Read> Input<R> {
    /// Gets more input for a starved lexer, or breaks with an I/O error.
    fn pull<T: Streamable>(
        &mut self,
        refill: &mut Refill,
        detached: &mut Detached<T>,
    ) -> ControlFlow<Stop<T>> {
        let error = match self.failure.take() {
            Some(error) => {
                refill.is_finished = true;
                error
            }
            None => match self.read(refill, detached) {
                Ok(()) => return ControlFlow::Continue(()),
                Err(error) => error,
            },
        };
        ControlFlow::Break(Some(StreamError::Io { offset: received(detached), error }))
    }

    /// Reads once. It returns only an error after which the stream can go on, and keeps any other in
    /// `failure`.
    fn read<T: Streamable>(
        &mut self,
        refill: &mut Refill,
        detached: &mut Detached<T>,
    ) -> io::Result<()> {
        let room = refill.make_room(detached, CHUNK_LEN);
        // A faulty reader could report more bytes than fit, and stale bytes would then be taken for input.
        let read = self.reader.read(room).and_then(|len| match len {
            ..=CHUNK_LEN => Ok(len),
            _ => Err(io::Error::other("the reader reported more bytes than it had room for")),
        });
        match read {
            Ok(0) => refill.end_input(detached),
            Ok(len) => refill.receive(detached, len),
            Err(error) => match error.kind() {
                ErrorKind::Interrupted => {}
                ErrorKind::WouldBlock | ErrorKind::TimedOut => return Err(error),
                _ => {
                    // The lexer gets one more try, since an `extend` function may not have seen the last
                    // bytes.
                    refill.stop_waiting(detached);
                    self.failure = Some(error);
                }
            },
        }
        Ok(())
    }
}

impl<T: Streamable<State: Debug>, R> Debug for Reader<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("span", &self.feeder.span())
            .field("extras", self.feeder.extras())
            .finish_non_exhaustive()
    }
}
