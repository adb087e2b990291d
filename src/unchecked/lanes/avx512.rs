//! The vector operations with AVX-512, which has byte lookups and compression as instructions.

use core::arch::x86_64::*;
use std::arch::is_x86_feature_detected;

use super::{CHUNK_LEN, SKIP, Vectors};

static OFFSETS: [u8; CHUNK_LEN] = {
    let (mut offsets, mut at) = ([0; CHUNK_LEN], 0);
    while at < CHUNK_LEN {
        offsets[at] = at as u8;
        at += 1;
    }
    offsets
};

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

    /// Runs `work` compiled for these instructions.
    #[inline(always)]
    pub(super) fn with(self, work: impl FnOnce(Self)) {
        #[target_feature(enable = "avx512bw,avx512vl,avx512vbmi,avx512vbmi2,popcnt")]
        fn enabled(cpu: Avx512, work: impl FnOnce(Avx512)) {
            work(cpu);
        }
        // SAFETY: `self` proves that the processor has them.
        unsafe { enabled(self, work) }
    }
}

// Each compression merges into its own input: the zeroing form has a false dependency on AMD.
impl Vectors for Avx512 {
    #[inline(always)]
    fn translate(self, table: &[u8; 256], bytes: &[u8; CHUNK_LEN], into: &mut [u8; CHUNK_LEN]) {
        // SAFETY: `self` proves the instructions, and each access lies in its array.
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
        // SAFETY: `self` proves the instructions, and each access lies in its array.
        unsafe {
            let chunk = _mm512_loadu_si512(chunk.as_ptr().cast());
            let chosen = _mm512_test_epi8_mask(chunk, chunk);
            _mm512_storeu_si512(
                marks.as_mut_ptr().cast(),
                _mm512_mask_compress_epi8(chunk, chosen, chunk),
            );

            let all = _mm512_loadu_si512(OFFSETS.as_ptr().cast());
            let (narrow, base) =
                (_mm512_mask_compress_epi8(all, chosen, all), _mm512_set1_epi16(base as i16));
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
        // SAFETY: `self` proves the instructions, and each access lies in its array.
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
