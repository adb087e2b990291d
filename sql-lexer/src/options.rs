//! [`Options`] holds a dialect and its server's settings, and starts each way of lexing or splitting.

use crate::rules::ByteKind;
use crate::script::Quoting;
use crate::split::Splitting;
use crate::tokens::Lexing;
use crate::{Dialect, Error, Feeder, Part, Parts, Splitter, Token, Tokens};

/// A dialect, and the settings with which a script starts. The script's `SET` statements can change them.
///
/// A setting does nothing in a dialect that lacks it.
///
/// ```
/// use sql_lexer::{Dialect, Kind, Options};
///
/// let options = Options::new(Dialect::MySql).ansi_quotes(true);
/// let tokens = options.lex_bytes(b"\"id\" '\xFF'").collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(tokens[0].kind(), Kind::QuotedIdent);
/// assert_eq!(tokens[1].text(), b"'\xFF'");
/// # Ok::<(), sql_lexer::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) dialect: Dialect,
    pub(crate) quoting: Quoting,
    pub(crate) keeps_trivia: bool,
    pub(crate) keeps_empty_rows: bool,
    pub(crate) keeps_comments: bool,
}

impl Options {
    /// The server's defaults.
    #[inline]
    #[must_use]
    pub const fn new(dialect: Dialect) -> Self {
        let quoting =
            Quoting { has_escapes: matches!(dialect, Dialect::MySql), has_ansi_quotes: false };
        Self {
            dialect,
            quoting,
            keeps_trivia: false,
            keeps_empty_rows: false,
            keeps_comments: false,
        }
    }

    /// PostgreSQL's setting, which is on by default. Without it a backslash escapes in any `'…'`.
    #[must_use]
    pub const fn standard_conforming_strings(mut self, is_on: bool) -> Self {
        if matches!(self.dialect, Dialect::Postgres) {
            self.quoting.has_escapes = !is_on;
        }
        self
    }

    /// MySQL's mode, which is off by default. With it a backslash in a string is an ordinary character.
    #[must_use]
    pub const fn no_backslash_escapes(mut self, is_on: bool) -> Self {
        if matches!(self.dialect, Dialect::MySql) {
            self.quoting.has_escapes = !is_on;
        }
        self
    }

    /// MySQL's mode, which is off by default. With it `"…"` is a name.
    #[must_use]
    pub const fn ansi_quotes(mut self, is_on: bool) -> Self {
        self.quoting.has_ansi_quotes = is_on;
        self
    }

    /// Whether to yield whitespace and comments. If so, the tokens and errors join back into the exact input.
    #[must_use]
    pub const fn with_trivia(mut self, keep: bool) -> Self {
        self.keeps_trivia = keep;
        self
    }

    /// Whether to yield a token with no text for an empty line of data, which the server stores as a row.
    /// By default no token is empty.
    #[must_use]
    pub const fn with_empty_rows(mut self, keep: bool) -> Self {
        self.keeps_empty_rows = keep;
        self
    }

    /// Whether a statement's text also has the comments before and after it that its client would send with it.
    /// SQL Server, for one, stores them with a procedure. This affects only splitting.
    ///
    /// ```
    /// use sql_lexer::{Dialect, Options};
    ///
    /// let options = Options::new(Dialect::MsSql).keep_comments(true);
    /// let mut parts = options.split("-- Author: x\nCREATE PROC p AS SELECT 1\nGO");
    /// assert_eq!(parts.next().unwrap()?.text(), "-- Author: x\nCREATE PROC p AS SELECT 1");
    /// # Ok::<(), sql_lexer::Error>(())
    /// ```
    #[must_use]
    pub const fn keep_comments(mut self, keep: bool) -> Self {
        self.keeps_comments = keep;
        self
    }

    /// Lexes a text, as [`lex`](crate::lex) does, with these options.
    #[inline]
    #[must_use]
    pub fn lex(self, sql: &str) -> Tokens<'_> {
        Tokens::new(sql, self)
    }

    /// Lexes bytes. A byte that is not UTF-8 is allowed wherever a letter of a name is, and
    /// therefore in any string, comment or row.
    pub fn lex_bytes(self, sql: &[u8]) -> impl Iterator<Item = Result<Token<'_, [u8]>, Error>> {
        Lexing::<ByteKind>::new(sql, self)
    }

    /// A lexer for UTF-8 that arrives in chunks.
    #[must_use]
    pub fn feeder(self) -> Feeder {
        Feeder::of_text(self)
    }

    /// A lexer for any bytes that arrive in chunks.
    #[must_use]
    pub fn byte_feeder(self) -> Feeder<[u8]> {
        Feeder::of_bytes(self)
    }

    /// Splits a script, as [`split`](fn@crate::split) does, with these options.
    #[must_use]
    pub fn split(self, sql: &str) -> Parts<'_> {
        Parts::new(sql, self)
    }

    /// Splits a script that need not be UTF-8.
    pub fn split_bytes(self, sql: &[u8]) -> impl Iterator<Item = Result<Part<'_, [u8]>, Error>> {
        Splitting::<ByteKind>::new(sql, self)
    }

    /// A splitter for bytes that arrive in chunks.
    #[must_use]
    pub fn splitter(self) -> Splitter {
        Splitter::new(self)
    }
}
