//! Tells keywords from identifiers with one perfect hash and one comparison, and no branch.

use core::hint::select_unpredictable;

use super::Rule;
use crate::unchecked::sixteen;

const KEY_LEN: usize = 16;
const CASE_BITS: u128 = u128::from_le_bytes([0x20; KEY_LEN]);

/// For each length, the bits of a key that a word of that length fills.
static FILLED: [u128; KEY_LEN + 1] = {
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
    pub multipliers: [u64; 2],
    pub displacements: &'static [u16; BUCKETS],
    pub texts: &'static [u8],
    pub rules: &'static [Rule; SLOTS],
    /// The rule of a word that is not in the table.
    pub otherwise: Rule,
}

impl<const SLOTS: usize, const BUCKETS: usize> Keywords<SLOTS, BUCKETS> {
    /// The rule of the word `input[start..end]`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rule(&self, input: &[u8], start: usize, end: usize) -> Rule {
        let bytes = match sixteen(input, start) {
            Some(bytes) => u128::from_le_bytes(*bytes),
            None => last_bytes(input, start),
        };
        let folded = if self.folds_case { bytes | CASE_BITS } else { bytes };
        let key = folded & FILLED[(end - start).min(KEY_LEN)];

        let [low, high] = [key as u64, (key >> 64) as u64];
        let hash = low
            .wrapping_mul(self.multipliers[0])
            .wrapping_add(high.wrapping_mul(self.multipliers[1]));
        let top_bits = (hash >> (64 - (SLOTS * BUCKETS).ilog2())) as usize;
        let displacement =
            if BUCKETS == 1 { 0 } else { self.displacements[top_bits / SLOTS] as usize };
        let slot = (top_bits ^ displacement) % SLOTS;
        let text = u128::from_le_bytes(self.texts.as_chunks().0[slot]);
        select_unpredictable(text == key, self.rules[slot], self.otherwise)
    }
}

/// The fewer than sixteen bytes from `start` on.
#[inline(always)]
fn last_bytes(input: &[u8], start: usize) -> u128 {
    core::hint::cold_path();
    match input.last_chunk() {
        Some(bytes) => u128::from_le_bytes(*bytes) >> (8 * (start + KEY_LEN - input.len()) % 128),
        None => input[start..].iter().rev().fold(0, |key, &byte| key << 8 | u128::from(byte)),
    }
}
