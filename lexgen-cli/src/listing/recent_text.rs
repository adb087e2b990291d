//! The part of an input's text that rows and error reports may still need. It is UTF-8, but for stray bytes.

use std::ops::Range;

use memchr::{memchr_iter, memrchr2};

use crate::escape::as_text;
use crate::report::{CONTEXT_CHARS, Place};

/// Enough bytes for a report's context, and to see that the line goes on beyond it.
const MARGIN: usize = (CONTEXT_CHARS + 1) * char::MAX_LEN_UTF8;
/// Up to this many bytes are quicker counted one by one.
const SHORT_LEN: usize = 24;

/// Offsets are into the whole text.
pub struct RecentText {
    bytes: Vec<u8>,
    /// Where they start.
    first: Landmark,
    /// How much the lexer has been given.
    released: usize,
    /// The place that was last asked for.
    last: Landmark,
}

#[derive(Clone, Copy)]
struct Landmark {
    offset: usize,
    place: Place,
}

/// A copy of the text around a span.
pub struct Excerpt {
    pub place: Place,
    pub text: String,
    pub mark: Range<usize>,
}

impl RecentText {
    pub fn new() -> Self {
        let start = Landmark { offset: 0, place: Place { line: 1, column: 1 } };
        Self { bytes: Vec::new(), first: start, released: 0, last: start }
    }

    /// Where new text goes.
    pub fn buffer(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    /// New text for the lexer. The end of an unfinished line is held back, so that the report of any
    /// error in what is released can show what follows it.
    pub fn release(&mut self, has_more: bool) -> &[u8] {
        let fresh = &self.bytes[self.released - self.first.offset..];
        let mut len = fresh.len();
        if has_more {
            let tail = len.saturating_sub(MARGIN);
            len = memrchr2(b'\r', b'\n', &fresh[tail..]).map_or(tail, |at| tail + at + 1);
        }
        self.released += len;
        &fresh[..len]
    }

    pub fn released(&self) -> usize {
        self.released
    }

    pub fn forget_before(&mut self, offset: usize) {
        let len = self.boundary(offset.saturating_sub(self.first.offset + MARGIN));
        // Moving no more than is dropped keeps the copying linear.
        if len > self.bytes.len() / 2 {
            let (offset, last) = (self.first.offset + len, self.last);
            self.place(offset);
            self.first = self.last;
            self.last = if last.offset > offset { last } else { self.first };
            self.bytes.drain(..len);
        }
    }

    /// Just enough to report an error at `span`.
    pub fn excerpt(&mut self, span: Range<usize>) -> Excerpt {
        let (place, start) = (self.place(span.start), span.start - self.first.offset);
        let marked_end = self.boundary(start + span.len().min(MARGIN));
        let text = |range: Range<usize>| as_text(&self.bytes[range]);
        let before = text(self.boundary(start.saturating_sub(MARGIN))..start);
        let (marked, after) = (
            text(start..marked_end.max(start)),
            text(marked_end.max(start)..self.boundary(marked_end + MARGIN).max(start)),
        );
        let mark = before.len()..before.len() + marked.len();
        Excerpt { place, text: [before, marked, after].concat(), mark }
    }

    /// The start of the character at an index of `bytes`.
    fn boundary(&self, index: usize) -> usize {
        let index = index.min(self.bytes.len());
        let starts_character =
            |&at: &usize| self.bytes.get(at).is_none_or(|byte| !matches!(byte, 0x80..0xC0));
        (index.saturating_sub(char::MAX_LEN_UTF8 - 1)..=index)
            .rfind(starts_character)
            .unwrap_or(index)
    }

    #[inline]
    pub fn slice(&self, span: Range<usize>) -> &[u8] {
        &self.bytes[span.start - self.first.offset..span.end - self.first.offset]
    }

    /// Counts on from the last call, so calls in order take linear time in all.
    pub fn place(&mut self, offset: usize) -> Place {
        let from = if offset < self.last.offset { self.first } else { self.last };
        let (Place { mut line, mut column }, mut passed) =
            (from.place, self.slice(from.offset..offset));
        if passed.len() <= SHORT_LEN && passed.iter().all(|byte| matches!(byte, b' '..=b'~')) {
            column += passed.len();
        } else {
            let onward = &self.bytes[from.offset - self.first.offset..];
            let ends_line = |&at: &usize| onward[at] == b'\n' || onward.get(at + 1) != Some(&b'\n');
            if let Some(last) = memchr::memchr2_iter(b'\r', b'\n', passed).rfind(ends_line) {
                line += memchr_iter(b'\n', passed).count()
                    + memchr_iter(b'\r', passed).filter(ends_line).count();
                (column, passed) = (1, &passed[last + 1..]);
            }
            column += as_text(passed).chars().count();
        }
        self.last = Landmark { offset, place: Place { line, column } };
        self.last.place
    }
}
