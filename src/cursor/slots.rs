//! The two places in which a cursor holds its next item and its last.
//!
//! An item is written once, where it stays. Returning it and then moving it would load as wide
//! vectors what had just been stored as narrow fields, and each such load waits for those stores.

use super::{Spanned, Stage};
use crate::lexer::{Lex, Lexer, Sink};

/// Two slots that take turns, so that taking an item moves nothing.
#[derive(Clone)]
pub(super) struct Slots<T, E> {
    is_second_next: bool,
    items: [Option<Spanned<T, E>>; 2],
}

/// A sink that fills the next slot, which holds nothing that must be dropped.
pub(super) struct NextSlot<'c, T, E>(&'c mut Slots<T, E>);

impl<T, E> Slots<T, E> {
    pub(super) const EMPTY: Self = Self { is_second_next: false, items: [None, None] };

    /// What is in the slot of the next item. Until that is lexed, it may be an old one.
    #[inline(always)]
    pub(super) fn next(&self) -> Option<&Spanned<T, E>> {
        self.items[self.is_second_next as usize].as_ref()
    }

    #[inline(always)]
    pub(super) fn next_mut(&mut self) -> &mut Option<Spanned<T, E>> {
        &mut self.items[self.is_second_next as usize]
    }

    #[inline(always)]
    pub(super) fn last(&self) -> Option<&Spanned<T, E>> {
        self.items[!self.is_second_next as usize].as_ref()
    }

    /// Makes the next item the last.
    #[inline(always)]
    pub(super) fn swap(&mut self) {
        self.is_second_next = !self.is_second_next;
    }

    /// Drops the old item here, so that the many places that fill the slot need no code for that.
    #[inline(always)]
    pub(super) fn sink(&mut self) -> NextSlot<'_, T, E> {
        if core::mem::needs_drop::<Spanned<T, E>>() {
            *self.next_mut() = None;
        }
        NextSlot(self)
    }
}

impl<T, E> NextSlot<'_, T, E> {
    #[inline(always)]
    fn fill(self, item: Option<Spanned<T, E>>) -> Stage {
        core::mem::forget(core::mem::replace(self.0.next_mut(), item));
        Stage::Peeked
    }
}

impl<'s, T: Lex<'s>> Sink<'s, T> for NextSlot<'_, T, T::Error> {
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
