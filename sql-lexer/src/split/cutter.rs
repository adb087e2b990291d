//! Gathers tokens into parts. The reader has said what each token is to its statement, so only parentheses are left to count.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::{Part, PartKind};
use crate::reader::{Batch, View};
use crate::script::{Role, Script, nested};
use crate::stream::Queue;
use crate::{Dialect, Error, ErrorKind, Options, Span};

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

    /// Takes some tokens of a statement, or one of any other role. `text` is that of the first.
    fn take_run(&mut self, role: Role, span: Span, text: &str) {
        // Blanks at the end of a command's line are no part of it.
        let command = Cut {
            kind: PartKind::Command,
            start: span.start,
            end: span.start + text.trim_ascii_end().len(),
        };
        match role {
            Role::Sql => self.lengthen(span),
            Role::Delimiter if self.depth > 0 => self.lengthen(span),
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
            Role::Trivia | Role::Remark => {}
        }
    }
}

impl Queue for Cutter {
    type Item = Cut;

    fn new(options: Options) -> (Self, Script) {
        let heeds_depth = matches!(options.dialect, Dialect::Generic | Dialect::Postgres);
        let cutter = Self {
            ready: VecDeque::new(),
            statement: None,
            held: Vec::new(),
            depth: 0,
            heeds_depth,
        };
        (cutter, Script::to_split(options))
    }

    fn take(&mut self, batch: &Batch<'_>, view: View<'_>) {
        let (mut tokens, mut roles) = (batch.tokens(), batch.roles());
        while let (Some(first), Some(&role)) = (tokens.first(), roles.first()) {
            let len = roles.iter().take_while(|&&role| role == Role::Sql).count().max(1);
            let span = view.in_input(first.start..tokens[len - 1].span().end);
            if self.heeds_depth {
                self.depth =
                    tokens[..len].iter().fold(self.depth, |depth, token| nested(depth, token.kind));
            }
            self.take_run(role, span, first.text);
            (tokens, roles) = (&tokens[len..], &roles[len..]);
        }
        match &batch.error {
            Some((error, Role::Sql)) => {
                self.lengthen(error.span());
                self.add(Err(error.clone()));
            }
            // A stream has dropped the text that it points back to, so here it stands at the end.
            Some((_, Role::Remark)) => {
                let error =
                    Error::from(ErrorKind::UnexpectedEnd).with_message("a `/*!` is never closed");
                self.add(Err(error.with_span(view.in_input(batch.covered..batch.covered))));
            }
            _ => {}
        }
    }

    fn finish(&mut self, script: &Script) {
        // An unclosed string is reason enough for whatever else is open.
        let is_explained = matches!(self.held.last(), Some(Err(error)) if error.kind() == ErrorKind::UnexpectedEnd);
        let message = match (script.is_in_block(), self.depth > 0) {
            _ if is_explained => None,
            (true, _) => Some("this statement's `BEGIN` is never closed"),
            (_, true) => Some("a `(` in this statement is never closed"),
            _ => None,
        };
        let unclosed = Error::from(ErrorKind::UnexpectedEnd);
        self.end(PartKind::Statement, message.map(|message| unclosed.with_message(message)));
    }

    #[inline]
    fn pop(&mut self) -> Option<Result<Cut, Error>> {
        self.ready.pop_front()
    }

    fn span_of(item: &Cut) -> Span {
        item.span()
    }

    fn start(&self) -> Option<usize> {
        let first = self
            .ready
            .front()
            .map(|item| item.as_ref().map_or_else(|it| it.span().start, |cut| cut.start));
        first.or(self.statement.as_ref().map(|span| span.start))
    }
}
