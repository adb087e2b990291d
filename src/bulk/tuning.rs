//! Settings that override a buffer's own choice of engine, for benchmarks and tests.

/// Which kernels `drain_into` uses, and when.
#[derive(Clone, Copy)]
pub struct Tuning {
    /// Uses AVX2 even if the processor has AVX-512, to measure what most processors would do.
    pub no_avx512: bool,
    /// Uses the lanes even where they are slower.
    pub always_lanes: bool,
}

impl Tuning {
    /// Overrides nothing.
    pub const DEFAULT: Self = Self { no_avx512: false, always_lanes: false };
}
