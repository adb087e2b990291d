//! What every kind of vector can do, and the one kind that this target has.

#[cfg_attr(neon, path = "neon.rs")]
#[cfg_attr(simd128, path = "simd128.rs")]
#[cfg_attr(sse2, path = "sse2.rs")]
mod target;

pub(crate) use target::Vector;

pub(crate) const WIDTH: usize = 16;

/// Sixteen bytes, or sixteen flags.
pub(crate) trait Chunk: Copy {
    fn load(bytes: &[u8; WIDTH]) -> Self;

    #[inline(always)]
    fn splat(byte: u8) -> Self {
        Self::load(&[byte; WIDTH])
    }

    fn or(self, other: Self) -> Self;

    /// Flags the bytes in an inclusive range.
    fn within(self, low: u8, high: u8) -> Self;

    /// How far after `skip` the first flag is that equals `wanted`.
    fn find(self, wanted: bool, skip: usize) -> Option<usize>;
}
