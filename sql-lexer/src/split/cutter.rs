//! Gathers tokens into parts. The reader has said what each token is to its statement, so only parentheses are left to count.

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

/// It reads on until this many parts are ready, so that starting and stopping cost little.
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
    statement: Option<Span>,
    /// What has come since the statement started, and so must follow it.
    held: Vec<Result<Cut, Error>>,
    depth: usize,
    /// Only psql lets parentheses hold a `;`.
    heeds_depth: bool,
    /// Where the reader has got to in the whole input.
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

    /// Adds to the statement all the tokens that need no closer look, and then reads one item.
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
            // A stream has dropped the text that the error points back to, so here it stands at the end.
            Role::Remark => {
                let error =
                    Error::from(ErrorKind::UnexpectedEnd).with_message("a `/*!` is never closed");
                self.add(Err(error.with_span(span)));
            }
            Role::Trivia => {}
        }
    }

    fn finish(&mut self, script: &Script) {
        // An unclosed string is reason enough for whatever else is open.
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
