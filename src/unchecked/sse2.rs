//! Chunks as SSE2 vectors. Every x86-64 processor has them, so they inline into any caller.

use core::arch::x86_64::*;

use crate::scan::Chunk;

/// A flag is a byte of all ones.
#[derive(Clone, Copy)]
pub(crate) struct Sse2(__m128i);

impl Chunk for Sse2 {
    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        // SAFETY: the reference covers the sixteen bytes, and this load needs no alignment.
        Self(unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) })
    }

    #[inline(always)]
    fn splat(byte: u8) -> Self {
        Self::load(&[byte; 16])
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: this module is compiled only for targets with SSE2.
        Self(unsafe { _mm_or_si128(self.0, other.0) })
    }

    #[inline(always)]
    fn within(self, low: u8, high: u8) -> Self {
        // SAFETY: this module is compiled only for targets with SSE2.
        Self(unsafe {
            if low == high {
                _mm_cmpeq_epi8(self.0, Self::splat(low).0)
            } else {
                let above_low = _mm_sub_epi8(self.0, Self::splat(low).0);
                _mm_cmpeq_epi8(_mm_min_epu8(above_low, Self::splat(high - low).0), above_low)
            }
        })
    }

    #[inline(always)]
    fn find(self, wanted: bool, skip: usize) -> Option<usize> {
        // SAFETY: this module is compiled only for targets with SSE2.
        let flags = unsafe { _mm_movemask_epi8(self.0) } as u32;
        let hits = (if wanted { flags } else { flags ^ 0xFFFF }) & (u32::MAX << skip);
        if hits == 0 { None } else { Some(hits.trailing_zeros() as usize) }
    }
}
