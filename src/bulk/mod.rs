//! Lexing all the input at once, into a buffer.

mod buffer;

pub use buffer::TokenBuffer;

use crate::source::Text;
use crate::{Lex, Lexer};

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Empties `buffer`, and fills it with all the remaining tokens and errors.
    ///
    /// They are those that [`next_token`](Self::next_token) would give, and callbacks run in the
    /// same order, but on long inputs this is faster.
    pub fn drain_into(&mut self, buffer: &mut TokenBuffer<T, T::Error>) {
        buffer.reset(self.source().raw().len());
        while let Some(item) = self.next_token() {
            buffer.push(item, self.span());
        }
    }
}
