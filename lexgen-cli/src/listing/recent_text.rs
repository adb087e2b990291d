//! The part of an input's text that rows and error reports may still need.

use std::ops::Range;

use lexgen::__private::{Landmark, Window};
use lexgen::Position;

use crate::report::CONTEXT_CHARS;

/// Enough bytes for a report's context, and to see that the line goes on beyond it.
const MARGIN: usize = (CONTEXT_CHARS + 1) * char::MAX_LEN_UTF8;

/// Offsets are into the whole text.
pub struct RecentText {
    window: Window<str>,
    /// How much the lexer has been given.
    released: usize,
    /// The place that was last asked for.
    landmark: Landmark,
}

/// A copy of the text around a span.
pub struct Excerpt {
    pub place: Position,
    pub text: String,
    pub mark: Range<usize>,
}

impl RecentText {
    pub fn new() -> Self {
        Self { window: Window::default(), released: 0, landmark: Landmark::START }
    }

    /// Takes in a chunk, and returns new text for the lexer.
    /// The end of an unfinished line is held back, so that the report of any
    /// error in what is released can show what follows it.
    pub fn release(&mut self, chunk: &str, has_more: bool) -> &str {
        self.window.push(chunk);
        let fresh = &self.window.text()[self.released - self.window.origin()..];
        let mut len = fresh.len();
        if has_more {
            let tail = fresh.floor_char_boundary(len.saturating_sub(MARGIN));
            len = fresh[tail..].rfind(['\r', '\n']).map_or(tail, |at| tail + at + 1);
        }
        self.released += len;
        &fresh[..len]
    }

    pub fn forget_before(&mut self, offset: usize) {
        let len = offset.saturating_sub(self.window.origin() + MARGIN);
        self.window.slide(self.window.text().floor_char_boundary(len), &mut self.landmark, |_| {});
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
        let (text, origin) = (self.window.text(), self.window.origin());
        (
            text,
            text.floor_char_boundary(span.start - origin)
                ..text.ceil_char_boundary(span.end - origin),
        )
    }

    /// Counts on from the last call, so calls in order take linear time in all.
    pub fn place(&mut self, offset: usize) -> Position {
        let (text, origin) = (self.window.text(), self.window.origin());
        self.landmark = self.landmark.moved_to(text, origin, offset - origin);
        self.landmark.position
    }
}
