//! The place in a cursor to which the lexer writes the next item.
//!
//! An item is written once, where it stays. Returning it and then moving it would load as wide
//! vectors what had just been stored as narrow fields, and each such load waits for those stores.

use super::{Spanned, Stage};
use crate::lexer::{Lex, Lexer, Sink};

/// A sink that fills an empty slot.
pub(super) struct Slot<'c, T, E>(&'c mut Option<Spanned<T, E>>);

impl<'c, T, E> Slot<'c, T, E> {
    /// Drops what the slot holds, so that the many places that fill it need no code for that.
    #[inline(always)]
    pub(super) fn emptied(slot: &'c mut Option<Spanned<T, E>>) -> Self {
        if core::mem::needs_drop::<Spanned<T, E>>() {
            *slot = None;
        }
        Self(slot)
    }

    #[inline(always)]
    fn fill(self, item: Option<Spanned<T, E>>) -> Stage {
        core::mem::forget(core::mem::replace(self.0, item));
        Stage::Peeked
    }
}

impl<'s, T: Lex<'s>> Sink<'s, T> for Slot<'_, T, T::Error> {
    type Output = Stage;

    #[inline(always)]
    fn token(self, lex: &mut Lexer<'s, T>, token: T) -> Stage {
        // Only a stream has an origin, and its callbacks may not lex.
        self.fill(Some((Ok(token), lex.scanner.start()..lex.scanner.end())))
    }

    #[inline(always)]
    fn error(self, lex: &mut Lexer<'s, T>, error: T::Error) -> Stage {
        self.fill(Some((Err(error), lex.scanner.start()..lex.scanner.end())))
    }

    #[inline(always)]
    fn skip(self, _: &mut Lexer<'s, T>) -> Stage {
        Stage::Seeking
    }

    #[inline(always)]
    fn stop(self) -> Stage {
        self.fill(None)
    }
}
