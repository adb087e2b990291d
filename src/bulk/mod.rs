//! Lexing all the input at once, into a buffer.
//!
//! `next_token` loses most of its time to mispredicted branches. Where the processor has the vectors
//! for it and it proves faster, blocks of the input go through `lanes` instead, which has none.

mod buffer;
mod direct;
mod items;
#[cfg(lanes)]
mod lanes;
mod tuning;

pub use buffer::TokenBuffer;
pub use tuning::Tuning;

use crate::lexer::{Lex, Lexer};
use crate::text::Text;

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Empties `buffer`, and fills it with all the remaining tokens and errors.
    ///
    /// They are those that [`next_token`](Self::next_token) would give, and callbacks run in the
    /// same order, but on long inputs this is faster.
    pub fn drain_into(&mut self, buffer: &mut TokenBuffer<T, T::Error>) {
        buffer.items.reset(self.scanner.origin(), self.source().raw().len());
        #[cfg(lanes)]
        buffer.lanes.drain(self, &mut buffer.items);
        direct::drain_until(self, usize::MAX, &mut buffer.items);
    }
}
