//! The tokens that a stream has read and not yet yielded.
//!
//! Borrowing the feeder's lexer has a fixed cost, so a stream reads many tokens in one loan and queues them.
//! The queue holds spans, and the text stays in the feeder.

use alloc::collections::VecDeque;
use core::ops::ControlFlow::{self, Break, Continue};

use lexgen::Lexer;

use crate::reader::{Data, Item, Read, Reader, next_kind};
use crate::script::Script;
use crate::source::{Rules, View};
use crate::stream::Queue;
use crate::{Dialect, Error, ErrorKind, Kind, Options, Span, Token};

/// One loan of the lexer reads until the queue has this many items, unless the text runs out first.
const MIN_READY: usize = 256;

/// A token without its text.
#[derive(Clone, Copy)]
pub struct QueuedToken {
    start: usize,
    end: usize,
    kind: Kind,
    dialect: Dialect,
    has_escapes: bool,
}

impl QueuedToken {
    #[inline]
    pub fn span(self) -> Span {
        self.start..self.end
    }

    #[inline]
    pub fn with_text<S: ?Sized>(self, text: &S) -> Token<'_, S> {
        let Self { start, kind, dialect, has_escapes, .. } = self;
        Token { text, start, kind, dialect, has_escapes }
    }
}

pub struct TokenQueue {
    items: VecDeque<Result<QueuedToken, Error>>,
    /// The offset in the whole input that the reader has reached.
    read: usize,
}

impl TokenQueue {
    /// Queues unwatched tokens straight from the lexer while there is room. Returns the first item that has
    /// gone through the reader, which the caller must queue.
    fn read<K: Rules>(
        &mut self,
        reader: &mut Reader,
        lexer: &mut Lexer<'_, K>,
        view: View,
    ) -> Read {
        let Some(unwatched) = reader.unwatched() else { return reader.read(lexer, view) };
        loop {
            match next_kind(lexer) {
                Some(Ok(kind))
                    if unwatched.has(kind, view.text, lexer.span().end)
                        && self.items.len() < MIN_READY =>
                {
                    self.push(kind, view.in_input(lexer.span()), &reader.script);
                }
                found => return reader.settle(found, lexer.span(), lexer, view),
            }
        }
    }

    fn take(&mut self, item: Item, script: &Script, view: View) {
        match item.kind {
            Ok(kind) if kind.is_trivia() && !script.options.keeps_trivia => {}
            Ok(kind) => self.push(kind, view.in_input(item.span), script),
            Err(error) => {
                // If invalid UTF-8 has cut the input short, a token or comment may only seem to be unclosed.
                // The stream reports the invalid bytes instead.
                let is_left_open = error.kind() == ErrorKind::UnclosedMode
                    || error.kind() == ErrorKind::UnexpectedEnd && item.span.end == view.text.len();
                if !(view.is_broken && is_left_open) {
                    self.items.push_back(Err(error));
                }
            }
        }
    }

    #[inline(always)]
    fn push(&mut self, kind: Kind, Span { start, end }: Span, script: &Script) {
        let dialect = script.options.dialect;
        let has_escapes = script.quoting.has_escapes;
        self.items.push_back(Ok(QueuedToken { start, end, kind, dialect, has_escapes }));
    }
}

impl Queue for TokenQueue {
    type Item = QueuedToken;
    const DATA: Data = Data::Rows;
    const MIN_HELD_LEN: usize = 0;

    fn new(_: Options) -> Self {
        Self { items: VecDeque::new(), read: 0 }
    }

    fn fill<K: Rules>(
        &mut self,
        reader: &mut Reader,
        lexer: &mut Lexer<'_, K>,
        view: View,
    ) -> ControlFlow<()> {
        let flow = loop {
            let Ok(Some(item)) = self.read(reader, lexer, view) else { break Break(()) };
            self.take(item, &reader.script, view);
            if self.items.len() >= MIN_READY {
                break Continue(());
            }
        };
        self.read = view.origin + lexer.span().end;
        flow
    }

    #[inline]
    fn pop(&mut self) -> Option<Result<QueuedToken, Error>> {
        self.items.pop_front()
    }

    #[inline]
    fn span_of(item: &QueuedToken) -> Span {
        item.span()
    }

    fn settled(&self) -> usize {
        match self.items.front() {
            Some(Ok(token)) => token.start,
            Some(Err(error)) if error.kind() != ErrorKind::UnclosedMode => error.span().start,
            _ => self.read,
        }
    }
}
