//! What takes `unsafe` code: slices, vectors and the lanes' kernels. It uses nothing else in the crate.
//! Every function here is sound for any safe caller, whatever its tables hold.

#[cfg(feature = "alloc")]
pub(crate) mod buffer;
#[cfg(lanes)]
pub(crate) mod lanes;
#[cfg(vectors)]
pub(crate) mod vector;

use core::ops::Range;

/// Whether a character of UTF-8 starts with this byte.
#[inline(always)]
pub(crate) fn starts_char(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

/// The sixteen bytes from `at` on. It takes one comparison where `at` is known to be in bounds.
#[inline(always)]
pub(crate) fn sixteen(input: &[u8], at: usize) -> Option<&[u8; 16]> {
    if at <= input.len() && at + 16 <= input.len() {
        // SAFETY: `at + 16 <= input.len()`, and an array of bytes needs no alignment.
        Some(unsafe { &*input.as_ptr().add(at).cast() })
    } else {
        None
    }
}

/// The whole arrays that a slice starts with, as `as_chunks` gives them from Rust 1.88 on.
#[inline(always)]
pub const fn arrays<T, const LEN: usize>(slice: &[T]) -> &[[T; LEN]] {
    // SAFETY: these arrays lie within the slice, and are aligned as their items are.
    unsafe { core::slice::from_raw_parts(slice.as_ptr().cast(), slice.len() / LEN) }
}

/// The rows one after another, as `as_flattened` gives them in a constant from Rust 1.87 on.
pub const fn flattened<T, const LEN: usize, const ROWS: usize>(rows: &[[T; LEN]; ROWS]) -> &[T] {
    // SAFETY: arrays have no padding, so the rows hold exactly this many items.
    unsafe { core::slice::from_raw_parts(rows.as_ptr().cast(), const { LEN * ROWS }) }
}

#[cfg(lanes)]
#[inline(always)]
fn arrays_mut<T, const LEN: usize>(slice: &mut [T]) -> &mut [[T; LEN]] {
    // SAFETY: as in `arrays`.
    unsafe { core::slice::from_raw_parts_mut(slice.as_mut_ptr().cast(), slice.len() / LEN) }
}

/// Pushes an item that is made once there is room. `Vec::extend` would do so, but may stay a call.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn push_with<T>(list: &mut alloc::vec::Vec<T>, make: impl FnOnce() -> T) {
    let len = list.len();
    if len == list.capacity() {
        crate::hint::cold_path();
        list.reserve(1);
    }
    // SAFETY: there is room for one more, which is written before it is counted.
    unsafe {
        list.as_mut_ptr().add(len).write(make());
        list.set_len(len + 1);
    }
}

/// `text.get(range)` with fewer branches, but `None` if the range touches the end.
#[inline(always)]
pub(crate) fn inner_substring(text: &str, Range { start, end }: Range<usize>) -> Option<&str> {
    let bytes = text.as_bytes();
    if start <= end && end < bytes.len() && starts_char(bytes[start]) && starts_char(bytes[end]) {
        // SAFETY: the range is in order and in bounds, and a character starts at each of its ends.
        return Some(unsafe {
            // Unoptimised, `get_unchecked` would be several calls.
            let part = core::ptr::slice_from_raw_parts(bytes.as_ptr().add(start), end - start);
            &*(part as *const str)
        });
    }
    None
}

/// Emits nothing, but the optimiser must keep a place for it, and so cannot merge the code around it.
#[inline(always)]
pub(crate) fn fence_code() {
    // SAFETY: it has no instructions. Unlike `black_box`, it also leaves memory in registers.
    #[cfg(any(sse2, neon))]
    unsafe {
        core::arch::asm!("", options(nomem, nostack, preserves_flags));
    }
    #[cfg(not(any(sse2, neon)))]
    core::hint::black_box(());
}

/// Returns the number, but the optimiser no longer knows where it came from.
#[inline(always)]
pub(crate) fn opaque(number: u32) -> u32 {
    #[allow(unused_mut, reason = "only some targets have the assembly")]
    let mut register = number as usize;
    // SAFETY: it has no instructions. Unlike `black_box`, it leaves the number in its register.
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
