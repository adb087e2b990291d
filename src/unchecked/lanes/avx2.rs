//! The vector operations with AVX2, where both lookup and compression are byte shuffles.

use core::arch::x86_64::*;
use std::arch::is_x86_feature_detected;

use super::{CHUNK_LEN, SKIP, Vectors};
use crate::unchecked::{arrays, arrays_mut};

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

#[derive(Clone, Copy)]
pub(super) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")).then_some(Self(()))
    }

    /// Runs `work` compiled for these instructions.
    #[inline(always)]
    pub(super) fn with(self, work: impl FnOnce(Self)) {
        #[target_feature(enable = "avx2,popcnt")]
        unsafe fn enabled(cpu: Avx2, work: impl FnOnce(Avx2)) {
            work(cpu);
        }
        // SAFETY: `self` proves that the processor has them.
        unsafe { enabled(self, work) }
    }

    /// Writes the chosen among eight bytes to the front of `into`, and returns their places.
    #[inline(always)]
    fn choose_bytes(self, bytes: &[u8; 8], chosen: u8, into: &mut [u8]) -> __m128i {
        let into = &mut into[..8];
        // SAFETY: `self` proves the instructions, and each access covers the 8 bytes of its operand.
        unsafe {
            let places = _mm_loadl_epi64(PLACES[usize::from(chosen)].as_ptr().cast());
            let kept = _mm_shuffle_epi8(_mm_loadl_epi64(bytes.as_ptr().cast()), places);
            _mm_storel_epi64(into.as_mut_ptr().cast(), kept);
            places
        }
    }

    /// A bit for each of sixteen bytes that is not `unwanted`.
    #[inline(always)]
    fn other_than(self, bytes: &[u8; 16], unwanted: u8) -> [u8; 2] {
        // SAFETY: `self` proves the instructions, and the array covers the 16 bytes.
        let equal = unsafe {
            _mm_movemask_epi8(_mm_cmpeq_epi8(
                _mm_loadu_si128(bytes.as_ptr().cast()),
                _mm_set1_epi8(unwanted as i8),
            ))
        };
        (!equal as u16).to_le_bytes()
    }

    /// Looks up the bytes that lie in the rows of `table`, which starts at `first`. Others give 0.
    #[inline(always)]
    fn look_up(self, table: &[u8], first: u8, bytes: __m256i) -> __m256i {
        // SAFETY: `self` proves the instructions, and each row covers its 16 bytes.
        unsafe {
            let mut found = _mm256_setzero_si256();
            let mut in_row = _mm256_sub_epi8(bytes, _mm256_set1_epi8(first as i8));
            for row in arrays::<_, 16>(table) {
                // From 16 up this sets the top bit, which makes the shuffle give 0.
                let index = _mm256_adds_epu8(in_row, _mm256_set1_epi8(0x70));
                let row = _mm256_broadcastsi128_si256(_mm_loadu_si128(row.as_ptr().cast()));
                found = _mm256_or_si256(found, _mm256_shuffle_epi8(row, index));
                in_row = _mm256_sub_epi8(in_row, _mm256_set1_epi8(16));
            }
            found
        }
    }
}

impl Vectors for Avx2 {
    #[inline(always)]
    fn translate(self, table: &[u8; 256], bytes: &[u8; CHUNK_LEN], into: &mut [u8; CHUNK_LEN]) {
        for (bytes, into) in arrays::<_, 32>(bytes).iter().zip(arrays_mut::<_, 32>(into)) {
            // SAFETY: `self` proves the instructions, and each array covers its 32 bytes.
            unsafe {
                let bytes = _mm256_loadu_si256(bytes.as_ptr().cast());
                let mut columns = self.look_up(&table[..0x80], 0, bytes);
                if _mm256_movemask_epi8(bytes) != 0 {
                    columns = _mm256_or_si256(columns, self.look_up(&table[0x80..], 0x80, bytes));
                }
                _mm256_storeu_si256(into.as_mut_ptr().cast(), columns);
            }
        }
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
            let chosen = self.other_than(&arrays(chunk)[eighth / 2], 0)[eighth % 2];
            let places = self.choose_bytes(&arrays(chunk)[eighth], chosen, &mut marks[count..]);
            let offsets = &mut offsets[count..][..8];
            // SAFETY: `self` proves the instructions, and the slice covers the 16 bytes.
            unsafe {
                let base =
                    _mm_add_epi16(_mm_set1_epi16(base as i16), _mm_set1_epi16(8 * eighth as i16));
                _mm_storeu_si128(
                    offsets.as_mut_ptr().cast(),
                    _mm_add_epi16(_mm_cvtepu8_epi16(places), base),
                );
            }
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
            let chosen = self.other_than(&group, SKIP)[half];
            let places = self.choose_bytes(&arrays(&group)[half], chosen, &mut marks[count..]);
            let (boundaries, spans) = (&boundaries[8 * half..][..9], &mut spans[count..][..8]);
            // SAFETY: `self` proves the instructions, and each access lies in its slice.
            unsafe {
                let starts = _mm256_cvtepu16_epi32(_mm_loadu_si128(boundaries.as_ptr().cast()));
                let ends = _mm256_cvtepu16_epi32(_mm_loadu_si128(boundaries[1..].as_ptr().cast()));
                let pairs = _mm256_or_si256(starts, _mm256_slli_epi32::<16>(ends));
                let kept = _mm256_permutevar8x32_epi32(pairs, _mm256_cvtepu8_epi32(places));
                _mm256_storeu_si256(spans.as_mut_ptr().cast(), kept);
            }
            count += chosen.count_ones() as usize;
        }
        count
    }
}
