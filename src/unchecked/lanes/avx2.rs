//! The shuffles of AVX2, where one instruction looks up 32 bytes in a table of sixteen.

use core::arch::x86_64::*;
use std::arch::is_x86_feature_detected;

use super::CHUNK_LEN;
use super::shuffles::Shuffles;
use crate::unchecked::{arrays, arrays_mut};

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

    /// Looks up the bytes that lie in the rows of `table`, which starts at `first`. Others give 0.
    #[inline(always)]
    fn look_up_rows(self, table: &[u8], first: u8, bytes: __m256i) -> __m256i {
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

impl Shuffles for Avx2 {
    #[inline(always)]
    fn look_up(self, table: &[u8; 256], bytes: &[u8; CHUNK_LEN], into: &mut [u8; CHUNK_LEN]) {
        for (bytes, into) in arrays::<_, 32>(bytes).iter().zip(arrays_mut::<_, 32>(into)) {
            // SAFETY: `self` proves the instructions, and each array covers its 32 bytes.
            unsafe {
                let bytes = _mm256_loadu_si256(bytes.as_ptr().cast());
                let mut columns = self.look_up_rows(&table[..0x80], 0, bytes);
                if _mm256_movemask_epi8(bytes) != 0 {
                    columns =
                        _mm256_or_si256(columns, self.look_up_rows(&table[0x80..], 0x80, bytes));
                }
                _mm256_storeu_si256(into.as_mut_ptr().cast(), columns);
            }
        }
    }

    #[inline(always)]
    fn bytes_at(self, places: &[u8; 8], bytes: &[u8; 8], into: &mut [u8; 8]) {
        // SAFETY: `self` proves the instructions, and the array covers the 8 bytes.
        unsafe {
            _mm_storel_epi64(into.as_mut_ptr().cast(), _mm_shuffle_epi8(load(bytes), load(places)))
        }
    }

    #[inline(always)]
    fn offsets_of(self, places: &[u8; 8], base: u16, into: &mut [u16; 8]) {
        // SAFETY: `self` proves the instructions, and the array covers the 16 bytes.
        unsafe {
            let offsets =
                _mm_add_epi16(_mm_cvtepu8_epi16(load(places)), _mm_set1_epi16(base as i16));
            _mm_storeu_si128(into.as_mut_ptr().cast(), offsets);
        }
    }

    #[inline(always)]
    fn spans_at(self, places: &[u8; 8], boundaries: &[u16; 9], into: &mut [[u16; 2]; 8]) {
        // SAFETY: `self` proves the instructions, and each access lies in its array.
        unsafe {
            let starts = _mm256_cvtepu16_epi32(_mm_loadu_si128(boundaries.as_ptr().cast()));
            let ends = _mm256_cvtepu16_epi32(_mm_loadu_si128(boundaries[1..].as_ptr().cast()));
            let pairs = _mm256_or_si256(starts, _mm256_slli_epi32::<16>(ends));
            let kept = _mm256_permutevar8x32_epi32(pairs, _mm256_cvtepu8_epi32(load(places)));
            _mm256_storeu_si256(into.as_mut_ptr().cast(), kept);
        }
    }
}

#[inline(always)]
fn load(bytes: &[u8; 8]) -> __m128i {
    // SAFETY: the target has SSE2, and the array covers the 8 bytes.
    unsafe { _mm_loadl_epi64(bytes.as_ptr().cast()) }
}
