//! The part of an input's text that rows and error reports may still need.

use std::ops::Range;

use super::place::Counter;
use crate::report::{CONTEXT_CHARS, Place};

/// Enough bytes for a report's context, and to see that the line goes on beyond it.
const MARGIN: usize = (CONTEXT_CHARS + 1) * char::MAX_LEN_UTF8;

/// Offsets are into the whole text.
pub struct Window {
    text: String,
    /// Where `text` starts.
    origin: usize,
    /// How much the lexer has been given.
    released: usize,
    /// The place of `origin`.
    first: Counter,
    /// The place that was last asked for.
    last: Counter,
}

/// A copy of the text around a span.
pub struct Excerpt {
    pub place: Place,
    pub text: String,
    pub mark: Range<usize>,
}

impl Window {
    pub fn new() -> Self {
        let start = Counter::START;
        Self { text: String::new(), origin: 0, released: 0, first: start, last: start }
    }

    /// The text, to append to.
    pub fn text_mut(&mut self) -> &mut String {
        &mut self.text
    }

    /// New text for the lexer. The end of an unfinished line is held back, so that the report of any
    /// error in what is released can show what follows it.
    pub fn release(&mut self, has_more: bool) -> &str {
        let fresh = &self.text[self.released - self.origin..];
        let mut len = fresh.len();
        if has_more {
            let tail = fresh.floor_char_boundary(len.saturating_sub(MARGIN));
            len = fresh[tail..].rfind(['\r', '\n']).map_or(tail, |at| tail + at + 1);
        }
        self.released += len;
        &fresh[..len]
    }

    pub fn forget_before(&mut self, offset: usize) {
        let len = self.text.floor_char_boundary(offset.saturating_sub(self.origin + MARGIN));
        // Moving no more than is dropped keeps the copying linear.
        if len > self.text.len() / 2 {
            self.place(self.origin + len);
            self.first = self.last;
            self.text.drain(..len);
            self.origin += len;
        }
    }

    /// Just enough to report an error at `span`.
    pub fn excerpt(&mut self, span: Range<usize>) -> Excerpt {
        let place = self.place(span.start);
        let (text, span) = self.around(span);
        let start = text.floor_char_boundary(span.start.saturating_sub(MARGIN));
        let marked_end = text.ceil_char_boundary(span.end.min(span.start + MARGIN));
        let end = text.ceil_char_boundary(marked_end + MARGIN);
        Excerpt {
            place,
            text: text[start..end].into(),
            mark: span.start - start..marked_end - start,
        }
    }

    pub fn slice(&self, span: Range<usize>) -> &str {
        let (text, span) = self.around(span);
        &text[span]
    }

    /// All the text that is held, and the whole characters that `span` covers in it.
    fn around(&self, span: Range<usize>) -> (&str, Range<usize>) {
        let start = self.text.floor_char_boundary(span.start - self.origin);
        (&self.text, start..self.text.ceil_char_boundary(span.end - self.origin))
    }

    /// Counts on from the last call, so calls in order take linear time in all.
    pub fn place(&mut self, offset: usize) -> Place {
        let from = if offset < self.last.offset { self.first } else { self.last };
        let rest = &self.text.as_bytes()[from.offset - self.origin..];
        self.last = from.advanced(rest, offset, |byte| !matches!(byte, 0x80..=0xBF));
        self.last.place
    }
}
