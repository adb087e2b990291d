//! The input: its two kinds, places in it, and the part of a long one that is at hand.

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
