//! The errors that a lexer yields among its tokens.
//!
//! An error is a kind, a span and perhaps a static message, so making one never allocates. A callback need
//! not know its span: a new error has the span `0..0`, which the lexer replaces by that of the token.

use core::fmt;
use core::num::{IntErrorKind, ParseFloatError, ParseIntError, TryFromIntError};

use crate::text::Span;

/// An error in the input, such as text that no rule matches. Lexing goes on after it.
///
/// A callback can return an `Error`, or anything that converts into one, such as a `&'static str` with the
/// message. If this is the lexer's error type, the lexer fills in the span.
///
/// ```
/// use lexgen::{ErrorKind, Lexer};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " +")]
/// enum Token {
///     #[regex("[0-9]+")]
///     Byte(u8),
/// }
///
/// let mut lex = Token::lexer("? 300 7");
/// let error = lex.next_token().unwrap().unwrap_err();
/// assert_eq!(error.to_string(), "unexpected character at bytes 0..1");
///
/// let error = lex.next_token().unwrap().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::BadValue);
/// assert_eq!(error.span(), 2..5);
///
/// assert_eq!(lex.next_token(), Some(Ok(Token::Byte(7))));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Error {
    kind: ErrorKind,
    span: Span,
    message: Option<&'static str>,
    /// Whether a span of `0..0` really means the start of the input. Otherwise it is still to be filled in.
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
    /// A rule matched, but its callback refused the text, or its payload could not be parsed, or it is a
    /// `reject` rule.
    BadValue,
    /// The input ends inside a pushed mode. The error's span is the token that pushed it.
    UnclosedMode,
    /// A rule popped a mode, but no mode had been pushed, or the mode of its `pop_to` is not on the stack.
    NothingToPop,
    /// A push would nest modes deeper than `max_mode_depth`.
    ModeTooDeep,
    /// A callback gave back its whole match, so the lexer would have found the same match for ever.
    NoProgress,
    /// `bump`, `unread`, `seek`, `resume` or `extend` pointed out of bounds or into a character.
    BadOffset,
    /// A line's indentation neither extends the current indentation nor equals that of an open block. The
    /// error's span is the indentation.
    BadIndent,
    /// A line is indented by more than 1,024 blanks. The error's span is the indentation.
    IndentTooDeep,
    /// `resume` was given a snapshot of another token type.
    BadSnapshot,
    /// A token of the layout's `reset` starts a line inside brackets, or the input ends inside them. The error's
    /// span is the outermost opening bracket.
    UnclosedBracket,
}

impl Error {
    /// An error of this kind, for a callback to return.
    #[must_use]
    pub const fn new(kind: ErrorKind) -> Self {
        Self::saying(kind, None)
    }

    /// An error with a span of its own, which the lexer will not replace even if it is `0..0`.
    pub(crate) const fn pointing_to(kind: ErrorKind, span: Span) -> Self {
        let points_to_start = span.end == 0;
        Self { kind, span, message: None, points_to_start }
    }

    /// An error that has no span yet. Without a message, it uses the default one for its kind.
    pub(crate) const fn saying(kind: ErrorKind, message: Option<&'static str>) -> Self {
        Self { kind, span: 0..0, message, points_to_start: false }
    }

    /// Replaces the default message for the error's kind.
    #[must_use]
    pub const fn with_message(mut self, message: &'static str) -> Self {
        self.message = Some(message);
        self
    }

    /// Sets the error's span, so that a callback can point to a part of its token. The offsets count from the
    /// start of the input.
    ///
    /// ```
    /// use lexgen::{Error, ErrorKind, Lexer};
    ///
    /// #[derive(Lexer, Debug)]
    /// #[lexer(skip " +")]
    /// enum Token {
    ///     #[regex("0o[0-9]+", check_octal)]
    ///     Octal,
    /// }
    ///
    /// fn check_octal(lex: &mut Lexer<Token>) -> Result<(), Error> {
    ///     let Some(index) = lex.slice().find(['8', '9']) else { return Ok(()) };
    ///     let at = lex.span().start + index;
    ///     Err(Error::new(ErrorKind::BadValue).with_message("not an octal digit").with_span(at..at + 1))
    /// }
    ///
    /// let error = Token::lexer("  0o791").next_token().unwrap().unwrap_err();
    /// assert_eq!(error.to_string(), "not an octal digit at bytes 5..6");
    /// ```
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

    /// Where it went wrong, as byte offsets into the input.
    #[must_use]
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// What went wrong, in words. Unlike the `Display` text, it does not include the span.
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
            ErrorKind::UnclosedBracket => "this bracket is never closed",
        })
    }

    /// Moves the error's span forward by `bytes`, unless the span is empty.
    pub(crate) fn moved_by(mut self, bytes: usize) -> Self {
        if !self.span.is_empty() {
            self.span = self.span.start + bytes..self.span.end + bytes;
        }
        self
    }

    /// Gives the error this span, unless it already has one.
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
