//! The listing for a lexer of bytes.
//!
//! Such a lexer must see its input undecoded, so each input is read whole, and none of the streaming is
//! needed.

use std::ops::Range;

use lexgen::__private::Landmark;
use lexgen::ErrorKind;

use super::rows::{FLUSH_LEN, Row, Rows, Terminator};
use super::{ListingArgs, listed_span};
use crate::report::{self, CONTEXT_CHARS};
use crate::status::{Failure, Outcome, Status};

impl ListingArgs {
    /// Like [`list`](Self::list), but gives `lex` all the bytes of each input, undecoded.
    pub fn list_bytes(
        &self,
        mut lex: impl FnMut(&[u8], &mut ByteListing<'_>) -> Result<(), Failure>,
    ) -> Outcome {
        self.for_each_input(None, |mut input, rows, status| {
            let bytes = &input.read_undecoded()?;
            let name = input.name();
            let mut listing = ByteListing { name, bytes, last: Landmark::START, rows, status };
            lex(bytes, &mut listing)?;
            Ok(listing.rows.flush()?)
        })
    }
}

/// One input and its output. A column is a byte, and bytes beyond ASCII are shown as `\xNN`.
pub struct ByteListing<'a> {
    name: &'a str,
    bytes: &'a [u8],
    /// The position of the latest row or error, from which the next position is counted.
    last: Landmark,
    rows: Rows,
    status: &'a mut Status,
}

impl ByteListing<'_> {
    pub fn token(&mut self, kind: &str, span: Range<usize>) -> Result<(), Failure> {
        self.row(Ok(kind), span)
    }

    fn row(&mut self, kind: Result<&str, &str>, span: Range<usize>) -> Result<(), Failure> {
        self.last = self.last.moved_to(self.bytes, 0, span.start);
        let text = ascii(&self.bytes[span.clone()]);
        self.rows.push(Row {
            kind,
            text: text.as_bytes(),
            span,
            place: self.last.position.into(),
            terminator: Terminator::NotAPart,
        })?;
        if self.rows.waiting() >= FLUSH_LEN {
            self.rows.flush()?;
        }
        Ok(())
    }

    pub fn error(
        &mut self,
        kind: ErrorKind,
        message: &str,
        span: Range<usize>,
    ) -> Result<(), Failure> {
        *self.status = Status::Errors.max(*self.status);
        if self.rows.has_errors {
            return self.row(Err(message), listed_span(kind, span, &self.rows, self.bytes.len()));
        }
        self.rows.flush()?;
        self.last = self.last.moved_to(self.bytes, 0, span.start);
        // One byte more than a report shows, so that the report can tell when it has cut the line.
        let margin = CONTEXT_CHARS + 1;
        let end = span.end.min(span.start + margin);
        let before = ascii(&self.bytes[span.start.saturating_sub(margin)..span.start]);
        let marked = ascii(&self.bytes[span.start..end]);
        let after = ascii(&self.bytes[end..self.bytes.len().min(end + margin)]);
        let mark = before.len()..before.len() + marked.len();
        let text = [before, marked, after].concat();
        report::error_at(message, self.name, self.last.position.into(), &text, mark);
        Ok(())
    }
}

/// The bytes as text, with `\xNN` for each byte beyond ASCII.
fn ascii(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for &byte in bytes {
        match byte.is_ascii() {
            true => text.push(char::from(byte)),
            false => text.extend(byte.escape_ascii().map(char::from)),
        }
    }
    text
}
