//! Lines and columns, counted only when asked for, and from the last place that was asked.

use core::fmt;
use core::ops::Range;

use crate::source::Text;

/// Counts over this many bytes fit a byte, which lets the optimiser use whole vectors.
const CHUNK_LEN: usize = 224;

/// A line and a column, both from 1.
///
/// LF, CRLF and a lone CR each end a line. A column is a character, or a byte in a byte lexer.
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
pub(crate) struct Landmark {
    pub(crate) offset: usize,
    pub(crate) position: Position,
}

impl Landmark {
    pub(crate) const START: Self = Self { offset: 0, position: Position { line: 1, column: 1 } };

    /// The landmark at `offset`, in time proportional to the distance.
    pub(crate) fn moved_to<S: Text + ?Sized>(self, text: &S, offset: usize) -> Self {
        let bytes = text.raw();
        let between = self.offset.min(offset)..self.offset.max(offset);
        let units = |range: Range<usize>| count(&bytes[range], S::starts_unit);
        let breaks = line_breaks(bytes, between.clone());
        let Position { line, column } = self.position;
        let is_forward = offset >= self.offset;
        let column = match breaks {
            0 if is_forward => column + units(between),
            0 => column - units(between),
            _ => {
                let last_break =
                    (0..offset).rfind(|&at| ends_line(bytes[at], bytes.get(at + 1).copied()));
                1 + units(last_break.map_or(0, |at| at + 1)..offset)
            }
        };
        let line = if is_forward { line + breaks } else { line - breaks };
        Self { offset, position: Position { line, column } }
    }
}

#[inline(always)]
fn ends_line(byte: u8, next: Option<u8>) -> bool {
    (byte == b'\n') | (byte == b'\r') & (next != Some(b'\n'))
}

fn line_breaks(bytes: &[u8], range: Range<usize>) -> usize {
    let Some((&last, part)) = bytes[range.clone()].split_last() else { return 0 };
    let nexts = &bytes[range.start + 1..range.end];
    let in_chunk = |(part, nexts): (&[u8], &[u8])| {
        let pairs = part.iter().zip(nexts);
        usize::from(
            pairs.fold(0_u8, |sum, (&byte, &next)| sum + u8::from(ends_line(byte, Some(next)))),
        )
    };
    let before_last: usize =
        part.chunks(CHUNK_LEN).zip(nexts.chunks(CHUNK_LEN)).map(in_chunk).sum();
    before_last + usize::from(ends_line(last, bytes.get(range.end).copied()))
}

#[inline]
fn count(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let in_chunk = |chunk: &[u8]| chunk.iter().fold(0_u8, |sum, &byte| sum + u8::from(test(byte)));
    bytes.chunks(CHUNK_LEN).map(|chunk| usize::from(in_chunk(chunk))).sum()
}
