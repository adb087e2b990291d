//! Choosing entries by byte shuffles, eight at a time, where no instruction compresses a vector.

use super::{CHUNK_LEN, SKIP, Vectors};
use crate::scan::{Chunk, Vector};
use crate::unchecked::arrays;

/// For each choice among eight entries, the places of the chosen, in order.
static PLACES: [[u8; 8]; 256] = {
    let (mut places, mut chosen) = ([[0; 8]; 256], 0);
    while chosen < 256 {
        let (mut left, mut to) = (chosen as u8, 0);
        while left != 0 {
            places[chosen][to] = left.trailing_zeros() as u8;
            (left, to) = (left & (left - 1), to + 1);
        }
        chosen += 1;
    }
    places
};

/// The shuffles of one instruction set. Holding a value proves that the processor has it.
pub(super) trait Shuffles: Copy {
    /// Looks up each byte.
    fn look_up(self, table: &[u8; 256], bytes: &[u8; CHUNK_LEN], into: &mut [u8; CHUNK_LEN]);

    /// The byte at each place.
    fn bytes_at(self, places: &[u8; 8], bytes: &[u8; 8], into: &mut [u8; 8]);

    /// Each place, plus `base`.
    fn offsets_of(self, places: &[u8; 8], base: u16, into: &mut [u16; 8]);

    /// The boundary at each place, and the next.
    fn spans_at(self, places: &[u8; 8], boundaries: &[u16; 9], into: &mut [[u16; 2]; 8]);
}

impl<S: Shuffles> Vectors for S {
    #[inline(always)]
    fn translate(self, table: &[u8; 256], bytes: &[u8; CHUNK_LEN], into: &mut [u8; CHUNK_LEN]) {
        self.look_up(table, bytes, into);
    }

    #[inline(always)]
    fn choose_marked(
        self,
        chunk: &[u8; CHUNK_LEN],
        base: u16,
        marks: &mut [u8; CHUNK_LEN],
        offsets: &mut [u16; CHUNK_LEN],
    ) -> usize {
        let mut count = 0;
        for eighth in 0..CHUNK_LEN / 8 {
            let chosen = other_than(&arrays(chunk)[eighth / 2], 0)[eighth % 2];
            let places = &PLACES[usize::from(chosen)];
            self.bytes_at(places, &arrays(chunk)[eighth], eight(marks, count));
            self.offsets_of(places, base + 8 * eighth as u16, eight(offsets, count));
            count += chosen.count_ones() as usize;
        }
        count
    }

    #[inline(always)]
    fn choose_unskipped(
        self,
        group: [u8; 16],
        boundaries: &[u16; 17],
        marks: &mut [u8; 16],
        spans: &mut [[u16; 2]; 16],
    ) -> usize {
        let mut count = 0;
        for half in 0..2 {
            let chosen = other_than(&group, SKIP)[half];
            let places = &PLACES[usize::from(chosen)];
            self.bytes_at(places, &arrays(&group)[half], eight(marks, count));
            self.spans_at(places, &arrays(&boundaries[8 * half..])[0], eight(spans, count));
            count += chosen.count_ones() as usize;
        }
        count
    }
}

/// A bit for each of sixteen bytes that is not `unwanted`.
#[inline(always)]
fn other_than(bytes: &[u8; 16], unwanted: u8) -> [u8; 2] {
    (!Vector::load(bytes).within(unwanted, unwanted).bits()).to_le_bytes()
}

#[inline(always)]
fn eight<T>(list: &mut [T], at: usize) -> &mut [T; 8] {
    list[at..].first_chunk_mut().expect("no more are chosen than were read")
}
