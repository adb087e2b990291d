//! All the `unsafe` code there is. Every function here is sound for any safe caller, whatever its
//! tables hold.

#[cfg(feature = "alloc")]
pub(crate) mod buffer;
#[cfg(lanes)]
pub(crate) mod lanes;
#[cfg(sse2)]
pub(crate) mod sse2;
#[cfg(feature = "alloc")]
pub(crate) mod window;

use core::ops::Range;

use crate::source::Text;

/// The sixteen bytes from `at` on, for one comparison. `get` takes two.
#[inline(always)]
pub(crate) fn sixteen(input: &[u8], at: usize) -> Option<&[u8; 16]> {
    if at < input.len().saturating_sub(15) {
        // SAFETY: `at + 16 <= input.len()`, and an array of bytes needs no alignment.
        Some(unsafe { &*input.as_ptr().add(at).cast() })
    } else {
        None
    }
}

/// `text.get(range)`, or `""`, with fewer branches where the range does not touch the end.
#[inline(always)]
pub(crate) fn substring(text: &str, range: Range<usize>) -> &str {
    let starts_char = |at: usize| str::starts_unit(text.as_bytes()[at]);
    let Range { start, end } = range;
    if start <= end && end < text.len() && starts_char(start) && starts_char(end) {
        // SAFETY: the range is in order and in bounds, and a character starts at each of its ends.
        return unsafe { text.get_unchecked(range) };
    }
    core::hint::cold_path();
    text.get(range).unwrap_or_default()
}

/// Emits nothing, but the optimiser must keep a place for it, and so cannot merge the code around it.
#[inline(always)]
pub(crate) fn fence_code() {
    // SAFETY: it has no instructions. Unlike `black_box`, it also leaves memory in registers.
    #[cfg(sse2)]
    unsafe {
        core::arch::asm!("", options(nomem, nostack, preserves_flags));
    }
    #[cfg(not(sse2))]
    core::hint::black_box(());
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_substring_is_what_get_gives_for_every_range() {
        let text = "aé€𝄞\u{7F}\u{80}\u{BF}z";
        for start in 0..text.len() + 2 {
            for end in 0..text.len() + 2 {
                assert_eq!(super::substring(text, start..end), text.get(start..end).unwrap_or(""));
            }
        }
    }
}
