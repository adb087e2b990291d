//! The errors that a lexer yields among its tokens.

use core::fmt;
use core::num::{IntErrorKind, ParseFloatError, ParseIntError, TryFromIntError};

use crate::text::Span;

/// Text that is no token. Lexing goes on after it.
///
/// A callback can return one, or anything that converts into one, such as a `&'static str` with
/// the message. The lexer fills in the span, if this is its error type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Error {
    kind: ErrorKind,
    span: Span,
    message: Option<&'static str>,
    /// Whether the span `0..0` is meant. Otherwise it stands for one that is still to be filled in.
    points_to_start: bool,
}

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No rule matches here.
    UnexpectedChar,
    /// The input ends inside a token.
    UnexpectedEnd,
    /// A rule matched, but its callback or its payload refused the text, or it is a `reject` rule.
    BadValue,
    /// The input ends inside a pushed mode. The error's span is the token that pushed it.
    UnclosedMode,
    /// A pop found nothing to return to.
    NothingToPop,
    /// A push would pass `max_mode_depth`.
    ModeTooDeep,
    /// A callback gave back its whole match, so the lexer would have found it for ever.
    NoProgress,
    /// `bump`, `unread`, `seek`, `resume` or `extend` pointed out of bounds or into a character.
    BadOffset,
    /// A line's margin neither extends the current one nor equals an open one. The error's span is the margin.
    BadIndent,
    /// A margin has more than 1,024 blanks. The error's span is the margin.
    IndentTooDeep,
    /// `resume` was given a snapshot of another token type.
    BadSnapshot,
}

impl Error {
    /// An error of this kind, for a callback to return.
    #[must_use]
    pub const fn new(kind: ErrorKind) -> Self {
        Self::saying(kind, None)
    }

    /// An error that lies elsewhere than the current token.
    pub(crate) const fn pointing_to(kind: ErrorKind, span: Span) -> Self {
        let points_to_start = span.end == 0;
        Self { kind, span, message: None, points_to_start }
    }

    pub(crate) const fn saying(kind: ErrorKind, message: Option<&'static str>) -> Self {
        Self { kind, span: 0..0, message, points_to_start: false }
    }

    /// The same error with its own words in place of the kind's.
    #[must_use]
    pub const fn with_message(mut self, message: &'static str) -> Self {
        self.message = Some(message);
        self
    }

    /// The same error at another place. A callback can so point to a part of its token.
    #[must_use]
    pub const fn with_span(mut self, span: Span) -> Self {
        self.span = span;
        self.points_to_start = false;
        self
    }

    /// What went wrong.
    #[must_use]
    pub const fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where it went wrong, in bytes.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// What went wrong, in words and without the place.
    #[must_use]
    pub fn message(&self) -> &str {
        self.message.unwrap_or(match self.kind {
            ErrorKind::UnexpectedChar => "unexpected character",
            ErrorKind::UnexpectedEnd => "the input ends inside a token",
            ErrorKind::BadValue => "invalid value",
            ErrorKind::UnclosedMode => "the input ends before this is closed",
            ErrorKind::NothingToPop => "this closes something that was not opened",
            ErrorKind::ModeTooDeep => "this nests deeper than the lexer's `max_mode_depth`",
            ErrorKind::NoProgress => "a callback gave back its whole match",
            ErrorKind::BadOffset => "the lexer was moved out of bounds or into a character",
            ErrorKind::BadIndent => "this indentation matches no open block",
            ErrorKind::IndentTooDeep => "this indentation has more than 1024 blanks",
            ErrorKind::BadSnapshot => "the lexer was resumed from a snapshot of another token type",
        })
    }

    /// The same error, with its span further on, if it has one.
    pub(crate) fn moved_by(mut self, bytes: usize) -> Self {
        if !self.span.is_empty() {
            self.span = self.span.start + bytes..self.span.end + bytes;
        }
        self
    }

    /// Gives the error a span, unless it has one.
    pub(crate) fn place(&mut self, span: Span) {
        if self.span == (0..0) && !self.points_to_start {
            self.span = span;
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at bytes {}..{}", self.message(), self.span.start, self.span.end)
    }
}

impl core::error::Error for Error {}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Self {
        Self::new(kind)
    }
}

impl From<&'static str> for Error {
    fn from(message: &'static str) -> Self {
        Self::new(ErrorKind::BadValue).with_message(message)
    }
}

impl From<()> for Error {
    fn from((): ()) -> Self {
        Self::new(ErrorKind::BadValue)
    }
}

impl From<core::convert::Infallible> for Error {
    fn from(never: core::convert::Infallible) -> Self {
        match never {}
    }
}

impl From<ParseIntError> for Error {
    fn from(error: ParseIntError) -> Self {
        Self::from(match error.kind() {
            IntErrorKind::PosOverflow => "integer overflow: the number is too large",
            IntErrorKind::NegOverflow => "integer overflow: the number is too small",
            _ => "invalid integer",
        })
    }
}

macro_rules! from_std_errors {
    ($($error:ty => $message:literal,)*) => {$(
        impl From<$error> for Error {
            fn from(_: $error) -> Self {
                Self::from($message)
            }
        }
    )*};
}

from_std_errors! {
    ParseFloatError => "invalid number",
    TryFromIntError => "the number is out of range",
    core::char::CharTryFromError => "invalid character code",
    core::char::ParseCharError => "expected exactly one character",
    core::str::ParseBoolError => "expected `true` or `false`",
    core::str::Utf8Error => "invalid UTF-8",
}
