//! The traits that the macros implement.

use crate::lexer::Sink;
use crate::modes::Modes;
use crate::scan::{FailedStates, Found, Machine, Rule, Scan};
use crate::{Error, Lexer, Source};

/// A token type, which the macros have made a lexer for input that lives for `'s`.
///
/// Use it as a bound in code that takes any lexer. Only the macros can implement it.
pub trait Lex<'s>: Automaton + Sized {
    /// `str`, or `[u8]` with `utf8 = false`.
    type Source: Source + ?Sized;
    /// The type of [`Lexer::extras`]: the `extras` option, or `()`.
    type Extras;
    /// The `error` option, or [`Error`].
    type Error;
    /// The enum of its modes, named after the token type as in `TokenMode`, or `()`.
    type Mode: Copy;

    /// A lexer at the start of `source`.
    #[inline]
    fn lexer(source: &'s Self::Source) -> Lexer<'s, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// A lexer at the start of `source`, with these extras.
    #[inline]
    fn lexer_with_extras(source: &'s Self::Source, extras: Self::Extras) -> Lexer<'s, Self> {
        Lexer::with_extras(source, extras)
    }

    /// Whether any code of the user's is handed the lexer.
    #[doc(hidden)]
    const HAS_CALLBACKS: bool;

    /// The token of a rule up to `Machine::last_plain`.
    #[doc(hidden)]
    fn plain_token(rule: Rule) -> Self;

    /// Runs a rule above `Machine::last_skip` on the current match.
    #[doc(hidden)]
    fn act<S: Sink<'s, Self>>(lex: &mut Lexer<'s, Self>, rule: Rule, sink: S) -> S::Output;

    #[doc(hidden)]
    fn convert_error(lex: &mut Lexer<'s, Self>, error: Error) -> Self::Error;

    /// The item for an error: itself, or the `#[fallback]` token.
    #[doc(hidden)]
    fn recover(lex: &Lexer<'s, Self>, error: Self::Error) -> Result<Self, Self::Error>;

    #[doc(hidden)]
    fn eof() -> Option<Self> {
        None
    }
}

/// What `next_token` returns.
pub type Next<T, E> = Option<Result<T, E>>;

/// The part of a lexer that has no user code in it.
pub trait Automaton {
    /// The mode stack, which is empty in a lexer without modes.
    type Modes: Modes;
    /// The linear-time guard, which is empty in a lexer that cannot back up far.
    type Guard: FailedStates;
    /// The MDD.
    const MACHINE: Machine;
    /// Whether it comes from `#[derive(Logos)]`. A token is then wherever its callback left the lexer.
    const FOLLOWS_LOGOS: bool = false;
    /// For each class, a bit for each byte from 0xC0 on that starts one of its characters. If it is
    /// given, an error takes in a character whose first byte the automaton could have read, as in logos.
    const LEAD_BYTES: &'static [u64] = &[];

    /// Finds the next match from `start` on, as far as that needs no table.
    /// `is_whole` says that the input ends where `input` does.
    fn shortcut(input: &[u8], start: usize, mode: usize, is_whole: bool) -> Scan;

    /// The same, for the modes that are too many to inline.
    fn shared_shortcut(_input: &[u8], start: usize, _mode: usize, _is_whole: bool) -> Scan {
        Scan(Found::Nothing, start, start)
    }
}
