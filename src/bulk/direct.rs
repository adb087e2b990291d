//! Fills a buffer one match at a time, as `next_token` finds them.

use core::ops::ControlFlow::{self, Break, Continue};

use super::items::Items;
use crate::lexer::{Consumer, Lex, Lexer, Scan, Sink};

/// Takes matches until one ends at `offset` or later, or there are no more.
#[inline(never)]
pub(super) fn drain_until<'s, T: Lex<'s>>(
    lex: &mut Lexer<'s, T>,
    offset: usize,
    items: &mut Items<T, T::Error>,
) {
    lex.drive(Drain { offset, items });
}

struct Drain<'i, T, E> {
    offset: usize,
    items: &'i mut Items<T, E>,
}

impl<'s, T: Lex<'s>> Consumer<'s, T> for Drain<'_, T, T::Error> {
    type Break = ();

    #[inline(always)]
    fn goes_on_at(&self, offset: usize) -> ControlFlow<()> {
        if offset < self.offset { Continue(()) } else { Break(()) }
    }

    #[inline(always)]
    fn conclude(&mut self, lex: &mut Lexer<'s, T>, scan: Scan) -> ControlFlow<(), Option<T>> {
        if lex.conclude(scan, &mut *self.items) { Continue(None) } else { Break(()) }
    }

    #[inline(always)]
    fn take(&mut self, token: T, start: usize, end: usize) -> ControlFlow<()> {
        self.items.push_token(|| token, start..end);
        Continue(())
    }
}

impl<'s, T: Lex<'s>> Sink<'s, T> for &mut Items<T, T::Error> {
    /// Whether there may be more.
    type Output = bool;

    #[inline(always)]
    fn token(self, lex: &mut Lexer<'s, T>, token: T) -> bool {
        self.push_token(|| token, lex.scanner.start()..lex.scanner.end());
        true
    }

    #[inline(always)]
    fn error(self, lex: &mut Lexer<'s, T>, error: T::Error) -> bool {
        self.push_error(error, lex.scanner.start()..lex.scanner.end());
        true
    }

    #[inline(always)]
    fn skip(self, _: &mut Lexer<'s, T>) -> bool {
        true
    }

    #[inline(always)]
    fn stop(self) -> bool {
        false
    }
}
