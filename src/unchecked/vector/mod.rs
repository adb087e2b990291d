//! A small interface to 16-byte vectors, and the one implementation of it that this target has.
//!
//! `build.rs` picks the implementation. Its instructions are enabled for the whole build, so they need no
//! check at run time, and inline into any caller.

#[cfg_attr(neon, path = "neon.rs")]
#[cfg_attr(simd128, path = "simd128.rs")]
#[cfg_attr(sse2, path = "sse2.rs")]
mod target;

pub(crate) use target::Vector;

/// The number of bytes in a vector.
pub(crate) const WIDTH: usize = 16;

/// A vector of sixteen bytes. A comparison gives sixteen *flags*: bytes that are all ones or all zeros.
pub(crate) trait Chunk: Copy {
    fn load(bytes: &[u8; WIDTH]) -> Self;

    #[inline(always)]
    fn splat(byte: u8) -> Self {
        Self::load(&[byte; WIDTH])
    }

    fn or(self, other: Self) -> Self;

    fn and(self, other: Self) -> Self;

    /// Sets the flag of each byte that lies in `low..=high`.
    fn within(self, low: u8, high: u8) -> Self;

    /// Ignores the first `skip` flags, and returns the index among the rest of the first that equals
    /// `wanted`.
    fn find(self, wanted: bool, skip: usize) -> Option<usize>;
}
