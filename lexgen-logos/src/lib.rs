//! lexgen, with the names and the behaviour of logos 0.16. Change one line of `Cargo.toml`:
//!
//! ```toml
//! logos = { package = "lexgen-logos", path = "../lexgen/lexgen-logos" }
//! ```
//!
//! ```
//! use logos::Logos;
//!
//! #[derive(Logos, Debug, PartialEq)]
//! #[logos(skip " +")]
//! enum Token<'s> {
//!     #[regex("[a-z]+")]
//!     Word(&'s str),
//!     #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
//!     Number(u8),
//! }
//!
//! let items: Vec<_> = Token::lexer("route 66 300").collect();
//! assert_eq!(items, [Ok(Token::Word("route")), Ok(Token::Number(66)), Err(())]);
//! ```
//!
//! lexgen's own options work inside `#[logos(…)]`, and [`Lexer::native`] gives access to lexgen's methods.
//! `lexgen::manual::migrating`, in the documentation of `lexgen-mdd`, lists the few things that differ.
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod derived;
mod generated;
mod lexer;
pub mod source;
#[allow(unsafe_code)]
mod unchecked;

use core::fmt::Debug;

use derived::Derived;
pub use lexer::{Lexer, SpannedIter};
pub use lexgen::{self, Filter, FilterResult, Skip, Span};
#[cfg(feature = "export_derive")]
pub use lexgen_macro::Logos;
pub use source::Source;

/// A token type that `#[derive(Logos)]` has made a lexer for input that lives for `'source`.
pub trait Logos<'source>: Sized + __private::Automaton {
    /// The type of [`Lexer::extras`]: the `extras` option, or `()`.
    type Extras;
    /// `str`, or `[u8]` with `utf8 = false`.
    type Source: Source + lexgen::Source + ?Sized + 'source;
    /// The `error` option, or `()`.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// Lexes from where the current token starts. To go on to the next, use [`Iterator::next`].
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>> {
        lexer.scanner.give_back();
        lexer.next()
    }

    /// A lexer at the start of `source`.
    #[inline]
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// A lexer at the start of `source`, with these extras.
    #[inline]
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }

    /// Lexes the next item. Only the blanket impl knows that `Self` is a lexgen token type, so
    /// `Iterator::next` has to go through this method.
    #[doc(hidden)]
    fn __next(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;
}

#[diagnostic::do_not_recommend]
impl<'source, T: Derived<'source>> Logos<'source> for T {
    type Extras = <T as lexgen::Lex<'source>>::Extras;
    type Source = <T as lexgen::Lex<'source>>::Source;
    type Error = <T as lexgen::Lex<'source>>::Error;

    #[inline(always)]
    fn __next(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>> {
        lexer.native().next_token()
    }
}

/// A callback that skips its match, as in `#[regex(" +", logos::skip)]`.
#[inline]
pub fn skip<'source, Token: Logos<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}

/// What generated code uses. Any release may change it.
#[doc(hidden)]
pub mod __private {
    pub use lexgen::__private::*;

    pub use crate::generated::{UnitReturn, call};
    pub use crate::{Logos, skip};
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/migrating.md")]
mod manual {}
