//! The public ways to split a script into statements, commands and data. [`Cutter`] does the work for all of them.

mod cutter;

use core::iter::FusedIterator;

use lexgen::Lexer;

use crate::reader::{Data, PIECE_LEN, Reader};
use crate::source::{Rules, View};
use crate::stream::{Queue, Stream};
use crate::{Dialect, Error, Kind, Options, Span, StreamError};
use cutter::Cutter;

/// The statements, client commands and data of a script, in the order in which they start.
///
/// An error, such as an unclosed string or block, comes after the statement that holds its text.
///
/// ```
/// use sql_lexer::{Dialect, PartKind, split};
///
/// let script = "DELIMITER //\nCREATE PROCEDURE p() BEGIN SELECT 1; END//\nCALL p()//";
/// let parts = split(script, Dialect::MySql).collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(parts[0].kind(), PartKind::Command);
/// assert_eq!(parts[1].text(), "CREATE PROCEDURE p() BEGIN SELECT 1; END");
/// assert_eq!(parts[2].span(), 56..64);
/// # Ok::<(), sql_lexer::Error>(())
/// ```
#[must_use]
pub fn split(sql: &str, dialect: Dialect) -> Parts<'_> {
    Options::new(dialect).split(sql)
}

/// What a [`Part`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PartKind {
    /// The text that a client sends to the server at once, from its first token to its last, without its
    /// terminator. In SQL Server it is a batch.
    Statement,
    /// A command that only the client acts on, such as `\connect shop`, `DELIMITER //`, `GO 3` or the
    /// `\.` after data.
    Command,
    /// Up to 64 KiB of the rows after `COPY … FROM stdin`, with their line ends. A piece ends inside a row
    /// only if that row is longer than 64 KiB.
    Data,
}

/// One part of a script. Its text is a `str`, or `[u8]` if the input is.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Part<'s, S: ?Sized = str> {
    text: &'s S,
    start: usize,
    kind: PartKind,
}

impl<S: ?Sized> Clone for Part<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: ?Sized> Copy for Part<'_, S> {}

impl<'s, S: ?Sized> Part<'s, S> {
    /// The kind of the part.
    #[must_use]
    pub const fn kind(&self) -> PartKind {
        self.kind
    }

    /// Its text as written.
    #[must_use]
    pub const fn text(&self) -> &'s S {
        self.text
    }

    /// Where it lies in the whole input, in bytes.
    #[must_use]
    pub const fn span(&self) -> Span {
        self.start..self.start + size_of_val(self.text)
    }
}

/// The iterator that [`split`] returns.
#[derive(Clone, Debug)]
pub struct Parts<'s>(Splitting<'s, Kind>);

impl<'s> Parts<'s> {
    pub(crate) fn new(sql: &'s str, options: Options) -> Self {
        Self(Splitting::new(sql, options))
    }
}

impl<'s> Iterator for Parts<'s> {
    type Item = Result<Part<'s>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }
}

impl FusedIterator for Parts<'_> {}

/// The parts of a whole text, or of whole bytes.
#[derive(Clone, Debug)]
pub struct Splitting<'s, K: Rules> {
    lexer: Lexer<'s, K>,
    reader: Reader,
    cutter: Cutter,
}

impl<'s, K: Rules> Splitting<'s, K> {
    pub fn new(sql: &'s K::Text, options: Options) -> Self {
        let reader = Reader::new(options.with_trivia(false), Data::Pieces);
        Self { lexer: reader.lexer(sql), reader, cutter: Cutter::new(options) }
    }
}

impl<'s, K: Rules> Iterator for Splitting<'s, K> {
    type Item = Result<Part<'s, K::Text>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = self.cutter.pop().or_else(|| {
            let view = View::whole(self.lexer.source().as_ref());
            // The cutter has the whole text, so it stops only when it has parts or has reached the end.
            _ = self.cutter.fill(&mut self.reader, &mut self.lexer, view);
            self.cutter.pop()
        })?;
        Some(item.map(|cut| cut.with_text(&self.lexer.source()[cut.span()])))
    }
}

/// Splits bytes that arrive in chunks, and holds little more than its longest statement.
///
/// It yields what [`Options::split_bytes`] would for the whole input, wherever the chunks are cut.
///
/// ```
/// use sql_lexer::{Dialect, Options};
///
/// let mut splitter = Options::new(Dialect::Sqlite).splitter();
/// splitter.feed("SELECT ';'; SEL");
/// assert_eq!(splitter.next_part().unwrap()?.text(), b"SELECT ';'");
/// assert!(splitter.next_part().is_none());
/// splitter.feed("ECT 2");
/// splitter.finish();
/// assert_eq!(splitter.next_part().unwrap()?.span(), 12..20);
/// # Ok::<(), sql_lexer::StreamError>(())
/// ```
pub struct Splitter(Stream<Cutter>);

impl Splitter {
    pub(crate) fn new(options: Options) -> Self {
        Self(Stream::of_bytes(options.with_trivia(false)))
    }

    /// Sets how many bytes one statement may have, which bounds the memory. The default is 64 MiB, and
    /// a limit below 64 KiB, the size of a piece of data, is raised to that. A longer statement is a
    /// [`StreamError::TokenTooLong`].
    #[must_use]
    pub fn max_statement_len(self, bytes: usize) -> Self {
        Self(self.0.max_len(bytes.max(PIECE_LEN)))
    }

    /// Adds input. Take the parts after each chunk.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        self.0.feed(chunk.as_ref());
    }

    /// Says that the input has ended, which releases the last parts.
    pub fn finish(&mut self) {
        self.0.finish();
    }

    /// The next part or error. `None` means that it needs more input, or has finished.
    ///
    /// It goes on after a [`StreamError::Lex`]. Any other error ends the stream.
    pub fn next_part(&mut self) -> Option<Result<Part<'_, [u8]>, StreamError>> {
        Some(self.0.next_item()?.map(|cut| cut.with_text(self.0.input().bytes(cut.span()))))
    }

    /// Whether the stream has ended and all its parts have been taken.
    #[must_use]
    pub fn is_finished(&self) -> bool {
        self.0.is_finished()
    }

    /// An offset in the input at or after which all later parts and errors start.
    #[must_use]
    pub fn settled(&self) -> usize {
        self.0.settled()
    }
}
