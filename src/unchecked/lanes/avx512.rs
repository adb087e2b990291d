//! The lanes' vector operations in AVX-512, which has instructions to look up bytes and to pack chosen ones.

use core::arch::x86_64::*;
use std::arch::is_x86_feature_detected;

use super::{CHUNK_LEN, SKIP, Vectors};

/// The numbers from 0 to 63. Packing them with a mask gives the indices of the mask's set bits.
static OFFSETS: [u8; CHUNK_LEN] = {
    let mut offsets = [0; CHUNK_LEN];
    let mut at = 0;
    while at < CHUNK_LEN {
        offsets[at] = at as u8;
        at += 1;
    }
    offsets
};

/// Proof that the processor has the AVX-512 features that are used here. Only `detect` makes one.
#[derive(Clone, Copy)]
pub(super) struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let is_present = is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512vbmi2")
            && is_x86_feature_detected!("popcnt");
        is_present.then_some(Self(()))
    }

    /// Runs `work` in a function that has these instructions enabled, so that their intrinsics can inline.
    #[inline(always)]
    pub(super) fn with(self, work: impl FnOnce(Self)) {
        #[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512vbmi2,popcnt")]
        fn enabled(cpu: Avx512, work: impl FnOnce(Avx512)) {
            work(cpu);
        }
        // SAFETY: `self` exists, so `detect` has found every feature that `enabled` needs.
        unsafe { enabled(self, work) }
    }
}

// Each compress instruction merges into its own input, because the form that fills with zeros has a false
// dependency on AMD processors.
impl Vectors for Avx512 {
    #[inline(always)]
    fn translate(self, table: &[u8; 256], bytes: &[u8; CHUNK_LEN], into: &mut [u8; CHUNK_LEN]) {
        // SAFETY: `self` proves that the instructions are present, and no access needs alignment.
        // `bytes` and `into` are one 64-byte vector each, and `table` is four.
        unsafe {
            let bytes = _mm512_loadu_si512(bytes.as_ptr().cast());
            let table = table.as_ptr().cast::<[__m512i; 4]>().read_unaligned();
            let low = _mm512_permutex2var_epi8(table[0], bytes, table[1]);
            let high = _mm512_permutex2var_epi8(table[2], bytes, table[3]);
            let columns = _mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), low, high);
            _mm512_storeu_si512(into.as_mut_ptr().cast(), columns);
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
        // SAFETY: `self` proves that the instructions are present, and no access needs alignment.
        // `chunk`, `marks` and `OFFSETS` are one 64-byte vector each, and `offsets` is two.
        unsafe {
            let chunk = _mm512_loadu_si512(chunk.as_ptr().cast());
            let chosen = _mm512_test_epi8_mask(chunk, chunk);
            _mm512_storeu_si512(
                marks.as_mut_ptr().cast(),
                _mm512_mask_compress_epi8(chunk, chosen, chunk),
            );

            let all = _mm512_loadu_si512(OFFSETS.as_ptr().cast());
            let narrow = _mm512_mask_compress_epi8(all, chosen, all);
            let base = _mm512_set1_epi16(base as i16);
            let halves = [_mm512_castsi512_si256(narrow), _mm512_extracti64x4_epi64::<1>(narrow)];
            let count = chosen.count_ones() as usize;
            let offsets = offsets.as_mut_ptr().cast::<__m512i>();
            offsets.write_unaligned(_mm512_add_epi16(_mm512_cvtepu8_epi16(halves[0]), base));
            if count > CHUNK_LEN / 2 {
                offsets
                    .add(1)
                    .write_unaligned(_mm512_add_epi16(_mm512_cvtepu8_epi16(halves[1]), base));
            }
            count
        }
    }

    #[inline(always)]
    fn choose_unskipped(
        self,
        group: [u8; 16],
        boundaries: &[u16; 17],
        marks: &mut [u8; 16],
        spans: &mut [[u16; 2]; 16],
    ) -> usize {
        // SAFETY: `self` proves that the instructions are present, and no access needs alignment. `group` and
        // `marks` are 16 bytes each, and `spans` is 64. The two other loads read entries 0..16 and 1..17 of
        // the seventeen `boundaries`.
        unsafe {
            let group = _mm_loadu_si128(group.as_ptr().cast());
            let chosen = _mm_cmpneq_epi8_mask(group, _mm_set1_epi8(SKIP as i8));
            _mm_storeu_si128(
                marks.as_mut_ptr().cast(),
                _mm_mask_compress_epi8(group, chosen, group),
            );

            let starts = _mm512_cvtepu16_epi32(_mm256_loadu_si256(boundaries.as_ptr().cast()));
            let ends = _mm512_cvtepu16_epi32(_mm256_loadu_si256(boundaries[1..].as_ptr().cast()));
            let pairs = _mm512_or_si512(starts, _mm512_slli_epi32::<16>(ends));
            _mm512_storeu_si512(
                spans.as_mut_ptr().cast(),
                _mm512_mask_compress_epi32(pairs, chosen, pairs),
            );
            chosen.count_ones() as usize
        }
    }
}
