//! Vector scans that skip the text in which a search cannot succeed.
//!
//! A substring search compares two of its needle's bytes at sixteen offsets at once. One byte alone would stop
//! the scan too often, as the `<` or the `t` of `</script` would in HTML.

use crate::steps::count_steps;
use crate::unchecked::Sought;
#[cfg(vectors)]
use crate::unchecked::{
    sixteen,
    vector::{Chunk, Vector, WIDTH},
};

/// The first index at which both bytes stand in their texts, or else the length of those texts, which is the same.
/// If `is_pair` is false, `other` must equal `one`, and is not compared again.
#[inline(always)]
pub(super) fn first_candidate(one: Sought, other: Sought, is_pair: bool) -> usize {
    let len = one.text.len();
    debug_assert!(other.text.len() == len);
    let mut at = 0;
    #[cfg(vectors)]
    while let (Some(ones), Some(others)) = (sixteen(one.text, at), sixteen(other.text, at)) {
        count_steps(1);
        let flags =
            if is_pair { flags(one, ones).and(flags(other, others)) } else { flags(one, ones) };
        match flags.find(true, 0) {
            Some(place) => return at + place,
            None => at += WIDTH,
        }
        // Many texts are too short to repay the call of a wider scan.
        #[cfg(lanes)]
        if at == WIDTH {
            let passed = crate::unchecked::wide_scan::pass(one.from(at), other.from(at), is_pair);
            count_steps(passed / WIDTH);
            at += passed;
            if at < len && one.is_at(at) && other.is_at(at) {
                return at;
            }
        }
    }
    while at < len && !(one.is_at(at) && (!is_pair || other.is_at(at))) {
        count_steps(1);
        at += 1;
    }
    at
}

#[cfg(vectors)]
#[inline(always)]
fn flags(sought: Sought, bytes: &[u8; WIDTH]) -> Vector {
    Vector::load(bytes).or(Vector::splat(sought.ignored_bit)).within(sought.byte, sought.byte)
}

/// The index of the first byte that is one of these two, or the length of `text` if there is none.
#[inline]
pub(crate) fn count_others(text: &[u8], [one, other]: [u8; 2]) -> usize {
    #[cfg_attr(not(vectors), allow(unused_mut))]
    let mut at = 0;
    #[cfg(vectors)]
    while let Some(bytes) = sixteen(text, at) {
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
        for len in 0..300 {
            for place in 0..=len {
                // Each byte also stands alone, and in a case that counts for only one of them.
                let mut text = b"<<xs\x1CS".repeat(60)[..len + 1].to_vec();
                if place < len {
                    text[place..place + 2].copy_from_slice(b"<S");
                }
                let one = Sought::new(&text[..len], b'<', true);
                assert_eq!(first_candidate(one, Sought::new(&text[1..], b's', true), true), place);
                assert_eq!(first_candidate(one, Sought::new(&text[1..], b's', false), true), len);
                text[place] = b'A';
                for alone in
                    [Sought::new(&text[..len], b'A', false), Sought::new(&text[..len], b'a', true)]
                {
                    assert_eq!(first_candidate(alone, alone, false), place);
                }
            }
        }
    }
}
