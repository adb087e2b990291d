//! Lexing all the input at once, into a buffer.
//!
//! `next_token` loses most of its time to mispredicted branches. Where the processor has the vectors
//! for it and it proves faster, blocks of the input go through `lanes` instead, which has none.

mod buffer;
mod direct;
#[cfg(lanes)]
mod lanes;

pub use buffer::TokenBuffer;

use crate::source::Text;
use crate::{Lex, Lexer};

/// Overrides what a buffer would choose by itself, for benchmarks and tests.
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

    /// An empty buffer that is tuned so.
    pub fn buffer<T, E>(self) -> TokenBuffer<T, E> {
        TokenBuffer {
            #[cfg(lanes)]
            lanes: lanes::Lanes::new(self),
            ..TokenBuffer::new()
        }
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Empties `buffer`, and fills it with all the remaining tokens and errors.
    ///
    /// They are those that [`next_token`](Self::next_token) would give, and callbacks run in the
    /// same order, but on long inputs this is faster.
    pub fn drain_into(&mut self, buffer: &mut TokenBuffer<T, T::Error>) {
        buffer.items.reset(self.scanner.origin, self.source().raw().len());
        #[cfg(lanes)]
        buffer.lanes.drain(self, &mut buffer.items);
        direct::drain_until(self, usize::MAX, &mut buffer.items);
    }
}
