//! The half of an expansion that holds none of the user's code: the tables and the shortcuts.
//!
//! The macro implements two traits for a token type. [`Automaton`] finds a match and names its rule by a
//! number. `Lex` then turns that number into a token, and runs the user's callbacks.
//!
//! Both are supertraits of public traits, so their items are in scope wherever a user writes such a bound.
//! Each name starts with `__`, or it would make the same name in a trait of the user's ambiguous.

use core::any::TypeId;
use core::marker::PhantomData;

use super::history::{History, LayoutEffect, Trace};
use super::modes::{ModeChange, Modes};
use super::supply::{Reach, Supply};
use crate::scan::{GuardBits, Machine, Rule, SecondPass, Tables};

/// The part of a lexer that has no user code in it.
pub trait Automaton {
    /// The mode stack, which is empty in a lexer without modes.
    type __Modes: Modes;
    /// What it remembers of earlier tokens, which is nothing in most lexers.
    type __History: History;
    /// What the linear-time guard keeps states in. It is empty in a lexer that cannot back up far.
    type __GuardBits: GuardBits;
    /// The MDD.
    const __MACHINE: Machine;
    /// For each rule that has groups or `until`, the tables for those.
    const __SECOND_PASSES: &'static [SecondPass] = &[];
    /// Whether a token is wherever its callback has left the lexer, as in logos. If not, the lexer makes
    /// sure that it has advanced.
    const __TRUSTS_CALLBACKS: bool = false;

    /// Tells this token type from every other. A type that borrows has no `TypeId` of its own.
    fn __token_type() -> TypeId;

    /// Skips spaces from `start` on, and looks for the next match with generated code. What that code
    /// cannot settle is left to the table walk. `mode` is the index of one of the machine's starts.
    fn __shortcut(input: &[u8], start: usize, mode: usize, settings: &Settings) -> Scan;

    /// Does the work of `__shortcut` for the starts whose code is not inlined there, to keep the program small.
    fn __shared_shortcut(_: &[u8], start: usize, _: usize, _: &Settings) -> Scan {
        Scan(Found::Nothing, start, start)
    }

    /// See [`Tables::leaves_line_blank`].
    fn __leaves_line_blank(_: Rule) -> bool {
        false
    }

    /// What the token of a rule up to `Machine::last_fieldless` leaves in the history.
    fn __trace_of_rule(_: Rule) -> Trace {
        Trace(0, LayoutEffect::Other)
    }

    /// The change of mode of a rule that is [`Found::ChangesMode`].
    fn __mode_change(_: Rule) -> ModeChangeOf<Self> {
        ModeChange::Pop
    }
}

/// A change to the modes of the lexer `A`.
pub type ModeChangeOf<A> = ModeChange<<<A as Automaton>::__Modes as Modes>::Mode>;

/// How a lexer was set up. Shortcuts take it by reference, so that only their rare paths load it.
#[derive(Clone, Copy)]
pub struct Settings {
    pub(super) supply: Supply,
    pub(super) keeps_trivia: bool,
}

impl Settings {
    /// Whether a match may end where the source does.
    #[inline(always)]
    pub fn is_whole(&self) -> bool {
        self.supply.is_final(Reach::AtEnd)
    }

    /// Whether the lexer yields trivia.
    #[inline(always)]
    pub fn keeps_trivia(&self) -> bool {
        self.keeps_trivia
    }
}

/// The tables of a compiled lexer. It takes no room, and they fold into the code that reads them.
pub struct Compiled<A>(pub(crate) PhantomData<fn() -> A>);

impl<A> Copy for Compiled<A> {}

impl<A> Clone for Compiled<A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A: Automaton> Tables for Compiled<A> {
    type GuardBits = A::__GuardBits;

    #[inline(always)]
    fn machine(self) -> &'static Machine {
        &A::__MACHINE
    }

    #[inline(always)]
    fn leaves_line_blank(self, rule: Rule) -> bool {
        A::__leaves_line_blank(rule)
    }
}

/// What a shortcut found, where that starts, and where it ends. The text before its start is skipped.
// A tuple struct takes one line in an expansion. Unlike a constructor, it costs no call in a debug build.
#[derive(Clone, Copy)]
pub struct Scan(pub Found, pub usize, pub usize);

/// What a shortcut found. Nearly always it is a constant, so the `match` on it folds away.
#[derive(Clone, Copy)]
pub enum Found {
    /// A match of this rule, which yields a variant with no payload.
    Plain(Rule),
    /// The same, but the rule also changes the mode.
    ChangesMode(Rule),
    /// A match that is skipped.
    Skip,
    /// A match of this rule, which runs code.
    Action(Rule),
    /// The start of a match, which the table must finish from this state.
    Unfinished(usize),
    /// No match, so the table walk must look for one. The end is the start.
    Nothing,
}

impl Found {
    /// Classifies a match by the number of its rule. The rules are numbered in the order of these cases.
    #[inline(always)]
    pub fn of<A: Automaton>(rule: Rule) -> Self {
        if rule <= const { A::__MACHINE.last_plain } {
            Self::Plain(rule)
        } else if rule <= const { A::__MACHINE.last_fieldless } {
            Self::ChangesMode(rule)
        } else if rule <= const { A::__MACHINE.last_skip } {
            Self::Skip
        } else {
            Self::Action(rule)
        }
    }
}
