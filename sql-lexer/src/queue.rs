//! The tokens that a stream has read and not yet yielded.

use alloc::collections::VecDeque;
use core::ops::ControlFlow::{self, Break, Continue};

use lexgen::Lexer;

use crate::bytes::first_char;
use crate::reader::{Data, Item, Read, Reader, next_kind};
use crate::script::Script;
use crate::source::{NeedsText, Rules, View};
use crate::stream::Queue;
use crate::{Dialect, Error, ErrorKind, Kind, Options, Span, Token};

/// It reads on until it has this many items, so that starting and stopping cost little.
const MIN_READY: usize = 256;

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
    pub fn with_text<S: ?Sized>(self, text: &S) -> Token<'_, S> {
        let Self { start, kind, dialect, has_escapes, .. } = self;
        Token { text, start, kind, dialect, has_escapes }
    }
}

pub struct TokenQueue {
    items: VecDeque<Result<Found, Error>>,
    keeps_trivia: bool,
    /// Where the last item ends in the whole input, and so where any whitespace starts.
    covered: usize,
}

impl TokenQueue {
    /// Adds the tokens that need no closer look while there is room, and then reads one item.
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

    fn take(&mut self, Item { kind, span, .. }: Item, script: &Script, view: View) {
        let is_at_end = span.end == view.text.len();
        let span = view.in_input(span);
        match kind {
            Ok(kind) if self.keeps_trivia || !kind.is_trivia() => self.push(kind, span, script),
            Ok(_) => self.covered = span.end,
            Err(error) => {
                self.pass_whitespace(span.start, script);
                self.covered = span.end;
                // Where bad bytes cut the input short, they are the error to report.
                let is_left_open = error.kind() == ErrorKind::UnclosedMode
                    || error.kind() == ErrorKind::UnexpectedEnd && is_at_end;
                if !(view.is_broken && is_left_open) {
                    self.items.push_back(Err(error));
                }
            }
        }
    }

    /// Adds a token, and the whitespace before it.
    #[inline(always)]
    fn push(&mut self, kind: Kind, span: Span, script: &Script) {
        self.pass_whitespace(span.start, script);
        self.push_up_to(span.end, kind, script);
    }

    #[inline(always)]
    fn pass_whitespace(&mut self, end: usize, script: &Script) {
        if self.keeps_trivia && self.covered < end {
            self.push_up_to(end, Kind::Whitespace, script);
        }
        self.covered = end;
    }

    #[inline(always)]
    fn push_up_to(&mut self, end: usize, kind: Kind, script: &Script) {
        let start = core::mem::replace(&mut self.covered, end);
        let has_escapes = script.quoting.has_escapes;
        self.items.push_back(Ok(Found {
            start,
            end,
            kind,
            dialect: script.options.dialect,
            has_escapes,
        }));
    }
}

impl Queue for TokenQueue {
    type Item = Found;
    const DATA: Data = Data::Rows;

    fn new(options: Options) -> Self {
        Self { items: VecDeque::new(), keeps_trivia: options.keeps_trivia, covered: 0 }
    }

    fn fill<K: Rules>(
        &mut self,
        reader: &mut Reader,
        lexer: &mut Lexer<'_, K>,
        view: View,
    ) -> ControlFlow<()> {
        while self.items.len() < MIN_READY {
            let read = self.read(reader, lexer, view);
            let stop = lexer.span().end;
            match read {
                Ok(Some(item)) => self.take(item, &reader.script, view),
                // A token of whitespace comes whole.
                Err(NeedsText) if self.keeps_trivia && may_be_whitespace(&view.text[stop..]) => {
                    return Break(());
                }
                Ok(None) | Err(NeedsText) => {
                    self.pass_whitespace(view.origin + stop, &reader.script);
                    return Break(());
                }
            }
        }
        Continue(())
    }

    #[inline]
    fn pop(&mut self) -> Option<Result<Found, Error>> {
        self.items.pop_front()
    }

    #[inline]
    fn span_of(item: &Found) -> Span {
        item.span()
    }

    fn settled(&self) -> usize {
        match self.items.front() {
            Some(Ok(found)) => found.start,
            Some(Err(error)) if error.kind() != ErrorKind::UnclosedMode => error.span().start,
            _ => self.covered,
        }
    }
}

/// Whether the text that has arrived so far could start with whitespace, in some dialect.
fn may_be_whitespace(text: &[u8]) -> bool {
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}');
    text.is_empty() || first_char(text).is_some_and(is_blank)
}
