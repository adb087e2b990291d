//! The two slots in which a cursor holds its next item and its last item.
//!
//! The lexer writes each item straight into a slot, and the item is never moved afterwards. Taking it only
//! swaps the roles of the slots. That is for speed: moving an item would read with wide vector loads what had
//! just been stored as narrow fields, and such a load stalls until those stores have finished.

use super::{Spanned, Stage};
use crate::lexer::{Lex, Lexer, Sink};

/// Two slots that take turns at holding the next item.
#[derive(Clone)]
pub(super) struct Slots<T, E> {
    is_second_next: bool,
    items: [Option<Spanned<T, E>>; 2],
}

/// A [`Sink`] that writes a step's item into the next slot. That slot holds nothing that needs to be dropped.
pub(super) struct NextSlot<'c, T, E>(&'c mut Slots<T, E>);

impl<T, E> Slots<T, E> {
    pub(super) const EMPTY: Self = Self { is_second_next: false, items: [None, None] };

    /// The contents of the next slot. Until the next item has been lexed, this may be a stale item.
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

    /// A sink for the next slot. The stale item is dropped here, once, so that the many places that fill the
    /// slot need no code to drop it.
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
        // An assignment would include code to drop the old value, which `sink` has already dealt with.
        core::mem::forget(core::mem::replace(self.0.next_mut(), item));
        Stage::Peeked
    }
}

impl<'s, T: Lex<'s>> Sink<'s, T> for NextSlot<'_, T, T::Error> {
    type Output = Stage;

    #[inline(always)]
    fn token(self, lex: &mut Lexer<'s, T>, token: T) -> Stage {
        // Offsets in the source are also offsets in the whole input. Only a stream's source starts elsewhere,
        // and a stream's callbacks may not lex.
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
