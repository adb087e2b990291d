//! Counts lines and columns. LF, CRLF and a lone CR each end a line.

use crate::report::Place;

/// An offset whose place is known.
#[derive(Clone, Copy)]
pub struct Counter {
    pub offset: usize,
    pub place: Place,
}

impl Counter {
    pub const START: Self = Self { offset: 0, place: Place { line: 1, column: 1 } };

    /// The counter at a later offset. `rest` is the input from this one on.
    pub fn advanced(self, rest: &[u8], offset: usize, starts_column: impl Fn(u8) -> bool) -> Self {
        let mut place = self.place;
        for (at, &byte) in rest[..offset - self.offset].iter().enumerate() {
            match byte {
                b'\r' if rest.get(at + 1) == Some(&b'\n') => place.column += 1,
                b'\r' | b'\n' => place = Place { line: place.line + 1, column: 1 },
                _ => place.column += usize::from(starts_column(byte)),
            }
        }
        Self { offset, place }
    }
}
