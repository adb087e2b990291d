//! The lanes' vector operations in AVX2.
//!
//! AVX2 has no instruction that looks bytes up in a large table, and none that packs chosen bytes together.
//! Both are built here from byte shuffles.

use core::arch::x86_64::*;
use std::arch::is_x86_feature_detected;

use super::{CHUNK_LEN, SKIP};
use crate::unchecked::{arrays, arrays_mut};

/// For each 8-bit mask, the indices of its set bits in order. As a shuffle, that packs the chosen entries.
static PLACES: [[u8; 8]; 256] = {
    let mut places = [[0; 8]; 256];
    let mut chosen = 0;
    while chosen < 256 {
        let mut left = chosen as u8;
        let mut to = 0;
        while left != 0 {
            places[chosen][to] = left.trailing_zeros() as u8;
            left &= left - 1;
            to += 1;
        }
        chosen += 1;
    }
    places
};

/// Proof that the processor has AVX2 and POPCNT. Only `detect` makes one.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(crate) fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt")).then_some(Self(()))
    }

    /// Runs `work` in a function that has these instructions enabled, so that their intrinsics can inline, and
    /// so that the optimiser can vectorise ordinary code.
    #[inline(always)]
    pub(crate) fn vectorize(self, work: impl FnOnce()) {
        #[target_feature(enable = "avx2,popcnt")]
        unsafe fn enabled(work: impl FnOnce()) {
            work();
        }
        // SAFETY: `self` exists, so `detect` has found both features that `enabled` needs.
        unsafe { enabled(work) }
    }

    /// Packs the bytes whose bit is set in `chosen` at the front of `into`. Returns their indices in `bytes`.
    #[inline(always)]
    fn choose_bytes(self, bytes: &[u8; 8], chosen: u8, into: &mut [u8]) -> __m128i {
        let into = &mut into[..8];
        // SAFETY: `self` proves that AVX2 is present. Each load and store is of 8 bytes, needs no alignment,
        // and goes to an array or slice of 8 bytes.
        unsafe {
            let places = _mm_loadl_epi64(PLACES[usize::from(chosen)].as_ptr().cast());
            let kept = _mm_shuffle_epi8(_mm_loadl_epi64(bytes.as_ptr().cast()), places);
            _mm_storel_epi64(into.as_mut_ptr().cast(), kept);
            places
        }
    }

    /// A mask with a bit for each of the sixteen bytes that differs from `unwanted`.
    #[inline(always)]
    fn other_than(self, bytes: &[u8; 16], unwanted: u8) -> [u8; 2] {
        // SAFETY: `self` proves that AVX2 is present. The unaligned load reads the 16 bytes of `bytes`.
        let equal = unsafe {
            _mm_movemask_epi8(_mm_cmpeq_epi8(
                _mm_loadu_si128(bytes.as_ptr().cast()),
                _mm_set1_epi8(unwanted as i8),
            ))
        };
        (!equal as u16).to_le_bytes()
    }

    /// Gives `table[byte - first]` for each byte, or 0 for a byte outside the table. A shuffle can index only
    /// sixteen entries, so it takes one shuffle for each row of sixteen.
    #[inline(always)]
    fn look_up(self, table: &[u8], first: u8, bytes: __m256i) -> __m256i {
        // SAFETY: `self` proves that AVX2 is present. The only load is unaligned, and reads a 16-byte array.
        unsafe {
            let mut found = _mm256_setzero_si256();
            let mut in_row = _mm256_sub_epi8(bytes, _mm256_set1_epi8(first as i8));
            for row in arrays::<_, 16>(table) {
                // This sets the top bit of any index from 16 up, which makes the shuffle give 0 for it.
                let index = _mm256_adds_epu8(in_row, _mm256_set1_epi8(0x70));
                let row = _mm256_broadcastsi128_si256(_mm_loadu_si128(row.as_ptr().cast()));
                found = _mm256_or_si256(found, _mm256_shuffle_epi8(row, index));
                in_row = _mm256_sub_epi8(in_row, _mm256_set1_epi8(16));
            }
            found
        }
    }

    /// Writes `table[byte]` to `into` for each byte.
    #[inline(always)]
    pub(super) fn translate_chunk(
        self,
        table: &[u8; 256],
        bytes: &[u8; CHUNK_LEN],
        into: &mut [u8; CHUNK_LEN],
    ) {
        for (bytes, into) in arrays::<_, 32>(bytes).iter().zip(arrays_mut::<_, 32>(into)) {
            // SAFETY: `self` proves that AVX2 is present. The load and the store are unaligned, and each
            // covers one 32-byte array.
            unsafe {
                let bytes = _mm256_loadu_si256(bytes.as_ptr().cast());
                let mut columns = self.look_up(&table[..0x80], 0, bytes);
                // A chunk of ASCII needs only the lower half of the table.
                if _mm256_movemask_epi8(bytes) != 0 {
                    columns = _mm256_or_si256(columns, self.look_up(&table[0x80..], 0x80, bytes));
                }
                _mm256_storeu_si256(into.as_mut_ptr().cast(), columns);
            }
        }
    }

    /// Packs the marks that are not 0 at the front of `marks`, and their offsets plus `base` at the front of
    /// `offsets`. Returns how many there are. It may overwrite the rest of both.
    #[inline(always)]
    pub(super) fn choose_marked(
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
            // SAFETY: `self` proves that AVX2 is present. The unaligned store writes 16 bytes, which are the
            // eight `u16`s of `offsets`.
            unsafe {
                let base =
                    _mm_add_epi16(_mm_set1_epi16(base as i16), _mm_set1_epi16(8 * eighth as i16));
                let chosen_offsets = _mm_add_epi16(_mm_cvtepu8_epi16(places), base);
                _mm_storeu_si128(offsets.as_mut_ptr().cast(), chosen_offsets);
            }
            count += chosen.count_ones() as usize;
        }
        count
    }

    /// Likewise packs the marks that are not `SKIP`, and their spans. The span of mark `i` is
    /// `[boundaries[i], boundaries[i + 1]]`.
    #[inline(always)]
    pub(super) fn choose_unskipped(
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
            let boundaries = &boundaries[8 * half..][..9];
            let spans = &mut spans[count..][..8];
            // SAFETY: `self` proves that AVX2 is present, and no access needs alignment. The loads read
            // entries 0..8 and 1..9 of the nine `boundaries`. The store writes 32 bytes, which are the eight
            // `spans`.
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
