//! [`StreamError`]: a lexical error, or a failure of the stream itself.

use core::fmt;

/// An error from a [`Feeder`](crate::Feeder) or a `Reader`. Offsets are bytes into the whole input.
///
/// The stream goes on after `Lex`, and after an `Io` error of kind `WouldBlock` or `TimedOut`. Any
/// other error is its last item.
#[derive(Debug)]
#[non_exhaustive]
pub enum StreamError<E = crate::error::Error> {
    /// A lexical error, the same as when lexing the whole input.
    Lex(E),
    /// Reading failed. A token that more input could have lengthened is not yielded.
    #[cfg(feature = "std")]
    #[non_exhaustive]
    Io {
        /// How many bytes had been read.
        offset: usize,
        /// The error that the reader returned.
        error: std::io::Error,
    },
    /// The input is not UTF-8.
    #[non_exhaustive]
    InvalidUtf8 {
        /// Where the bad bytes start.
        offset: usize,
    },
    /// One token, with what must be read after it, is longer than `max_token_len`.
    #[non_exhaustive]
    TokenTooLong {
        /// Where the token starts.
        offset: usize,
        /// The limit, in bytes.
        limit: usize,
    },
    /// A callback used `remainder`, `source`, `position_at`, `bump`, `seek`, `clone` or `next_token`, whose
    /// results would depend on where the chunks are cut. Use the rule option `extend`, which works in
    /// streams.
    #[non_exhaustive]
    ReadAhead {
        /// The start of the first token that the callback could have affected. That is the callback's own
        /// match or, if a skip rule only called `bump`, the text right after the rule's match.
        offset: usize,
    },
    /// The input is longer than `usize` can count.
    #[non_exhaustive]
    InputTooLong {
        /// How many bytes had been lexed.
        offset: usize,
    },
}

/// Constructors for use in a stream of your own, such as one built on a [`partial`](crate::Lexer::partial)
/// lexer.
impl<E> StreamError<E> {
    /// An [`InvalidUtf8`](Self::InvalidUtf8).
    pub const fn invalid_utf8(offset: usize) -> Self {
        Self::InvalidUtf8 { offset }
    }

    /// A [`TokenTooLong`](Self::TokenTooLong).
    pub const fn token_too_long(offset: usize, limit: usize) -> Self {
        Self::TokenTooLong { offset, limit }
    }

    /// An [`InputTooLong`](Self::InputTooLong).
    pub const fn input_too_long(offset: usize) -> Self {
        Self::InputTooLong { offset }
    }
}

/// Two I/O errors are equal if their offsets and kinds are.
impl<E: PartialEq> PartialEq for StreamError<E> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Lex(a), Self::Lex(b)) => a == b,
            #[cfg(feature = "std")]
            (Self::Io { offset: a, error: x }, Self::Io { offset: b, error: y }) => {
                a == b && x.kind() == y.kind()
            }
            (
                Self::TokenTooLong { offset: a, limit: x },
                Self::TokenTooLong { offset: b, limit: y },
            ) => (a, x) == (b, y),
            (Self::InvalidUtf8 { offset: a }, Self::InvalidUtf8 { offset: b })
            | (Self::ReadAhead { offset: a }, Self::ReadAhead { offset: b })
            | (Self::InputTooLong { offset: a }, Self::InputTooLong { offset: b }) => a == b,
            _ => false,
        }
    }
}

impl<E: fmt::Display> fmt::Display for StreamError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Lex(error) => error.fmt(f),
            #[cfg(feature = "std")]
            Self::Io { offset, error } => write!(f, "reading failed at byte {offset}: {error}"),
            Self::InvalidUtf8 { offset } => write!(f, "invalid UTF-8 at byte {offset}"),
            Self::TokenTooLong { offset, limit } => {
                write!(f, "the token at byte {offset} is longer than the limit of {limit} bytes")
            }
            Self::ReadAhead { offset } => write!(
                f,
                "a callback read beyond its token at byte {offset}, which a stream cannot allow: \
                 use the rule option `extend`"
            ),
            Self::InputTooLong { offset } => {
                write!(f, "offsets cannot count the input after byte {offset}")
            }
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for StreamError<E> {}
