//! The direct engine, which fills a buffer one match at a time, as `next_token` finds them.
//!
//! It handles whatever the lanes do not: short inputs, lexers that they cannot run, and their wrong guesses.

use core::ops::ControlFlow;

use super::items::Items;
use crate::lexer::{Concluded, Consumer, Lex, Lexer, Scan, Sink, fieldless};
use crate::scan::Rule;

/// Lexes into `items` until a match ends at `offset` or later, or the input ends.
#[inline(never)]
pub(super) fn drain_until<'s, T: Lex<'s>>(
    lex: &mut Lexer<'s, T>,
    offset: usize,
    items: &mut Items<T, T::Error>,
) {
    // `items` consumes every token and error, so the closure is never called and the result is empty.
    _ = lex.drive(Some(offset), items, |_, _, _| ControlFlow::Break(()));
}

impl<'s, T: Lex<'s>> Consumer<'s, T> for &mut Items<T, T::Error> {
    #[inline(always)]
    fn conclude(&mut self, lex: &mut Lexer<'s, T>, scan: Scan) -> Concluded<T, T::Error> {
        if lex.conclude(scan, &mut **self) { Concluded::GoOn } else { Concluded::Stop }
    }

    #[inline(always)]
    fn plain(&mut self, rule: Rule, start: usize, end: usize) -> Option<T> {
        self.push_token(|| fieldless(rule), start..end);
        None
    }
}

impl<'s, T: Lex<'s>> Sink<'s, T> for &mut Items<T, T::Error> {
    /// Whether lexing should go on.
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
