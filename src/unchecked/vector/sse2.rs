//! Chunks as SSE2 vectors. Every x86-64 processor has them, so they inline into any caller.

use core::arch::x86_64::*;

use super::Chunk;

/// A flag is a byte of all ones.
#[derive(Clone, Copy)]
pub(crate) struct Vector(__m128i);

impl Vector {
    /// The flags as a bit mask, with the first flag in the lowest bit.
    #[inline(always)]
    pub(crate) fn bits(self) -> u16 {
        // SAFETY: this module is compiled only for targets with SSE2.
        unsafe { _mm_movemask_epi8(self.0) as u16 }
    }
}

impl Chunk for Vector {
    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        // SAFETY: the reference covers the sixteen bytes, and this load needs no alignment.
        Self(unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: this module is compiled only for targets with SSE2.
        Self(unsafe { _mm_or_si128(self.0, other.0) })
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: this module is compiled only for targets with SSE2.
        Self(unsafe { _mm_and_si128(self.0, other.0) })
    }

    #[inline(always)]
    fn within(self, low: u8, high: u8) -> Self {
        // SAFETY: this module is compiled only for targets with SSE2.
        Self(unsafe {
            if low == high {
                _mm_cmpeq_epi8(self.0, Self::splat(low).0)
            } else if high - low == u8::MAX {
                Self::splat(u8::MAX).0
            } else {
                // SSE2 compares only signed bytes. Adding an offset moves `high` to `i8::MAX`, so that one
                // comparison with the lower bound is enough.
                let moved = _mm_add_epi8(self.0, Self::splat(0x7F_u8.wrapping_sub(high)).0);
                _mm_cmpgt_epi8(moved, Self::splat(0x7E_u8.wrapping_sub(high - low)).0)
            }
        })
    }

    #[inline(always)]
    fn find(self, wanted: bool, skip: usize) -> Option<usize> {
        let flags = u32::from(self.bits());
        let hits = (if wanted { flags } else { flags ^ 0xFFFF }) >> skip;
        if hits == 0 { None } else { Some(hits.trailing_zeros() as usize) }
    }
}
