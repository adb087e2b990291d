//! All the `unsafe` code there is. Every function here is sound for any safe caller, whatever its
//! tables hold.

#[cfg(lanes)]
pub(crate) mod lanes;
#[cfg(sse2)]
pub(crate) mod sse2;
#[cfg(feature = "alloc")]
pub(crate) mod window;
