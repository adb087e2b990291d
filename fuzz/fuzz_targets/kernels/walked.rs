//! The fuzzer's reference: a lexer with the same tables as `T`, whose shortcut never finds anything. So every
//! match comes from the tables.

use lexgen::__private::{Automaton, Found, Machine, ModeChangeOf, Scan, Settings, Sink, Trace};
use lexgen::{Error, Lex, Lexer};

use crate::Plain;

pub struct Walked<T>(pub T);

impl<T: Automaton> Automaton for Walked<T> {
    type Modes = T::Modes;
    type History = T::History;
    type GuardBits = T::GuardBits;
    const MACHINE: Machine = T::MACHINE;

    fn shortcut(_: &[u8], start: usize, _: usize, _: &Settings) -> Scan {
        Scan(Found::Nothing, start, start)
    }

    fn __trace_of_rule(rule: u32) -> Trace {
        T::__trace_of_rule(rule)
    }

    fn __mode_change(rule: u32) -> ModeChangeOf<Self> {
        T::__mode_change(rule)
    }
}

impl<'s, T: Plain> Lex<'s> for Walked<T> {
    type Source = T::Input;
    type Extras = ();
    type Error = Error;
    type Mode = ();
    const HAS_CALLBACKS: bool = false;

    fn plain_token(rule: u32) -> Self {
        Self(T::plain_token(rule))
    }

    fn act<S: Sink<'s, Self>>(_: &mut Lexer<'s, Self>, _: u32, _: S) -> S::Output {
        unreachable!("these lexers have no actions")
    }

    fn convert_error(_: &mut Lexer<'s, Self>, error: Error) -> Error {
        error
    }

    fn recover(_: &Lexer<'s, Self>, error: Error) -> Result<Self, Error> {
        Err(error)
    }
}
