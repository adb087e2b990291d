//! The input text.
//!
//! `source` abstracts over `str` and `[u8]`, and `lossy` splits bytes that are only mostly UTF-8 into units.
//! `position` turns byte offsets into lines and columns. `window` holds the part of a stream that is in
//! memory.

pub(crate) mod lossy;
mod position;
mod source;
#[cfg(feature = "alloc")]
mod window;

pub(crate) use position::CHUNK_LEN;
pub use position::{Landmark, Position};
pub(crate) use source::BYTE_ORDER_MARK;
pub use source::{Source, Text};
#[cfg(feature = "alloc")]
pub use window::Window;

/// A range of byte offsets into the input.
pub type Span = core::ops::Range<usize>;
