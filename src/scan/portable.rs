//! Chunks as two machine words, for targets without vector code.

use super::Chunk;

const ONES: u64 = u64::MAX / 0xFF;
const TOP_BITS: u64 = ONES * 0x80;

/// A flag is the top bit of its byte.
#[derive(Clone, Copy)]
pub(super) struct Vector([u64; 2]);

/// Flags the bytes that are at least `bound`. Seven bits are added at a time, so none carries over.
#[inline(always)]
fn at_least(word: u64, bound: u16) -> u64 {
    let low_bits_reach = |bound: u16| (word & !TOP_BITS) + ONES * u64::from(0x80 - bound);
    if bound <= 0x80 { word | low_bits_reach(bound) } else { word & low_bits_reach(bound - 0x80) }
}

impl Chunk for Vector {
    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        let both = u128::from_le_bytes(*bytes);
        Self([both as u64, (both >> 64) as u64])
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    #[inline(always)]
    fn within(self, low: u8, high: u8) -> Self {
        let flags = |word| at_least(word, low.into()) & !at_least(word, u16::from(high) + 1);
        Self([flags(self.0[0]), flags(self.0[1])])
    }

    #[inline(always)]
    fn find(self, wanted: bool, skip: usize) -> Option<usize> {
        let first_in = |half: usize| {
            let hits = TOP_BITS & if wanted { self.0[half] } else { !self.0[half] };
            let hits =
                hits & u64::MAX.checked_shl(8 * skip.saturating_sub(8 * half) as u32).unwrap_or(0);
            (hits != 0).then(|| 8 * half + hits.trailing_zeros() as usize / 8 - skip)
        };
        first_in(0).or_else(|| first_in(1))
    }
}
