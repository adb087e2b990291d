//! The interleaved walk, at three instructions a byte.
//!
//! An entry is the next row's number above a mark of eight bits. Storing its low byte records the
//! mark, and loading the next column over that byte turns the entry into the next entry's address.

use alloc::vec::Vec;
use core::arch::asm;

use super::{LANE_LEN, LANES, Lane};

/// One entry for each value of a byte, so that any byte in a lane is a sound column.
const ROW_LEN: usize = 256;

/// A table in which every entry names one of its rows.
#[derive(Clone)]
pub(crate) struct Rows(Vec<u32>);

impl Rows {
    /// How many columns a row can have.
    pub(crate) const COLUMNS: usize = ROW_LEN;

    /// A table of `rows` by `columns`. `entry` gives the next row and the mark for each.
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
        let (table, first) = (self.0.as_ptr(), lanes.as_mut_ptr().cast::<u8>());
        let mut entries = [0_usize; LANES];
        // Two steps of a lane in a row store to one cache line, which is quicker than to two.
        for pair in 0..pairs {
            macro_rules! step {
                ($($lane:literal)*) => {$(
                    for at in [2 * pair, 2 * pair + 1] {
                        // SAFETY: `at` lies in the lane. The entry is 0 or from the table, so it
                        // names a row, and any column lies within that row.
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
