//! Chunks as WebAssembly's vectors, in a build with `-C target-feature=+simd128`.

use core::arch::wasm32::*;

use super::Chunk;

/// A flag is a byte of all ones.
#[derive(Clone, Copy)]
pub(crate) struct Vector(v128);

impl Chunk for Vector {
    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        let both = u128::from_le_bytes(*bytes);
        Self(u64x2(both as u64, (both >> 64) as u64))
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(v128_or(self.0, other.0))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(v128_and(self.0, other.0))
    }

    #[inline(always)]
    fn within(self, low: u8, high: u8) -> Self {
        Self(u8x16_le(u8x16_sub(self.0, u8x16_splat(low)), u8x16_splat(high - low)))
    }

    #[inline(always)]
    fn find(self, wanted: bool, skip: usize) -> Option<usize> {
        let flags = u32::from(u8x16_bitmask(self.0));
        let hits = (if wanted { flags } else { flags ^ 0xFFFF }) >> skip;
        if hits == 0 { None } else { Some(hits.trailing_zeros() as usize) }
    }
}
