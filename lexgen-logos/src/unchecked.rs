//! The two views of one lexer.
//!
//! Callbacks use `lex.extras` as a field beside the methods, so this crate's lexer cannot wrap
//! lexgen's. Instead both are `repr(C)`, with the same `Scanner` and then the same extras.

use crate::generated::Derived;
use crate::{Lexer, Logos};

#[inline(always)]
pub(crate) fn as_native<'l, 's, T: Derived<'s>>(
    lexer: &'l mut Lexer<'s, T>,
) -> &'l mut lexgen::Lexer<'s, T> {
    const { assert!(size_of::<Lexer<'s, T>>() == size_of::<lexgen::Lexer<'s, T>>()) };
    // SAFETY: the two have one layout, and neither has an invariant beyond its fields'.
    unsafe { &mut *(&raw mut *lexer).cast() }
}

#[inline(always)]
pub(crate) fn from_native<'l, 's, T: Derived<'s>>(
    lexer: &'l mut lexgen::Lexer<'s, T>,
) -> &'l mut Lexer<'s, T> {
    // SAFETY: as above.
    unsafe { &mut *(&raw mut *lexer).cast() }
}

// SAFETY: only the scanner's cells keep it from being `Sync`, and no method that a shared reference
// reaches changes them.
unsafe impl<'s, T: Logos<'s, Source: Sync, Extras: Sync>> Sync for Lexer<'s, T> {}
