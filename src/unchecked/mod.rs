//! All the `unsafe` code there is. Every function here is sound for any safe caller, whatever its
//! tables hold.

#[cfg(lanes)]
pub(crate) mod lanes;
#[cfg(sse2)]
pub(crate) mod sse2;
#[cfg(feature = "alloc")]
pub(crate) mod window;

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
