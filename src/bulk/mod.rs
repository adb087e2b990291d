//! Lexes all the remaining input at once, into a [`TokenBuffer`].
//!
//! There are two engines, which give the same tokens. `direct` takes one match at a time, as `next_token`
//! does, and loses most of its time to mispredicted branches. `lanes` finds matches without branching on the
//! text. It takes blocks of the input where the processor has the vector instructions for it, and where it
//! proves to be faster.

mod buffer;
mod direct;
mod items;
#[cfg(lanes)]
mod lanes;

pub use buffer::{TokenBuffer, buffer_forcing_lanes};

use crate::lexer::{Lex, Lexer};
use crate::text::Text;

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Empties `buffer`, and fills it with all the remaining tokens and errors.
    ///
    /// The result is the same as calling [`next_token`](Self::next_token) until the end, and callbacks run in
    /// the same order. On long inputs this is faster. [`TokenBuffer`] has an example.
    pub fn drain_into(&mut self, buffer: &mut TokenBuffer<T, T::Error>) {
        buffer.items.reset(self.scanner.origin(), self.source().raw().len());
        #[cfg(lanes)]
        buffer.lanes.drain(self, &mut buffer.items);
        direct::drain_until(self, usize::MAX, &mut buffer.items);
    }
}
