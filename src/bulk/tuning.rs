//! Overrides what a buffer would choose by itself, for benchmarks and tests.

/// Which kernels `drain_into` uses, and when.
#[derive(Clone, Copy)]
pub struct Tuning {
    /// Uses AVX2, as most processors must.
    pub no_avx512: bool,
    /// Uses the lanes even where they are slower.
    pub always_lanes: bool,
}

impl Tuning {
    /// Overrides nothing.
    pub const DEFAULT: Self = Self { no_avx512: false, always_lanes: false };
}
