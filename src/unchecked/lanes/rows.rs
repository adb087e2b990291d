//! Walks all the lanes at once, at three instructions for each byte.
//!
//! A row of the table has 256 entries, and an entry is `next_row << 8 | mark`. So replacing the entry's low
//! byte by a column gives the index of the next entry, with no shift or addition. One step is:
//!
//! ```text
//! entry.low_byte = lane[at]     the entry becomes `row << 8 | column`
//! entry = table[entry]          the entry becomes `next_row << 8 | mark`
//! lane[at] = entry.low_byte     the mark replaces the column
//! ```
//!
//! Each step must wait for the load before it. Interleaving eight independent lanes fills that wait.

use alloc::vec::Vec;
use core::arch::asm;

use super::{LANE_LEN, LANES, Lane};

/// A row has an entry for every value of a byte, so no byte in a lane can index outside its row.
const ROW_LEN: usize = 256;

// `walk` is unrolled for eight lanes, and finds each at a multiple of `LANE_LEN` from the first.
const _: () = assert!(LANES == 8 && size_of::<Lane>() == LANE_LEN);

/// A transition table. Its invariant, on which `walk` relies, is that it has a row 0, and that every entry
/// names a row that exists.
#[derive(Clone)]
pub(crate) struct Rows(Vec<u32>);

impl Rows {
    /// How many columns a row can have.
    pub(crate) const COLUMNS: usize = ROW_LEN;

    /// Builds a table from `entry`, which gives the next row and the mark for each row and column. Any column
    /// from `columns` on leads to row 0 with no mark.
    pub(crate) fn new(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> (usize, u8),
    ) -> Self {
        assert!((1..1 << 24).contains(&rows) && columns <= ROW_LEN);
        let mut entries = alloc::vec![0; rows * ROW_LEN];
        for (row, entries) in entries.chunks_exact_mut(ROW_LEN).enumerate() {
            for (column, slot) in entries[..columns].iter_mut().enumerate() {
                let (next, mark) = entry(row, column);
                assert!(next < rows);
                *slot = (next as u32) << 8 | u32::from(mark);
            }
        }
        Self(entries)
    }

    /// Walks the first `len` columns of every lane from row 0, and replaces each by its mark.
    /// An odd `len` is rounded up.
    pub(crate) fn walk(&self, lanes: &mut [Lane; LANES], len: usize) {
        let pairs = len.div_ceil(2).min(LANE_LEN / 2);
        let table = self.0.as_ptr();
        let first = lanes.as_mut_ptr().cast::<u8>();
        let mut entries = [0_usize; LANES];
        // Each lane takes two steps in turn, because two stores to one cache line are quicker than stores to
        // two lines.
        for pair in 0..pairs {
            macro_rules! step {
                ($($lane:literal)*) => {$(
                    for at in [2 * pair, 2 * pair + 1] {
                        // SAFETY: `at < 2 * pairs <= LANE_LEN`, so the load and the store stay in this lane.
                        // The entry is 0 or was read from the table, so its upper bits name a row that
                        // exists. The assembly changes only its low byte, and a row has 256 entries, so the
                        // entry is then an index within the table.
                        unsafe {
                            asm!(
                                "mov {entry:l}, [{place} + {lane}]",
                                entry = inout(reg) entries[$lane],
                                place = in(reg) first.add(at),
                                lane = const $lane * LANE_LEN,
                                options(pure, readonly, nostack, preserves_flags),
                            );
                            entries[$lane] = table.add(entries[$lane]).read() as usize;
                            first.add(at + $lane * LANE_LEN).write(entries[$lane] as u8);
                        }
                    }
                )*};
            }
            step!(0 1 2 3 4 5 6 7);
        }
    }
}
