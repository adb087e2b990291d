//! Gathers the reader's items into parts: statements, commands and data.
//!
//! The reader has already given each item its role, so the cutter only has to count parentheses. Parts come out
//! in the order in which they start. A command or an error inside a statement is therefore held back until
//! that statement has ended.

use alloc::collections::VecDeque;
use core::ops::ControlFlow::{self, Break, Continue};

use lexgen::Lexer;

use super::comments::{self, Comment};
use super::held::Held;
use super::part::{Contents, Cut, PartKind};
use crate::reader::{Data, Item, PIECE_LOOKAHEAD, Read, Reader, next_kind};
use crate::script::{Role, nested};
use crate::source::{NeedsText, Rules, View};
use crate::stream::Queue;
use crate::{Dialect, Error, ErrorKind, Kind, Options, Span};

/// One call of `fill` reads until this many parts are ready, which spreads the fixed cost of the call.
const MIN_READY: usize = 16;

/// The items are yielded from `ready` first, and then from `held` if no statement is under way. Nothing more is
/// read until both have been emptied, so that is the order in which they start.
#[derive(Clone, Debug)]
pub struct Cutter {
    ready: VecDeque<Result<Cut, Error>>,
    /// The current statement so far, once it has a token.
    statement: Option<Cut>,
    /// With `keep_comments`, the start of the next statement while it has only comments.
    lead: Option<Cut>,
    /// The parts and errors that started inside the current statement, and so must be yielded after it.
    held: Held,
    /// Where the latest command or data ends.
    interrupted_until: usize,
    /// Where the latest error for an unclosed token ends.
    unclosed_until: Option<usize>,
    /// Whether the last statement ended in psql's `\;`. It is kept up only with `keep_comments`.
    follows_unsent_statement: bool,
    /// How many parentheses are open in the current statement.
    depth: usize,
    /// Whether a `;` inside parentheses leaves the statement open. Of the clients, only psql reads it so.
    heeds_depth: bool,
    /// The offset in the whole input that the reader has reached.
    read: usize,
}

/// A statement that starts with the item that the reader has just read. `kind` is `None` for an error.
fn statement_at(start: usize, kind: Option<Kind>, reader: &Reader) -> Cut {
    // Of all that the tokens depend on, a statement's first item can have changed only this.
    let is_in_conditional = reader.is_in_conditional() || kind == Some(Kind::ConditionalEnd);
    let contents = Contents::Sql { settings: reader.script.settings(), is_in_conditional };
    Cut { kind: PartKind::Statement, contents, start, end: start, reach: start, terminator_len: 0 }
}

impl Cutter {
    /// Adds an item's span to the current statement, or starts one with it.
    #[inline]
    fn lengthen(&mut self, span: Span, kind: Option<Kind>, reader: &Reader) {
        match &mut self.statement {
            Some(statement) => statement.end = span.end,
            None => {
                let start =
                    self.lead.take().unwrap_or_else(|| statement_at(span.start, kind, reader));
                self.statement = Some(Cut { end: span.end, ..start });
            }
        }
    }

    /// Adds a command, data or an error.
    fn add(&mut self, item: Result<Cut, Error>) {
        if let Ok(cut) = &item {
            // A statement's text is all in one piece, so it cannot have the comments beyond a command.
            self.lead = None;
            self.interrupted_until = cut.end;
        }
        if self.statement.is_some() || !self.held.is_empty() {
            self.held.push(item);
        } else {
            self.ready.push_back(item);
        }
    }

    /// Ends the current statement, if there is one. If it has no terminator, the span is empty.
    #[inline]
    fn end(&mut self, terminator: Span) {
        if let Some(statement) = self.statement.take() {
            let terminator_len = terminator.len();
            self.ready.push_back(Ok(Cut { reach: terminator.end, terminator_len, ..statement }));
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
            self.lengthen(view.in_input(end..end), None, reader);
        }
        reader.settle(found, lexer.span(), lexer, view)
    }

    #[inline]
    fn take(&mut self, item: Item, reader: &Reader, view: View) {
        if reader.script.options.keeps_comments {
            self.keep_comments(&item, reader, view);
        }
        let span = view.in_input(item.span.clone());
        match (item.role, item.kind) {
            (Role::Sql, Ok(kind)) => {
                self.lengthen(span, Some(kind), reader);
                self.depth = nested(self.depth, kind);
            }
            (Role::Sql, Err(error)) => {
                if error.kind() == ErrorKind::UnexpectedEnd {
                    self.unclosed_until = Some(span.end);
                }
                self.lengthen(span, None, reader);
                self.add(Err(error));
            }
            (Role::Delimiter, _) if self.is_in_parentheses() => self.lengthen(span, None, reader),
            (Role::Delimiter, _) => self.end(span),
            (Role::Command | Role::Send | Role::Discard, kind) => {
                let kind = kind.expect("a command is never an error");
                self.take_command(kind, item.role, item.span, reader, view);
            }
            (Role::Data, _) => {
                let (piece, marker_len) = reader.last_piece();
                let has_escapes = reader.script.quoting.has_escapes;
                let terminator_len = marker_len.unwrap_or(0);
                self.add(Ok(Cut {
                    kind: PartKind::Data,
                    contents: Contents::Rows { piece, has_escapes },
                    start: span.start,
                    end: span.end,
                    reach: span.end + terminator_len,
                    terminator_len,
                }));
            }
            // A stream may have dropped the text of the `/*!`, so this error points to the end of the input.
            (Role::Remark, _) => {
                let error =
                    Error::from(ErrorKind::UnexpectedEnd).with_message("a `/*!` is never closed");
                self.add(Err(error.with_span(span)));
            }
            (Role::Trivia, _) => {}
        }
    }

