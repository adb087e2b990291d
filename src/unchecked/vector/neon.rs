//! Chunks as NEON vectors, which nearly every AArch64 target has.

use core::arch::aarch64::*;

use super::Chunk;

/// A flag is a byte of all ones.
#[derive(Clone, Copy)]
pub(crate) struct Vector(uint8x16_t);

impl Chunk for Vector {
    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        // SAFETY: the reference covers the sixteen bytes, and this load needs no alignment.
        Self(unsafe { vld1q_u8(bytes.as_ptr()) })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        Self(unsafe { vorrq_u8(self.0, other.0) })
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        Self(unsafe { vandq_u8(self.0, other.0) })
    }

    #[inline(always)]
    fn within(self, low: u8, high: u8) -> Self {
        // SAFETY: this module is compiled only for targets with NEON.
        Self(unsafe { vcleq_u8(vsubq_u8(self.0, Self::splat(low).0), Self::splat(high - low).0) })
    }

    #[inline(always)]
    fn find(self, wanted: bool, skip: usize) -> Option<usize> {
        // SAFETY: this module is compiled only for targets with NEON.
        let flags = unsafe {
            // NEON has no instruction that gathers one bit from each byte. This narrowing shift gathers four.
            vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(self.0))))
        };
        let hits = (if wanted { flags } else { !flags }) >> (4 * skip);
        if hits == 0 { None } else { Some(hits.trailing_zeros() as usize / 4) }
    }
}
