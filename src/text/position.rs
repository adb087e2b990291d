//! Turns byte offsets into lines and columns.
//!
//! The lexer counts no lines as it goes. It keeps a [`Landmark`], which is the last offset whose position was
//! asked for, and counts from there to the next one, forwards or backwards. So asking for the position of
//! every token takes linear time in all.

use core::fmt;
use core::ops::Range;

use super::source::{BYTE_ORDER_MARK, Text};
use crate::steps::count_steps;

/// Bytes are counted in chunks of this length. A chunk's count fits in a `u8`, which lets the optimiser count
/// a whole vector of bytes at once.
pub(crate) const CHUNK_LEN: usize = 224;
const _: () = assert!(CHUNK_LEN <= u8::MAX as usize);

/// A line and a column, both counted from 1.
///
/// LF, CRLF and a lone CR each end a line. A column is one character, or one byte in a byte lexer. A
/// byte-order mark at the start of a `str` takes no column.
///
/// ```
/// lexgen::lexer! {
///     enum Token;
///     skip [' ' '\r' '\n']+;
///     ['a'-'z' 'é']+ => Word;
/// }
///
/// let mut lex = Token::lexer("un\r\ncafé noir");
/// lex.nth(2);
/// assert_eq!(lex.span(), 10..14);
/// assert_eq!(lex.position().line, 2);
/// assert_eq!(lex.position().column, 6);
/// assert_eq!(lex.position_at(1).to_string(), "1:2");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The column, from 1.
    pub column: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// An offset whose position is known.
#[derive(Clone, Copy)]
pub struct Landmark {
    pub(crate) offset: usize,
    /// The line and column at the offset.
    pub position: Position,
    /// A known offset and position in the last long line that the landmark moved back into. Finding a column
    /// there would otherwise mean scanning back to the start of that line each time.
    in_long_line: Option<(usize, Position)>,
}

impl Landmark {
    /// The start of the input.
    pub const START: Self =
        Self { offset: 0, position: Position { line: 1, column: 1 }, in_long_line: None };

    /// Moves the landmark to `offset` in `text`, by counting over the bytes in between. `origin` is the
    /// offset of `text` in the whole input.
    pub fn moved_to<S: Text + ?Sized>(mut self, text: &S, origin: usize, offset: usize) -> Self {
        let bytes = text.raw();
        // Editors give a byte-order mark no column.
        let has_mark = S::IS_UTF8 && origin == 0 && bytes.starts_with(BYTE_ORDER_MARK);
        let units = |range: Range<usize>| {
            let all = count(&bytes[range.clone()], S::starts_unit);
            all - usize::from(has_mark && range.contains(&0))
        };
        // The column of `offset`, from a known position on the same line.
        let column_from = |(known, Position { column, .. }): (usize, Position)| {
            if offset >= known {
                column + units(known..offset)
            } else {
                column - units(offset..known)
            }
        };
        let is_forward = offset >= self.offset;
        let breaks = line_breaks(bytes, self.offset.min(offset)..self.offset.max(offset));
        let line =
            if is_forward { self.position.line + breaks } else { self.position.line - breaks };
        if breaks == 0 {
            self.position.column = column_from((self.offset, self.position));
        } else if let Some(known) =
            self.in_long_line.filter(|known| !is_forward && known.1.line == line)
        {
            self.position = Position { line, column: column_from(known) };
            self.in_long_line = Some((offset, self.position));
        } else {
            let last_break =
                (0..offset).rfind(|&at| ends_line(bytes[at], bytes.get(at + 1).copied()));
            let before = last_break.map_or(0, |at| at + 1)..offset;
            self.position = Position { line, column: 1 + units(before.clone()) };
            if !is_forward && before.len() > CHUNK_LEN {
                self.in_long_line = Some((offset, self.position));
            }
        }
        Self { offset, ..self }
    }
}

/// Whether `byte` is the last byte of a line break. It has no branches, so that loops over it vectorise.
#[inline(always)]
fn ends_line(byte: u8, next: Option<u8>) -> bool {
    (byte == b'\n') | (byte == b'\r') & (next != Some(b'\n'))
}

/// Counts the line breaks whose last byte lies in `range`.
fn line_breaks(bytes: &[u8], range: Range<usize>) -> usize {
    count_steps(range.len() / 16);
    let Some((&last, part)) = bytes[range.clone()].split_last() else { return 0 };
    let nexts = &bytes[range.start + 1..range.end];
    let in_chunk = |(part, nexts): (&[u8], &[u8])| {
        let pairs = part.iter().zip(nexts);
        let add = |sum: u8, (&byte, &next)| sum + u8::from(ends_line(byte, Some(next)));
        usize::from(pairs.fold(0, add))
    };
    let before_last: usize =
        part.chunks(CHUNK_LEN).zip(nexts.chunks(CHUNK_LEN)).map(in_chunk).sum();
    before_last + usize::from(ends_line(last, bytes.get(range.end).copied()))
}

#[inline]
fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    count_steps(bytes.len() / 16);
    let in_chunk = |chunk: &[u8]| chunk.iter().fold(0_u8, |sum, &byte| sum + u8::from(test(byte)));
    bytes.chunks(CHUNK_LEN).map(|chunk| usize::from(in_chunk(chunk))).sum()
}
