//! A buffer for the part of an input's text that rows and error reports may still need.
//!
//! Text is appended as it is read, released to the lexer, and dropped once the lexer is far enough past it.
//!
//! ```text
//!        first           last           released
//! dropped | lexed         | being lexed  | held back | not read yet
//!         '------------------ bytes -----------------'
//! ```
//!
//! The buffer also turns offsets into lines and columns. Its text is UTF-8, except for stray bytes in an SQL
//! dump.

use std::ops::Range;

use memchr::{memchr_iter, memrchr2};

use crate::escape::as_text;
use crate::report::{CONTEXT_CHARS, Place};

/// Enough bytes for the context on one side of an error, and one more character to show that the line goes
/// on.
const MARGIN: usize = (CONTEXT_CHARS + 1) * char::MAX_LEN_UTF8;
/// Up to this many bytes, a plain loop is quicker than setting up a vectorised search for line breaks.
const SHORT_LEN: usize = 24;

/// An *offset* counts from the start of the whole text, and an *index* from the start of `bytes`.
pub struct RecentText {
    bytes: Vec<u8>,
    /// Where `bytes` starts.
    first: Landmark,
    /// The offset up to which the lexer has been given the text.
    released: usize,
    /// The latest result of [`Self::place`], from which the next call counts on.
    last: Landmark,
    /// The result of the latest call that went back. Errors that point back to openers come in the order of
    /// those, so the next such call counts on from here.
    last_behind: Landmark,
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
    /// The range of `text` to underline.
    pub mark: Range<usize>,
}

impl RecentText {
    pub fn new() -> Self {
        let start = Landmark { offset: 0, place: Place { line: 1, column: 1 } };
        Self { bytes: Vec::new(), first: start, released: 0, last: start, last_behind: start }
    }

    /// The vector to which new text must be appended.
    pub fn buffer(&mut self) -> &mut Vec<u8> {
        &mut self.bytes
    }

    /// Returns the text that the lexer has not been given yet. If more is to come, up to [`MARGIN`] bytes of
    /// an unfinished last line are held back, so that an error in the released text can be shown with what
    /// follows it.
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

    /// Allows the text before `offset` to be dropped, except for a margin of context.
    pub fn forget_before(&mut self, offset: usize) {
        let len = self.boundary(offset.saturating_sub(self.first.offset + MARGIN));
        // Dropping text moves the rest to the front. Waiting until more is dropped than is moved keeps the
        // total time linear.
        if len > self.bytes.len() / 2 {
            let offset = self.first.offset + len;
            let last = self.last;
            self.first = Landmark { offset, place: self.place(offset) };
            self.last = if last.offset > offset { last } else { self.first };
            self.bytes.drain(..len);
        }
    }

    /// Copies just enough text to report an error at `span`.
    pub fn excerpt(&mut self, span: Range<usize>) -> Excerpt {
        let place = self.place(span.start);
        let start = span.start - self.first.offset;
        let marked_end = self.boundary(start + span.len().min(MARGIN));
        let text = |range: Range<usize>| as_text(&self.bytes[range]);
        let before = text(self.boundary(start.saturating_sub(MARGIN))..start);
        // Among stray bytes `start` need not be a boundary, so a later index may be rounded down to below it.
        let marked = text(start..marked_end.max(start));
        let after = text(marked_end.max(start)..self.boundary(marked_end + MARGIN).max(start));
        let mark = before.len()..before.len() + marked.len();
        Excerpt { place, text: [before, marked, after].concat(), mark }
    }

    /// Clamps an index to `bytes`, and rounds it down to the start of a character.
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

    /// The line and column of an offset. Counting goes on from the previous call, so calls with increasing
    /// offsets take linear time in total.
    pub fn place(&mut self, offset: usize) -> Place {
        let goes_back = offset < self.last.offset;
        let is_usable = |from: &Landmark| (self.first.offset..=offset).contains(&from.offset);
        let from = [self.last, self.last_behind].into_iter().find(is_usable).unwrap_or(self.first);
        let Place { mut line, mut column } = from.place;
        let mut passed = self.slice(from.offset..offset);
        if passed.len() <= SHORT_LEN && passed.iter().all(|byte| matches!(byte, b' '..=b'~')) {
            column += passed.len();
        } else {
            // `\r\n` is one line break, and its `\n` may lie just beyond `passed`.
            let onward = &self.bytes[from.offset - self.first.offset..];
            let ends_line = |&at: &usize| onward[at] == b'\n' || onward.get(at + 1) != Some(&b'\n');
            if let Some(last) = memchr::memchr2_iter(b'\r', b'\n', passed).rfind(ends_line) {
                line += memchr_iter(b'\n', passed).count()
                    + memchr_iter(b'\r', passed).filter(ends_line).count();
                column = 1;
                passed = &passed[last + 1..];
            }
            column += as_text(passed).chars().count();
        }
        self.last = Landmark { offset, place: Place { line, column } };
        if goes_back {
            self.last_behind = self.last;
        }
        self.last.place
    }
}
