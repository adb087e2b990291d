//! Passes over a long text in which a closer cannot start, with AVX2 if the processor has it.

use core::arch::x86_64::*;
use std::arch::is_x86_feature_detected;

use super::Sought;

const WIDTH: usize = 32;
/// One branch serves this many bytes.
const BLOCK_LEN: usize = 4 * WIDTH;

/// Returns an index before which the two bytes never stand together in their texts. It is the first at which they
/// do, unless that lies near the end. Unless `is_pair`, the two are one and the same.
#[inline(always)]
pub(crate) fn pass(one: Sought, other: Sought, is_pair: bool) -> usize {
    if !is_x86_feature_detected!("avx2") {
        return 0;
    }
    // SAFETY: the processor has AVX2.
    unsafe {
        if is_pair || one.ignored_bit != 0 {
            scan::<true>(one, other)
        } else {
            scan::<false>(one, other)
        }
    }
}

/// Unless `IS_GENERAL`, this seeks only the first byte, and ignores no bit.
///
/// # Safety
///
/// The processor must have AVX2.
#[target_feature(enable = "avx2")]
unsafe fn scan<const IS_GENERAL: bool>(one: Sought, other: Sought) -> usize {
    let len = one.text.len().min(other.text.len());
    // SAFETY: the caller has made sure of AVX2. Each use of `flags` reads `WIDTH` bytes of each text at an offset
    // that the loop's condition keeps `WIDTH` or more before `len`. The loads need no alignment.
    unsafe {
        let of_one = |sought: Sought, at: usize| {
            let bytes = _mm256_loadu_si256(sought.text.as_ptr().add(at).cast());
            let ignored = _mm256_set1_epi8(if IS_GENERAL { sought.ignored_bit as i8 } else { 0 });
            _mm256_cmpeq_epi8(_mm256_or_si256(bytes, ignored), _mm256_set1_epi8(sought.byte as i8))
        };
        let flags = |at: usize| match IS_GENERAL {
            true => _mm256_and_si256(of_one(one, at), of_one(other, at)),
            false => of_one(one, at),
        };
        let bits = |low, high| {
            u64::from(_mm256_movemask_epi8(low) as u32)
                | u64::from(_mm256_movemask_epi8(high) as u32) << WIDTH
        };
        let Some(last) = len.checked_sub(BLOCK_LEN) else { return 0 };
        let mut at = 0;
        // From the second block on, the loads of the first text do not straddle cache lines.
        let mut next = BLOCK_LEN - one.text.as_ptr().addr() % WIDTH;
        while at <= last {
            let [a, b, c, d] =
                [flags(at), flags(at + WIDTH), flags(at + 2 * WIDTH), flags(at + 3 * WIDTH)];
            if _mm256_movemask_epi8(_mm256_or_si256(_mm256_or_si256(a, b), _mm256_or_si256(c, d)))
                != 0
            {
                let all = u128::from(bits(a, b)) | u128::from(bits(c, d)) << (2 * WIDTH);
                return at + all.trailing_zeros() as usize;
            }
            at = next;
            next += BLOCK_LEN;
        }
        at
    }
}
