//! Gathers the reader's items into parts: statements, commands and data.
//!
//! The reader has already given each item its role, so the cutter only has to count parentheses. Parts come out
//! in the order in which they start. A command or an error inside a statement is therefore held back until
//! that statement has ended.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Break, Continue};

use lexgen::Lexer;

use super::{Part, PartKind};
use crate::reader::{Data, Item, Read, Reader, next_kind};
use crate::script::{Role, Script, nested};
use crate::source::{NeedsText, Rules, View};
use crate::stream::Queue;
use crate::{Dialect, Error, ErrorKind, Options, Span};

/// One call of `fill` reads until this many parts are ready, which spreads the fixed cost of the call.
const MIN_READY: usize = 16;

/// A part without its text.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    kind: PartKind,
    start: usize,
    end: usize,
}

impl Cut {
    #[inline]
    pub fn span(self) -> Span {
        self.start..self.end
    }

    #[inline]
    pub fn with_text<S: ?Sized>(self, text: &S) -> Part<'_, S> {
        Part { text, start: self.start, kind: self.kind }
    }
}

#[derive(Clone, Debug)]
pub struct Cutter {
    ready: VecDeque<Result<Cut, Error>>,
    /// The span of the current statement so far, once it has a token.
    statement: Option<Span>,
    /// The parts and errors that started inside the current statement, and so must be yielded after it.
    held: Vec<Result<Cut, Error>>,
    /// How many parentheses are open in the current statement.
    depth: usize,
    /// Whether a `;` inside parentheses leaves the statement open. Of the clients, only psql reads it so.
    heeds_depth: bool,
    /// The offset in the whole input that the reader has reached.
    read: usize,
}

impl Cutter {
    fn lengthen(&mut self, span: Span) {
        self.statement.get_or_insert(span.clone()).end = span.end;
    }

    fn add(&mut self, item: Result<Cut, Error>) {
        if self.statement.is_some() { self.held.push(item) } else { self.ready.push_back(item) }
    }

    fn end(&mut self, kind: PartKind, error: Option<Error>) {
        if let Some(Span { start, end }) = self.statement.take() {
            self.ready.push_back(Ok(Cut { kind, start, end }));
            self.ready.extend(error.map(|error| Err(error.with_span(start..end))));
            self.held.drain(..).for_each(|item| self.ready.push_back(item));
        }
        self.depth = 0;
    }

    /// Adds unwatched tokens to the statement straight from the lexer. Returns the first item that has gone
    /// through the reader, which the caller must pass to `take`.
    fn read<K: Rules>(
        &mut self,
        reader: &mut Reader,
        lexer: &mut Lexer<'_, K>,
        view: View,
    ) -> Read {
        let Some(unwatched) = reader.unwatched() else { return reader.read(lexer, view) };
        let mut last_end = None;
        let found = loop {
            match next_kind(lexer) {
                Some(Ok(kind)) if unwatched.has(kind, view.text, lexer.span().end) => {
                    self.depth = nested(self.depth, kind);
                    last_end = Some(lexer.span().end);
                }
                Some(Ok(kind)) if unwatched.drops(kind) => {}
                found => break found,
            }
        };
        if let Some(end) = last_end {
            debug_assert!(self.statement.is_some(), "the reader sees each statement's first token");
            self.lengthen(view.in_input(end..end));
        }
        reader.settle(found, lexer.span(), lexer, view)
    }

    fn take(&mut self, Item { kind, role, span }: Item, view: View) {
        // Blanks at the end of a command's line are no part of it.
        let trimmed_len = view.text[span.clone()].trim_ascii_end().len();
        let span = view.in_input(span);
        let command =
            Cut { kind: PartKind::Command, start: span.start, end: span.start + trimmed_len };
        match role {
            Role::Sql => {
                self.lengthen(span);
                match kind {
                    Ok(kind) => self.depth = nested(self.depth, kind),
                    Err(error) => self.add(Err(error)),
                }
            }
            Role::Delimiter if self.is_in_parentheses() => self.lengthen(span),
            Role::Delimiter => self.end(PartKind::Statement, None),
            Role::Command => self.add(Ok(command)),
            Role::Send => {
                self.end(PartKind::Statement, None);
                self.add(Ok(command));
            }
            Role::Discard => {
                self.lengthen(command.span());
                self.end(PartKind::Command, None);
            }
            Role::Data => {
                self.add(Ok(Cut { kind: PartKind::Data, start: span.start, end: span.end }))
            }
            // A stream may have dropped the text of the `/*!`, so this error points to the end of the input.
            Role::Remark => {
                let error =
                    Error::from(ErrorKind::UnexpectedEnd).with_message("a `/*!` is never closed");
                self.add(Err(error.with_span(span)));
            }
            Role::Trivia => {}
        }
    }

    fn finish(&mut self, script: &Script) {
        // An unclosed string has swallowed any `END` or `)` after it, so a second error would mislead.
        let is_explained = matches!(self.held.last(), Some(Err(error)) if error.kind() == ErrorKind::UnexpectedEnd);
        let message = match (script.is_in_block(), self.is_in_parentheses()) {
            _ if is_explained => None,
            (true, _) => Some("this statement's `BEGIN` is never closed"),
            (_, true) => Some("a `(` in this statement is never closed"),
            _ => None,
        };
        let unclosed = Error::from(ErrorKind::UnexpectedEnd);
        self.end(PartKind::Statement, message.map(|message| unclosed.with_message(message)));
    }

    fn is_in_parentheses(&self) -> bool {
        self.heeds_depth && self.depth > 0
    }
}

impl Queue for Cutter {
    type Item = Cut;
    const DATA: Data = Data::Pieces;

    fn new(options: Options) -> Self {
        Self {
            ready: VecDeque::new(),
            statement: None,
            held: Vec::new(),
            depth: 0,
            heeds_depth: matches!(options.dialect, Dialect::Generic | Dialect::Postgres),
            read: 0,
        }
    }

    fn fill<K: Rules>(
        &mut self,
        reader: &mut Reader,
        lexer: &mut Lexer<'_, K>,
        view: View,
    ) -> ControlFlow<()> {
        let flow = loop {
            match self.read(reader, lexer, view) {
                Ok(Some(item)) => self.take(item, view),
                Ok(None) => {
                    self.finish(&reader.script);
                    break Break(());
                }
                Err(NeedsText) => break Break(()),
            }
            if self.ready.len() >= MIN_READY {
                break Continue(());
            }
        };
        self.read = view.origin + lexer.span().end;
        flow
    }

    #[inline]
    fn pop(&mut self) -> Option<Result<Cut, Error>> {
        self.ready.pop_front()
    }

    fn span_of(item: &Cut) -> Span {
        item.span()
    }

    fn settled(&self) -> usize {
        match (self.ready.front(), &self.statement) {
            (Some(Ok(cut)), _) => cut.start,
            (Some(Err(error)), _) => error.span().start,
            (None, Some(statement)) => statement.start,
            (None, None) => self.read,
        }
    }
}
