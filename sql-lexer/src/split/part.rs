//! [`Part`], and how it gives its tokens.
//!
//! A part stores no tokens. It stores the little that they depend on apart from its text, and lexes that text
//! again on request. No token depends on text beyond its statement's terminator, so that is all the text that
//! the second lexer sees, and lexing every part again takes linear time.

use core::fmt::{self, Debug};
use core::hash::{Hash, Hasher};

use crate::reader::{Piece, Reader};
use crate::rules::ByteKind;
use crate::script::Settings;
use crate::source::Rules;
use crate::tokens::Lexing;
use crate::{Error, ErrorKind, Kind, Options, Span, Token};

/// What a [`Part`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PartKind {
    /// The text that a client sends to the server at once, from its first token to its last, without its
    /// terminator. In SQL Server it is a batch. [`Options::keep_comments`] adds the comments around it.
    Statement,
    /// A command that only the client acts on, such as `\connect shop`, `DELIMITER //`, `GO 3` or the
    /// `\.` after data.
    Command,
    /// Up to 64 KiB of the rows after `COPY … FROM stdin` or `.import <<END`, with their line ends. A piece
    /// ends inside a row only if that row is longer than 64 KiB.
    Data,
}

/// How to get a part's tokens from its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    /// The tokens of a statement, or of one that a command throws away.
    Sql {
        settings: Settings,
        is_in_conditional: bool,
    },
    /// One token.
    Command {
        kind: Kind,
        has_escapes: bool,
    },
    Rows {
        piece: Piece,
        has_escapes: bool,
    },
}

/// A part without its text. Its offsets count from the start of the whole input.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub kind: PartKind,
    pub contents: Contents,
    pub start: usize,
    pub end: usize,
    /// The end of the text that its tokens cover or depend on. That is the end of its terminator, if it has one.
    pub reach: usize,
    /// It is 0 if there is no terminator.
    pub terminator_len: usize,
}

impl Cut {
    #[inline]
    pub fn span(&self) -> Span {
        self.start..self.end
    }

    /// Makes the part. `text_of` gives the text of a span of the whole input.
    #[inline]
    pub fn with_text<'s, S: ?Sized>(
        self,
        options: Options,
        text_of: impl Fn(Span) -> &'s S,
    ) -> Part<'s, S> {
        Part {
            text: text_of(self.span()),
            extended_text: text_of(self.start..self.reach),
            start: self.start,
            terminator_len: self.terminator_len,
            kind: self.kind,
            contents: self.contents,
            options,
        }
    }
}

/// One part of a script. Its text is a `str`, or `[u8]` if the input is.
///
/// Two parts are equal if they have the same kind, text and span.
pub struct Part<'s, S: ?Sized = str> {
    text: &'s S,
    /// The text from `start` to the [`Cut::reach`].
    extended_text: &'s S,
    start: usize,
    terminator_len: usize,
    kind: PartKind,
    contents: Contents,
    options: Options,
}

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

    /// Where the text that ended it lies in the whole input.
    ///
    /// For a statement that is its `;` or delimiter, or a command such as `GO` or `\gset`. For the last piece of
    /// data it is the end marker. It is `None` for a command, for an earlier piece of data, and for a part that
    /// the input ends in.
    ///
    /// ```
    /// let script = "SELECT 1 \\; SELECT 2 \\gset\nSELECT 3";
    /// let parts = sql_lexer::split(script, sql_lexer::Dialect::Postgres).flatten();
    /// let ends: Vec<_> = parts.map(|part| part.terminator().map(|span| &script[span])).collect();
    /// assert_eq!(ends, [Some(r"\;"), Some(r"\gset"), None, None]);
    /// ```
    #[must_use]
    pub const fn terminator(&self) -> Option<Span> {
        let end = self.start + size_of_val(self.extended_text);
        match self.terminator_len {
            0 => None,
            len => Some(end - len..end),
        }
    }

    fn tokens_by<K: Rules<Text = S>>(
        self,
    ) -> impl Iterator<Item = Result<Token<'s, S>, Error>> + Clone {
        let Self { text, extended_text, start, contents, mut options, .. } = self;
        let mut command = None;
        let lexing = match contents {
            Contents::Sql { settings, is_in_conditional } => {
                let reader = Reader::of_statement(options, settings, is_in_conditional);
                Some(Lexing::<K>::with_reader(extended_text, reader))
            }
            Contents::Rows { piece, has_escapes } => {
                options.quoting.has_escapes = has_escapes;
                Some(Lexing::with_reader(text, Reader::of_piece(options, piece)))
            }
            Contents::Command { kind, has_escapes } => {
                let dialect = options.dialect;
                command =
                    Some(Ok(Token { text: extended_text, start, kind, dialect, has_escapes }));
                None
            }
        };
        let lexed = lexing.into_iter().flatten().map_while(move |item| {
            let span = match &item {
                Ok(token) => token.span(),
                // The `/*!` may be closed in a later part.
                Err(error) if error.kind() == ErrorKind::UnclosedMode => return None,
                Err(error) => error.span(),
            };
            (span.start < size_of_val(text)).then(|| match item {
                Ok(token) => Ok(Token { start: start + span.start, ..token }),
                Err(error) => Err(error.with_span(start + span.start..start + span.end)),
            })
        });
        command.into_iter().chain(lexed)
    }
}

impl<'s> Part<'s> {
    /// The tokens and errors that start in the part, as [`Options::lex`] gives them for the whole script: under
    /// the settings and the delimiter that were in force, and with the same spans. It allocates nothing.
    ///
    /// There are two exceptions. A row that is longer than a piece of data is a token in each of its pieces. The
    /// error for an unclosed `/*!` is left out, since it belongs to the whole script.
    ///
    /// ```
    /// use sql_lexer::{Dialect, Kind, split};
    ///
    /// let script = r#"SET sql_mode = 'ANSI_QUOTES'; SELECT "id";"#;
    /// let select = split(script, Dialect::MySql).last().unwrap()?;
    /// let tokens = select.tokens().collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(tokens[1].kind(), Kind::QuotedIdent);
    /// assert_eq!(tokens[1].span(), 37..41);
    /// # Ok::<(), sql_lexer::Error>(())
    /// ```
    pub fn tokens(&self) -> impl Iterator<Item = Result<Token<'s>, Error>> + Clone + use<'s> {
        self.tokens_by::<Kind>()
    }
}

impl<'s> Part<'s, [u8]> {
    /// The tokens and errors that start in the part, as [`Options::lex_bytes`] gives them for the whole script.
    /// It has the same two exceptions as the method for text.
    pub fn tokens(&self) -> impl Iterator<Item = Result<Token<'s, [u8]>, Error>> + Clone + use<'s> {
        self.tokens_by::<ByteKind>()
    }
}

impl<S: ?Sized> Clone for Part<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: ?Sized> Copy for Part<'_, S> {}

impl<S: PartialEq + ?Sized> PartialEq for Part<'_, S> {
    fn eq(&self, other: &Self) -> bool {
        self.start == other.start && self.kind == other.kind && self.text == other.text
    }
}

impl<S: Eq + ?Sized> Eq for Part<'_, S> {}

impl<S: Hash + ?Sized> Hash for Part<'_, S> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.text, self.start, self.kind).hash(hasher);
    }
}

impl<S: Debug + ?Sized> Debug for Part<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Part")
            .field("text", &self.text)
            .field("start", &self.start)
            .field("kind", &self.kind)
            .field("terminator", &self.terminator())
            .finish()
    }
}
