//! Finds the columns of the characters beyond ASCII in a lane.
//!
//! The vector lookup sees one byte at a time, so it cannot classify a longer character. This pass decodes
//! each one, with no branch on its length, and writes its class in place of its lead byte. The continuation
//! bytes keep the column that leaves the state unchanged.

use crate::scan::Trie;

const CHUNK_LEN: usize = 64;

/// Writes the class of each character beyond ASCII to `columns`, at the offset of its lead byte. `text` must
/// be valid UTF-8.
#[inline(always)]
pub(super) fn classify_wide(trie: &Trie, text: &[u8], columns: &mut [u8]) {
    for (chunk, base) in text.chunks(CHUNK_LEN).zip((0..).step_by(CHUNK_LEN)) {
        let mut leads = match chunk.first_chunk() {
            Some(whole) if whole.is_ascii() => continue,
            Some(whole) => lead_bytes(whole),
            None => lead_bytes(&padded(chunk)),
        };
        while leads != 0 {
            let at = base + leads.trailing_zeros() as usize;
            leads &= leads - 1;
            let rest = &text[at..];
            let code = code_point(rest.first_chunk().copied().unwrap_or_else(|| padded(rest)));
            columns[at] = trie.class_of_code(code) as u8;
        }
    }
}

#[cold]
fn padded<const LEN: usize>(bytes: &[u8]) -> [u8; LEN] {
    let mut padded = [0; LEN];
    padded[..bytes.len()].copy_from_slice(bytes);
    padded
}

/// A mask with a bit for each UTF-8 lead byte, which is a byte whose top two bits are set.
#[inline(always)]
fn lead_bytes(chunk: &[u8; CHUNK_LEN]) -> u64 {
    const TOP_BITS: u64 = 0x8080_8080_8080_8080;
    // Multiplying by this moves the top bit of each byte into the top byte, in order.
    const GATHER: u64 = 0x0002_0408_1020_4081;
    crate::unchecked::arrays(chunk).iter().rev().fold(0, |bits, word| {
        let word = u64::from_le_bytes(*word);
        let leads = word & (word << 1) & TOP_BITS;
        (bits << 8) | (leads.wrapping_mul(GATHER) >> 56)
    })
}

/// Decodes the character of two to four bytes that `bytes` starts with.
///
/// It joins the low six bits of all four bytes, as if the character were that long. Then it shifts out the
/// bytes that follow the character, and masks off the length bits of the lead byte.
#[inline(always)]
fn code_point(bytes: [u8; 4]) -> usize {
    /// The shift and the mask, indexed by bits 4 and 5 of the lead byte, which tell the character's length.
    const SHAPES: [(u32, u32); 4] = [(12, 0x7FF), (12, 0x7FF), (6, 0xFFFF), (0, 0x1F_FFFF)];
    let word = u32::from_be_bytes(bytes);
    let pairs = word >> 2 & 0x0FC0_0FC0 | word & 0x003F_003F;
    let (unused, used) = SHAPES[(word >> 28 & 3) as usize];
    let joined = (pairs >> 16 << 12) | (pairs & 0xFFF);
    ((joined >> unused) & used) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_is_decoded_whatever_follows_it() {
        for character in '\u{80}'..=char::MAX {
            let mut bytes = [0xFF; 4];
            character.encode_utf8(&mut bytes);
            assert_eq!(code_point(bytes), character as usize);
        }
    }
}