    /// `span` counts from the start of the view.
    #[inline(never)]
    fn take_command(&mut self, kind: Kind, role: Role, span: Span, reader: &Reader, view: View) {
        // Blanks at the end of a command's line belong to its token, but not to its part.
        let len = view.text[span.clone()].trim_ascii_end().len();
        let Span { start, end: reach } = view.in_input(span);
        let end = start + len;
        match (role, &mut self.statement) {
            (Role::Discard, Some(statement)) => {
                statement.kind = PartKind::Command;
                statement.end = end;
                return self.end(reach..reach);
            }
            (Role::Send, _) => self.end(start..end),
            _ => {}
        }
        let contents = Contents::Command { kind, has_escapes: reader.script.quoting.has_escapes };
        self.add(Ok(Cut {
            kind: PartKind::Command,
            contents,
            start,
            end,
            reach,
            terminator_len: 0,
        }));
    }

    /// If the item is a comment that the client would send, adds it to the current statement or to the next.
    #[inline(never)]
    fn keep_comments(&mut self, item: &Item, reader: &Reader, view: View) {
        let dialect = reader.script.options.dialect;
        let span = view.in_input(item.span.clone());
        let comment_kind = match item.kind {
            Ok(kind @ (Kind::LineComment | Kind::BlockComment)) => Some(kind),
            _ => None,
        };
        if matches!(item.role, Role::Delimiter | Role::Send | Role::Discard) {
            self.lead = None;
            self.follows_unsent_statement = &view.text[item.span.clone()] == b"\\;";
        } else if let Some(statement) = &mut self.statement {
            if comment_kind.is_some() && self.interrupted_until <= statement.end {
                statement.end = span.end;
            }
        } else {
            let starts_line = reader.starts_line(view, item.span.start);
            if starts_line && comments::are_dropped_at_line_end(dialect) {
                self.lead = None;
            }
            let Some(kind) = comment_kind else { return };
            let follows_unsent_statement = self.follows_unsent_statement;
            if (Comment { kind, starts_line, follows_unsent_statement }).starts_statement(dialect) {
                self.lead.get_or_insert_with(|| statement_at(span.start, Some(kind), reader));
            }
        }
    }

    /// Ends the last statement at the end of the input, which is at `input_len`.
    fn finish(&mut self, reader: &Reader, input_len: usize) {
        let Some(span) = self.statement.as_ref().map(Cut::span) else { return };
        let message = match (reader.script.is_in_block(), self.is_in_parentheses()) {
            // An unclosed string has swallowed any `END` or `)` after it, so a second error would mislead.
            _ if self.unclosed_until == Some(span.end) => None,
            (true, _) => Some("this statement's `BEGIN` is never closed"),
            (_, true) => Some("a `(` in this statement is never closed"),
            _ => None,
        };
        self.end(input_len..input_len);
        let unclosed = Error::from(ErrorKind::UnexpectedEnd).with_span(span);
        self.ready.extend(message.map(|message| Err(unclosed.with_message(message))));
    }

    /// Whether a statement has ended, and the items inside it wait to be yielded.
    #[inline]
    fn has_released_items(&self) -> bool {
        !self.held.is_empty() && self.statement.is_none()
    }

    #[cold]
    fn release_one(&mut self) {
        if self.has_released_items() {
            self.ready.extend(self.held.pop());
        }
    }

    /// Whether `pop` would give nothing.
    #[inline]
    pub fn is_drained(&self) -> bool {
        self.ready.is_empty() && !self.has_released_items()
    }

    fn is_in_parentheses(&self) -> bool {
        self.heeds_depth && self.depth > 0
    }
}

impl Queue for Cutter {
    type Item = Cut;
    const DATA: Data = Data::Pieces;
    const MIN_HELD_LEN: usize = PIECE_LOOKAHEAD;

    fn new(options: Options) -> Self {
        Self {
            ready: VecDeque::new(),
            statement: None,
            lead: None,
            held: Held::default(),
            interrupted_until: 0,
            unclosed_until: None,
            follows_unsent_statement: false,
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
                Ok(Some(item)) => self.take(item, reader, view),
                Ok(None) => {
                    self.finish(reader, view.origin + view.text.len());
                    break Break(());
                }
                Err(NeedsText) => break Break(()),
            }
            if self.ready.len() >= MIN_READY || self.has_released_items() {
                break Continue(());
            }
        };
        self.read = view.origin + lexer.span().end;
        flow
    }

    #[inline]
    fn pop(&mut self) -> Option<Result<Cut, Error>> {
        if self.ready.is_empty() {
            self.release_one();
        }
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
            (None, None) => {
                self.held.floor().or(self.lead.as_ref().map(|lead| lead.start)).unwrap_or(self.read)
            }
        }
    }
}
