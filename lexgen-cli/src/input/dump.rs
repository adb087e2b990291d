//! Decides what SQL input is when it is not valid UTF-8.
//!
//! It may be a database dump, which is UTF-8 except for raw bytes in its strings and `COPY` rows, and must be
//! lexed unchanged. Or it may be text in an older encoding, which must be decoded. The [`Judge`] lexes the
//! input, and looks at which tokens hold the invalid bytes:
//!
//! ```text
//! invalid bytes in      no UTF-8 beyond ASCII yet   after some UTF-8 beyond ASCII
//! a string or row       read on                     a dump
//! a comment or command  another encoding            a dump
//! any other token       another encoding            another encoding
//! ```
//!
//! The first token that decides is final, and only the first [`JUDGED_LEN`] bytes count. So a pipe gets the
//! same verdict as a file however it is cut into chunks, and a large dump is read only once.

use sql_lexer::{ErrorKind, Feeder, Kind, Options, StreamError};

use super::sniff;

/// How many bytes at the start of an input are judged. If no token in them decides, the input is a dump.
pub const JUDGED_LEN: usize = 1 << 20;

pub enum Verdict {
    /// The input is to be lexed as it is.
    Dump,
    /// The input is not UTF-8: the byte at this offset is invalid, and is outside any literal.
    OtherEncoding(usize),
}

/// Collects the start of an input, and lexes it on demand to reach a [`Verdict`].
pub struct Judge {
    options: Options,
    /// The start of the input, up to [`JUDGED_LEN`] bytes.
    seen: Vec<u8>,
    /// Only [`Self::verdict`] feeds this lexer, so it does no work while the input is valid UTF-8.
    feeder: Feeder<[u8]>,
    /// How many bytes of `seen` the lexer has been given.
    fed: usize,
    /// Whether UTF-8 was declared, or a token so far has held valid UTF-8 beyond ASCII.
    has_utf8: bool,
}

impl Judge {
    pub fn new(options: Options) -> Self {
        let feeder = options.with_trivia(true).byte_feeder();
        Self { options, seen: Vec::new(), feeder, fed: 0, has_utf8: false }
    }

    /// Records that a byte-order mark or `--encoding` has declared the input to be UTF-8.
    pub fn presume_utf8(&mut self) {
        self.has_utf8 = true;
    }

    /// Appends the next bytes of the input, and ignores any beyond [`JUDGED_LEN`].
    pub fn see(&mut self, bytes: &[u8]) {
        let room = JUDGED_LEN - self.seen.len();
        self.seen.extend_from_slice(&bytes[..bytes.len().min(room)]);
    }

    pub fn seen_len(&self) -> usize {
        self.seen.len()
    }

    fn has_seen_enough(&self) -> bool {
        self.seen.len() == JUDGED_LEN
    }

    /// Lexes the bytes seen since the last call. Returns `None` if the verdict needs more of the input.
    pub fn verdict(&mut self, has_more: bool) -> Option<Verdict> {
        self.feeder.feed(&self.seen[self.fed..]);
        self.fed = self.seen.len();
        if !has_more && !self.has_seen_enough() {
            self.feeder.finish();
        }
        while let Some(item) = self.feeder.next_token() {
            let (kind, span) = match item {
                Ok(token) => (Some(token.kind()), token.span()),
                Err(StreamError::Lex(error)) => (kind_of_error(&error), error.span()),
                Err(_) => break,
            };
            let text = &self.seen[span.clone()];
            let Err(error) = str::from_utf8(text) else {
                self.has_utf8 |= !text.is_ascii();
                continue;
            };
            let is_prose = kind.is_some_and(|kind| kind.is_trivia() || kind == Kind::MetaCommand);
            if self.has_utf8 && (is_prose || is_literal(kind)) {
                return Some(Verdict::Dump);
            } else if !is_literal(kind) {
                return Some(Verdict::OtherEncoding(span.start + error.valid_up_to()));
            }
        }
        (!has_more || self.has_seen_enough()).then_some(Verdict::Dump)
    }

    /// Whether the start of the input looks binary even with its literals and comments blanked out. `unseen`
    /// holds the bytes that follow those given to [`Self::see`].
    pub fn is_binary(&self, unseen: &[u8]) -> bool {
        let bytes =
            &Vec::from_iter(self.seen.iter().chain(unseen).copied().take(sniff::SAMPLE_LEN));
        let mut rest = bytes.clone();
        for item in self.options.with_trivia(true).lex_bytes(bytes) {
            let (kind, span) = match item {
                Ok(token) => (Some(token.kind()), token.span()),
                Err(error) => (kind_of_error(&error), error.span()),
            };
            if is_literal(kind) || kind.is_some_and(Kind::is_trivia) {
                rest[span].fill(b'x');
            }
        }
        sniff::is_binary(bytes) && sniff::is_binary(&rest)
    }
}

/// A token that the end of the text cuts off counts as a string, since a sample often ends inside a long
/// literal.
fn kind_of_error(error: &sql_lexer::Error) -> Option<Kind> {
    (error.kind() == ErrorKind::UnexpectedEnd).then_some(Kind::String)
}

fn is_literal(kind: Option<Kind>) -> bool {
    matches!(kind, Some(Kind::String | Kind::CopyRow))
}
