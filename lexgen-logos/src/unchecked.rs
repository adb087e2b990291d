//! Casts between this crate's lexer and lexgen's, which are two views of the same data.
//!
//! Callbacks written for logos use `lex.extras` as a field, so this crate's lexer must have that field itself
//! and cannot wrap lexgen's. Instead both structs are `repr(C)`, with the same scanner followed by the same
//! extras.

use core::mem::offset_of;

use crate::derived::Derived;
use crate::{Lexer, Logos};

/// Fails the build if the layouts of the two lexers have drifted apart.
const fn assert_same_layout<'s, T: Derived<'s>>() {
    assert!(size_of::<Lexer<'s, T>>() == size_of::<lexgen::Lexer<'s, T>>());
    assert!(offset_of!(Lexer<'s, T>, extras) == offset_of!(lexgen::Lexer<'s, T>, extras));
}

impl<'source, Token: Derived<'source>> Lexer<'source, Token> {
    /// This lexer with lexgen's methods: positions, modes, `drain_into` and the rest.
    #[inline(always)]
    pub fn native(&mut self) -> &mut lexgen::Lexer<'source, Token> {
        const { assert_same_layout::<Token>() };
        // SAFETY: both structs are `repr(C)` with the same field types in the same order, so they have the
        // same layout. Neither has an invariant beyond those of its fields.
        unsafe { &mut *(&raw mut *self).cast() }
    }
}

/// lexgen's lexer, seen as this crate's.
#[inline(always)]
pub(crate) fn from_native<'l, 's, T: Derived<'s>>(
    lexer: &'l mut lexgen::Lexer<'s, T>,
) -> &'l mut Lexer<'s, T> {
    const { assert_same_layout::<T>() };
    // SAFETY: the argument in `Lexer::native` holds in both directions.
    unsafe { &mut *(&raw mut *lexer).cast() }
}

// SAFETY: only the scanner's `Cell`s keep this lexer from being `Sync` automatically, and nothing that can be
// called through a shared reference to it writes to them. lexgen's methods that do write to them are reached
// only through `native`, which takes `&mut self`.
unsafe impl<'s, T: Logos<'s, Source: Sync, Extras: Sync>> Sync for Lexer<'s, T> {}
