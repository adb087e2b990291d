//! The bound that links lexgen's token trait to logos'.
//!
//! `#[derive(Logos)]` implements only `lexgen::Lex`. A blanket impl then gives `Logos` to every [`Derived`] type.

use core::fmt::Debug;

use lexgen::Lex;

use crate::source::Source;

/// A lexgen token type whose source and error types meet logos' bounds.
pub trait Derived<'s>:
    Lex<'s, Source: Source, Error: Default + Clone + PartialEq + Debug + 's>
{
}

impl<'s, T: Lex<'s, Source: Source, Error: Default + Clone + PartialEq + Debug + 's>> Derived<'s>
    for T
{
}
