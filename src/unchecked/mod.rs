//! The operations that need `unsafe` code: slicing, vector instructions and the kernels of the lanes.
//!
//! Every function here is sound for any safe caller, whatever the lexer's tables hold. So each proof can be
//! checked within this module, which uses nothing else in the crate but `hint`.

#[cfg(feature = "alloc")]
pub(crate) mod buffer;
#[cfg(lanes)]
pub(crate) mod lanes;
mod sought;
#[cfg(vectors)]
pub(crate) mod vector;
#[cfg(lanes)]
pub(crate) mod wide_scan;

use core::ops::Range;

#[cfg(vectors)]
pub(crate) use sought::CASE_BIT;
pub(crate) use sought::Sought;

/// Whether a UTF-8 character can start with this byte, that is, whether it is no continuation byte.
#[inline(always)]
pub(crate) fn starts_char(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

/// The sixteen bytes from `at` on, if the input has them. Where the optimiser knows that `at` is in bounds,
/// this takes one comparison.
#[inline(always)]
pub(crate) fn sixteen(input: &[u8], at: usize) -> Option<&[u8; 16]> {
    if at <= input.len() && at + 16 <= input.len() {
        // SAFETY: the test above shows that the sixteen bytes lie in `input`. Its sum cannot overflow, since
        // `at` is at most the length of a slice. An array of bytes needs no alignment.
        Some(unsafe { &*input.as_ptr().add(at).cast() })
    } else {
        None
    }
}

/// Views a slice as arrays of `LEN` items, and leaves out any remainder. It stands in for `as_chunks`, which
/// needs Rust 1.88.
#[inline(always)]
pub const fn arrays<T, const LEN: usize>(slice: &[T]) -> &[[T; LEN]] {
    // SAFETY: the division rounds down, so the arrays lie within the slice. An array has the alignment of its
    // items, and the result borrows from `slice`.
    unsafe { core::slice::from_raw_parts(slice.as_ptr().cast(), slice.len() / LEN) }
}

/// Views an array of rows as one slice. It stands in for `as_flattened`, which is `const` only from Rust
/// 1.87.
pub const fn flattened<T, const LEN: usize, const ROWS: usize>(rows: &[[T; LEN]; ROWS]) -> &[T] {
    // SAFETY: arrays have no padding, so the rows are exactly `LEN * ROWS` items, one after another.
    unsafe { core::slice::from_raw_parts(rows.as_ptr().cast(), const { LEN * ROWS }) }
}

/// The mutable form of [`arrays`].
#[cfg(lanes)]
#[inline(always)]
fn arrays_mut<T, const LEN: usize>(slice: &mut [T]) -> &mut [[T; LEN]] {
    // SAFETY: the arrays lie within the slice and are aligned, as in `arrays`. The result takes over the
    // exclusive borrow of `slice`.
    unsafe { core::slice::from_raw_parts_mut(slice.as_mut_ptr().cast(), slice.len() / LEN) }
}

/// Reserves room, and only then calls `make`, so that the item can be built in place and not on the stack.
/// `Vec::extend` would do the same, but the optimiser does not always inline it.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn push_with<T>(list: &mut alloc::vec::Vec<T>, make: impl FnOnce() -> T) {
    let len = list.len();
    if len == list.capacity() {
        crate::hint::cold_path();
        list.reserve(1);
    }
    // SAFETY: the capacity now exceeds `len`, so the write is in bounds. The length grows only after the
    // write, so a panic in `make` leaves the list as it was.
    unsafe {
        list.as_mut_ptr().add(len).write(make());
        list.set_len(len + 1);
    }
}

/// `text.get(range)` with fewer branches. The price is that it returns `None` if the range reaches the end.
#[inline(always)]
pub(crate) fn inner_substring(text: &str, Range { start, end }: Range<usize>) -> Option<&str> {
    let bytes = text.as_bytes();
    if start <= end && end < bytes.len() && starts_char(bytes[start]) && starts_char(bytes[end]) {
        // SAFETY: the test above shows that the range is in order and in bounds, and that a character starts
        // at each of its ends. So its bytes are valid UTF-8.
        return Some(unsafe {
            // In an unoptimised build, `get_unchecked` would be several calls.
            let part = core::ptr::slice_from_raw_parts(bytes.as_ptr().add(start), end - start);
            &*(part as *const str)
        });
    }
    None
}

/// A barrier that emits no instructions, but stops the optimiser from merging the code on its two sides.
#[inline(always)]
pub(crate) fn fence_code() {
    // SAFETY: the assembly is empty. Unlike `black_box`, it does not force values out of their registers.
    #[cfg(any(sse2, neon))]
    unsafe {
        core::arch::asm!("", options(nomem, nostack, preserves_flags));
    }
    #[cfg(not(any(sse2, neon)))]
    core::hint::black_box(());
}

/// Returns `number`, but hides its value from the optimiser, which then cannot specialise the code after it.
#[inline(always)]
pub(crate) fn opaque(number: u32) -> u32 {
    #[allow(unused_mut, reason = "only some targets have the assembly")]
    let mut register = number as usize;
    // SAFETY: the assembly is only a comment. Unlike `black_box`, it leaves the number in its register.
    #[cfg(all(any(sse2, neon), not(unoptimised)))]
    unsafe {
        core::arch::asm!("/* {0} */", inout(reg) register, options(pure, nomem, nostack, preserves_flags));
    }
    register as u32
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_substring_is_what_get_gives_for_every_range_before_the_end() {
        let text = "aé€𝄞\u{7F}\u{80}\u{BF}z";
        for start in 0..text.len() + 2 {
            for end in 0..text.len() + 2 {
                let expected = if end < text.len() { text.get(start..end) } else { None };
                assert_eq!(super::inner_substring(text, start..end), expected);
            }
        }
    }
}
