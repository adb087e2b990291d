//! The tokens that a stream has read and not yet yielded.

use alloc::collections::VecDeque;

use super::Queue;
use crate::reader::{Batch, View};
use crate::script::Script;
use crate::{Dialect, Error, ErrorKind, Kind, Options, Span, Token};

/// A token without its text.
#[derive(Clone, Copy)]
pub struct Found {
    start: usize,
    end: usize,
    kind: Kind,
    dialect: Dialect,
    has_escapes: bool,
}

impl Found {
    #[inline]
    pub fn span(self) -> Span {
        self.start..self.end
    }

    #[inline]
    pub fn in_text<S: ?Sized>(self, text: &S) -> Token<'_, S> {
        let Self { start, kind, dialect, has_escapes, .. } = self;
        Token { text, start, kind, dialect, has_escapes }
    }

    /// The letter that stood in for a byte may have spelt a keyword.
    #[inline]
    pub fn in_bytes(self, text: &[u8]) -> Token<'_, [u8]> {
        let kind = if self.kind.is_keyword() && !text.is_ascii() { Kind::Ident } else { self.kind };
        Self { kind, ..self }.in_text(text)
    }
}

pub struct TokenQueue {
    items: VecDeque<Result<Found, Error>>,
}

impl Queue for TokenQueue {
    type Item = Found;

    fn new(options: Options) -> (Self, Script) {
        (Self { items: VecDeque::new() }, Script::new(options))
    }

    fn take(&mut self, batch: &Batch<'_>, View { origin, .. }: View<'_>) {
        self.items.extend(batch.tokens().iter().map(
            |&Token { text, start, kind, dialect, has_escapes }| {
                Ok(Found {
                    start: origin + start,
                    end: origin + start + text.len(),
                    kind,
                    dialect,
                    has_escapes,
                })
            },
        ));
        self.items.extend(batch.error.clone().map(|(error, _)| Err(error)));
    }

    #[inline]
    fn pop(&mut self) -> Option<Result<Found, Error>> {
        self.items.pop_front()
    }

    #[inline]
    fn span_of(item: &Found) -> Span {
        item.span()
    }

    fn start(&self) -> Option<usize> {
        match self.items.front()? {
            Ok(found) => Some(found.start),
            Err(error) => (error.kind() != ErrorKind::UnclosedMode).then(|| error.span().start),
        }
    }
}
