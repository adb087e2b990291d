//! Lexing all the input at once, into a buffer.
//!
//! `next_token` loses most of its time to mispredicted branches. Where tokens are short and the
//! processor has the vectors for it, blocks of the input go through `lanes` instead, which has none.

mod buffer;
#[cfg(lanes)]
mod lanes;

pub use buffer::TokenBuffer;

use crate::source::Text;
use crate::{Lex, Lexer};

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Empties `buffer`, and fills it with all the remaining tokens and errors.
    ///
    /// They are those that [`next_token`](Self::next_token) would give, and callbacks run in the
    /// same order, but on long inputs this is faster.
    pub fn drain_into(&mut self, buffer: &mut TokenBuffer<T, T::Error>) {
        buffer.items.reset(self.origin + self.source().raw().len());
        #[cfg(lanes)]
        buffer.lanes.drain(self, &mut buffer.items);
        self.drain_until(usize::MAX, &mut buffer.items);
    }

    /// Takes items one by one until one ends at `offset` or later, or there are no more.
    #[inline(never)]
    fn drain_until(&mut self, offset: usize, items: &mut buffer::Items<T, T::Error>) {
        while self.end < offset
            && let Some(item) = T::next_token(self)
        {
            items.push(item, self.span());
        }
    }
}
