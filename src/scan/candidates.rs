//! Vector scans that skip the text in which a search cannot succeed.
//!
//! A substring search compares two of its needle's bytes at sixteen offsets at once. One byte alone would stop
//! the scan too often, as the `<` or the `t` of `</script` would in HTML.

use crate::steps::count_steps;
#[cfg(vectors)]
use crate::unchecked::vector::{Chunk, Vector, WIDTH};

const CASE_BIT: u8 = 0x20;

/// A byte of a needle, and the text in which it is sought. That text starts at the byte's index in the needle,
/// so that an index into it is the offset of a candidate.
#[derive(Clone, Copy)]
pub(super) struct Sought<'t> {
    text: &'t [u8],
    /// A letter is in lower case, if its case is ignored.
    byte: u8,
    /// The bit that is set in each byte of the text before it is compared.
    ignored_bit: u8,
}

impl<'t> Sought<'t> {
    #[inline(always)]
    pub(super) fn new(text: &'t [u8], byte: u8, ignores_case: bool) -> Self {
        let ignored_bit = if ignores_case && byte.is_ascii_lowercase() { CASE_BIT } else { 0 };
        Self { text, byte, ignored_bit }
    }

    #[inline(always)]
    fn is_at(self, at: usize) -> bool {
        self.text[at] | self.ignored_bit == self.byte
    }

    /// The flags of the sixteen bytes from `at` on, which the text must have.
    #[cfg(vectors)]
    #[inline(always)]
    fn flags_at(self, at: usize) -> Vector {
        let bytes = crate::unchecked::sixteen(self.text, at).expect("the chunk is in the text");
        Vector::load(bytes).or(Vector::splat(self.ignored_bit)).within(self.byte, self.byte)
    }
}

/// The first index at which both bytes stand in their texts, or else the length of those texts, which is the same.
#[inline(always)]
pub(super) fn first_candidate(one: Sought, other: Sought) -> usize {
    let len = one.text.len();
    assert!(other.text.len() == len);
    let mut at = 0;
    #[cfg(vectors)]
    {
        const UNROLLED: usize = 4;
        while len - at >= UNROLLED * WIDTH {
            count_steps(UNROLLED);
            let one = Sought { text: &one.text[at..][..UNROLLED * WIDTH], ..one };
            let other = Sought { text: &other.text[at..][..UNROLLED * WIDTH], ..other };
            let flags = |chunk| one.flags_at(chunk * WIDTH).and(other.flags_at(chunk * WIDTH));
            if flags(0).or(flags(1)).or(flags(2).or(flags(3))).find(true, 0).is_some() {
                break;
            }
            at += UNROLLED * WIDTH;
        }
        while len - at >= WIDTH {
            count_steps(1);
            match one.flags_at(at).and(other.flags_at(at)).find(true, 0) {
                Some(place) => return at + place,
                None => at += WIDTH,
            }
        }
    }
    while at < len && !(one.is_at(at) && other.is_at(at)) {
        count_steps(1);
        at += 1;
    }
    at
}

/// The index of the first byte that is one of these two, or the length of `text` if there is none.
#[inline]
pub(crate) fn count_others(text: &[u8], [one, other]: [u8; 2]) -> usize {
    #[cfg_attr(not(vectors), allow(unused_mut))]
    let mut at = 0;
    #[cfg(vectors)]
    while let Some(bytes) = crate::unchecked::sixteen(text, at) {
        count_steps(1);
        let chunk = Vector::load(bytes);
        let flags = chunk.within(one, one).or(chunk.within(other, other));
        match flags.find(true, 0) {
            Some(place) => return at + place,
            None => at += WIDTH,
        }
    }
    let others = text[at..].iter().take_while(|&&byte| byte != one && byte != other).count();
    count_steps(others);
    at + others
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_candidate_is_found_at_every_length_and_offset() {
        for len in 0..150 {
            for place in 0..=len {
                // Each byte also stands alone, and in a case that counts for only one of them.
                let mut text = b"<<xtT\x1C".repeat(30)[..len + 1].to_vec();
                if place < len {
                    text[place..place + 2].copy_from_slice(b"<S");
                }
                let one = Sought::new(&text[..len], b'<', true);
                assert_eq!(first_candidate(one, Sought::new(&text[1..], b's', true)), place);
                assert_eq!(first_candidate(one, Sought::new(&text[1..], b's', false)), len);
            }
        }
    }
}
