//! Tells keywords from identifiers with one perfect hash and one comparison, and no branch.

use crate::unchecked::sixteen;

const KEY_LEN: usize = 16;
const CASE_BITS: u128 = u128::from_le_bytes([0x20; KEY_LEN]);

/// For each length, the bits of a key that a word of that length fills.
const FILLED: &[u128; KEY_LEN + 1] = &{
    let (mut masks, mut len) = ([u128::MAX; KEY_LEN + 1], 0);
    while len < KEY_LEN {
        masks[len] = (1 << (8 * len)) - 1;
        len += 1;
    }
    masks
};

/// A table made by `lexgen_core::plan::keywords`, which describes the hash.
#[allow(missing_docs)]
pub struct Keywords<const SLOTS: usize, const BUCKETS: usize> {
    pub folds_case: bool,
    pub multiplier: u64,
    pub displacements: &'static [u16; BUCKETS],
    pub texts: &'static [[u8; KEY_LEN]],
}

impl<const SLOTS: usize, const BUCKETS: usize> Keywords<SLOTS, BUCKETS> {
    /// Whether the word `input[start..end]` is a keyword, and the slot that it then has. There is
    /// no answer for an input that is shorter than a key.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn find(&self, input: &[u8], start: usize, end: usize) -> Option<(bool, usize)> {
        let bytes = match sixteen(input, start) {
            Some(bytes) => u128::from_le_bytes(*bytes),
            None => last_bytes(input, start)?,
        };
        let folded = if self.folds_case { bytes | CASE_BITS } else { bytes };
        let key = folded & FILLED[if end - start < KEY_LEN { end - start } else { KEY_LEN }];

        let hash =
            (key as u64).wrapping_add(((key >> 64) as u64) << 1).wrapping_mul(self.multiplier);
        let top_bits = (hash >> const { 64 - (SLOTS * BUCKETS).ilog2() }) as usize;
        let displacement =
            if BUCKETS == 1 { 0 } else { self.displacements[top_bits / SLOTS] as usize };
        let slot = (top_bits ^ displacement) % SLOTS;
        Some((u128::from_le_bytes(self.texts[slot]) == key, slot))
    }
}

/// The fewer than sixteen bytes from `start` on.
#[inline(always)]
fn last_bytes(input: &[u8], start: usize) -> Option<u128> {
    crate::hint::cold_path();
    Some(u128::from_le_bytes(*input.last_chunk()?) >> (8 * (start + KEY_LEN - input.len()) % 128))
}
