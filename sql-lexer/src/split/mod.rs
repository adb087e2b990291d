//! The public ways to split a script into statements, commands and data. [`Cutter`] does the work for all of them.

mod comments;
mod cutter;
mod held;
mod part;

use core::iter::FusedIterator;

use lexgen::Lexer;

use crate::reader::{Data, PIECE_LEN, Reader};
use crate::source::{Rules, View};
use crate::stream::{Queue, Stream};
use crate::{Dialect, Error, Kind, Options, StreamError};
use cutter::Cutter;
pub use part::{Part, PartKind};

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

/// Something that a client lets the end of the input close, although the script may have been cut short.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unfinished {
    /// Data with no end marker. It may have no rows, and so no part.
    Data,
    /// A `/*` in SQLite.
    Comment,
    /// A statement that psql's `\;` has ended, and that nothing has sent.
    Unsent,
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

    #[inline]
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
    /// The options for the tokens of the parts. The reader's own never keep trivia.
    options: Options,
}

impl<'s, K: Rules> Splitting<'s, K> {
    pub fn new(sql: &'s K::Text, options: Options) -> Self {
        let reader = Reader::new(options.with_trivia(false), Data::Pieces);
        Self { lexer: reader.lexer(sql), reader, cutter: Cutter::new(options), options }
    }

    #[inline(never)]
    fn fill(&mut self) {
        let view = View::whole(self.lexer.source().as_ref());
        // The cutter has the whole text, so it stops only when it has parts or has reached the end.
        _ = self.cutter.fill(&mut self.reader, &mut self.lexer, view);
    }
}

impl<'s, K: Rules> Iterator for Splitting<'s, K> {
    type Item = Result<Part<'s, K::Text>, Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if self.cutter.is_drained() {
            self.fill();
        }
        let item = self.cutter.pop()?;
        Some(item.map(|cut| cut.with_text(self.options, |span| &self.lexer.source()[span])))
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
pub struct Splitter {
    stream: Stream<Cutter>,
    /// The options for the tokens of the parts. The stream's own never keep trivia.
    options: Options,
}

impl Splitter {
    pub(crate) fn new(options: Options) -> Self {
        Self { stream: Stream::of_bytes(options.with_trivia(false)), options }
    }

    /// Sets how many bytes one statement may have, which bounds the memory. The default is 64 MiB, and
    /// a limit below 64 KiB, the size of a piece of data, is raised to that. A longer statement is a
    /// [`StreamError::TokenTooLong`].
    #[must_use]
    pub fn max_statement_len(self, bytes: usize) -> Self {
        Self { stream: self.stream.max_len(bytes.max(PIECE_LEN)), ..self }
    }

    /// Adds input. Take the parts after each chunk.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        self.stream.feed(chunk.as_ref());
    }

    /// Says that the input has ended, which releases the last parts.
    pub fn finish(&mut self) {
        self.stream.finish();
    }

    /// The next part or error. `None` means that it needs more input, or has finished.
    ///
    /// It goes on after a [`StreamError::Lex`]. Any other error ends the stream.
    pub fn next_part(&mut self) -> Option<Result<Part<'_, [u8]>, StreamError>> {
        let item = self.stream.next_item()?;
        Some(item.map(|cut| cut.with_text(self.options, |span| self.stream.input().bytes(span))))
    }

    /// Whether the stream has ended and all its parts have been taken.
    #[must_use]
    pub fn is_finished(&self) -> bool {
        self.stream.is_finished()
    }

    /// What the input has ended inside, where neither an error nor a statement's missing
    /// [`terminator`](Part::terminator) shows it. It is `None` until the splitter has finished.
    #[must_use]
    pub fn unfinished(&self) -> Option<Unfinished> {
        if !self.is_finished() {
            return None;
        }
        self.stream.reader().unfinished()
    }

    /// An offset in the input at or after which all later parts and errors start.
    #[must_use]
    pub fn settled(&self) -> usize {
        self.stream.settled()
    }
}
