//! Tells keywords from identifiers with one perfect hash and one comparison.
//!
//! The fast path has already found the end of a word. The word's first sixteen bytes, padded with zeros, form
//! a key. The hash of the key picks the only slot that could hold the word, and the key is compared with the
//! text in that slot. No branch depends on which word it is, so there is none to mispredict.

use crate::unchecked::sixteen;

const KEY_LEN: usize = 16;
const CASE_BITS: u128 = u128::from_le_bytes([0x20; KEY_LEN]);

/// For each length of word, a mask of the bytes that the word fills in a key.
const FILLED: &[u128; KEY_LEN + 1] = &{
    let mut masks = [u128::MAX; KEY_LEN + 1];
    let mut len = 0;
    while len < KEY_LEN {
        masks[len] = (1 << (8 * len)) - 1;
        len += 1;
    }
    masks
};

/// A table made by `lexgen_core::plan::keywords`, which describes the hash.
pub struct Keywords<const SLOTS: usize, const BUCKETS: usize> {
    /// Whether the ASCII case bit is set in each byte of a word before the word is hashed.
    pub folds_case: bool,
    /// The odd number by which the hash multiplies a key.
    pub multiplier: u64,
    /// For each bucket, the value that is XORed into the slot number to avoid collisions.
    pub displacements: &'static [u16; BUCKETS],
    /// The key of the keyword in each slot.
    pub texts: &'static [[u8; KEY_LEN]],
}

impl<const SLOTS: usize, const BUCKETS: usize> Keywords<SLOTS, BUCKETS> {
    /// Looks up the word `input[start..end]`. Returns whether it is a keyword, and the slot that it hashes
    /// to.
    ///
    /// Returns `None` if the whole input is shorter than a key, since a key is loaded in one piece.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn find(&self, input: &[u8], start: usize, end: usize) -> Option<(bool, usize)> {
        let bytes = match sixteen(input, start) {
            Some(bytes) => u128::from_le_bytes(*bytes),
            None => last_bytes(input, start)?,
        };
        let folded = if self.folds_case { bytes | CASE_BITS } else { bytes };
        let key = folded & FILLED[if end - start < KEY_LEN { end - start } else { KEY_LEN }];

        let low = key as u64;
        let high = (key >> 64) as u64;
        let hash = low.wrapping_add(high << 1).wrapping_mul(self.multiplier);
        let top_bits = (hash >> const { 64 - (SLOTS * BUCKETS).ilog2() }) as usize;
        let displacement =
            if BUCKETS == 1 { 0 } else { self.displacements[top_bits / SLOTS] as usize };
        let slot = (top_bits ^ displacement) % SLOTS;
        Some((u128::from_le_bytes(self.texts[slot]) == key, slot))
    }
}

/// The bytes from `start` on, padded with zeros, for a word within sixteen bytes of the end of the input.
#[inline(always)]
fn last_bytes(input: &[u8], start: usize) -> Option<u128> {
    crate::hint::cold_path();
    let last_chunk = u128::from_le_bytes(*input.last_chunk()?);
    let bytes_before_start = start + KEY_LEN - input.len();
    Some(last_chunk >> (8 * bytes_before_start % 128))
}
