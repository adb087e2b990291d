//! All the `unsafe` code there is. Every function here is sound for any safe caller, whatever its
//! tables hold.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "portable")))]
pub(crate) mod sse2;
#[cfg(feature = "alloc")]
pub(crate) mod window;
