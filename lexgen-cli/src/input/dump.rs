//! Tells a dump, which is UTF-8 but for its literals, from text in an older encoding.
//!
//! Only the start of an input is judged, and the first token that is proof settles it. So a pipe gets a
//! file's verdict however it is cut, and a large dump is read once.

use sql_lexer::{ErrorKind, Feeder, Kind, Options, StreamError};

use super::sniff;

/// Bytes that are not UTF-8 are kept unless the proof against them comes within this many.
pub const JUDGED_LEN: usize = 1 << 20;

pub enum Verdict {
    Dump,
    /// The byte at this offset is no UTF-8, and is in no literal.
    OtherEncoding(usize),
}

pub struct Judge {
    options: Options,
    seen: Vec<u8>,
    /// It lexes only once there is a doubt.
    feeder: Feeder<[u8]>,
    fed: usize,
    has_utf8: bool,
}

impl Judge {
    pub fn new(options: Options) -> Self {
        let feeder = options.with_trivia(true).byte_feeder();
        Self { options, seen: Vec::new(), feeder, fed: 0, has_utf8: false }
    }

    /// Takes it as known that the text around the literals is UTF-8.
    pub fn presume_utf8(&mut self) {
        self.has_utf8 = true;
    }

    pub fn see(&mut self, bytes: &[u8]) {
        self.seen.extend_from_slice(&bytes[..bytes.len().min(JUDGED_LEN - self.seen.len())]);
    }

    pub fn seen_len(&self) -> usize {
        self.seen.len()
    }

    pub fn has_seen_enough(&self) -> bool {
        self.seen.len() == JUDGED_LEN
    }

    /// `None` if it must see more.
    pub fn verdict(&mut self, has_more: bool) -> Option<Verdict> {
        self.feeder.feed(&self.seen[std::mem::replace(&mut self.fed, self.seen.len())..]);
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

    /// Whether the input's start is binary even without its literals and comments. `unseen` goes on from what it has seen.
    pub fn is_binary(&self, unseen: &[u8]) -> bool {
        let bytes =
            &Vec::from_iter(self.seen.iter().chain(unseen).copied().take(sniff::SAMPLE_LEN));
        let mut rest = bytes.clone();
        for item in self.options.with_trivia(true).lex_bytes(bytes) {
            let (kind, span) = item.map_or_else(
                |it| (kind_of_error(&it), it.span()),
                |it| (Some(it.kind()), it.span()),
            );
            if is_literal(kind) || kind.is_some_and(Kind::is_trivia) {
                rest[span].fill(b'x');
            }
        }
        sniff::is_binary(bytes) && sniff::is_binary(&rest)
    }
}

fn kind_of_error(error: &sql_lexer::Error) -> Option<Kind> {
    (error.kind() == ErrorKind::UnexpectedEnd).then_some(Kind::String)
}

fn is_literal(kind: Option<Kind>) -> bool {
    matches!(kind, Some(Kind::String | Kind::CopyRow))
}
