//! A step: one match, by a shortcut if there is one and by the tables if not.
//!
//! A parser calls [`step`] for each token, so what it does on entry counts. It has no loop, out of
//! which constants would be hoisted, and nothing follows its calls, so it has no registers to save.

use super::automaton::{Found, Scan};
use super::by_table::Halt;
use super::lex::{Lex, Lexer, Sink};
use super::modes::Modes;
use super::scanner::{ReadAhead, Scanner, Supply};
use crate::error::Error;
use crate::scan::{Rule, State};

/// What `next_token` returns.
type Next<T, E> = Option<Result<T, E>>;

/// Returns the item to the caller. It is a value, so that both kinds share the code of each action.
#[derive(Clone, Copy)]
enum Yield {
    /// After a skip it lexes on until there is one.
    NextItem,
    /// After a skip it notes that, and returns `None`.
    ThisItem,
}

impl<'s, T: Lex<'s>> Sink<'s, T> for Yield {
    type Output = Next<T, T::Error>;

    #[inline(always)]
    fn token(self, _: &mut Lexer<'s, T>, token: T) -> Self::Output {
        Some(Ok(token))
    }

    #[inline(always)]
    fn error(self, _: &mut Lexer<'s, T>, error: T::Error) -> Self::Output {
        Some(Err(error))
    }

    #[inline(always)]
    fn skip(self, lex: &mut Lexer<'s, T>) -> Self::Output {
        match self {
            Self::NextItem => lex.item_after_skips(),
            Self::ThisItem => {
                lex.scanner.has_skipped = true;
                None
            }
        }
    }

    #[inline(always)]
    fn stop(self) -> Self::Output {
        None
    }
}

/// The next token or error.
#[inline(always)]
pub(super) fn next_item<'s, T: Lex<'s>>(lex: &mut Lexer<'s, T>) -> Next<T, T::Error> {
    // rustc would inline `step` everywhere, not knowing how large `T::shortcut` is. The pointer leaves
    // the choice to LLVM, which inlines it into a sole caller and lets several callers share it.
    let step: fn(&mut Lexer<'s, T>) -> _ = step::<T, true>;
    step(lex)
}

/// Makes the next match the current token, and returns its item.
#[inline]
fn step<'s, T: Lex<'s>, const PASSES_SKIPS: bool>(lex: &mut Lexer<'s, T>) -> Next<T, T::Error> {
    #[cfg(test)]
    crate::steps::count_steps(1);
    let is_whole = matches!(lex.scanner.supply, Supply::Whole);
    let Scanner { open, end, keeps_trivia, .. } = lex.scanner;
    let scan = T::shortcut(open, end, lex.scanner.modes.index(), is_whole, keeps_trivia);
    lex.conclude(scan, if PASSES_SKIPS { Yield::NextItem } else { Yield::ThisItem })
}

/// The token of a rule up to `Machine::last_plain`.
#[inline(always)]
pub(crate) fn plain<'s, T: Lex<'s>>(rule: Rule) -> T {
    let token = T::plain_token(rule);
    // This keeps the arms of that `match` from merging into the caller's code. Merged, they can stay
    // a jump table, which mispredicts at most tokens; apart, they become a lookup or nothing.
    crate::unchecked::fence_code();
    token
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The rest of a step, after its shortcut.
    #[inline(always)]
    pub(crate) fn conclude<S: Sink<'s, T>>(&mut self, scan: Scan, sink: S) -> S::Output {
        let Scan(found, start, end) = scan;
        (self.scanner.start, self.scanner.end) = (start, end);
        match found {
            Found::Plain(rule) => sink.token(self, plain(rule)),
            Found::Skip => sink.skip(self),
            Found::Action(rule) => T::act(self, rule, sink),
            Found::Unfinished(state) => self.step_by_table(Some(State(state)), sink),
            Found::Nothing => self.step_by_table(None, sink),
        }
    }

    /// Ends a step with one of the lexer's own errors.
    #[cold]
    #[inline(never)]
    pub(crate) fn reject<S: Sink<'s, T>>(&mut self, mut error: Error, sink: S) -> S::Output {
        error.place(self.span());
        let Scanner { start, end, interruption, .. } = self.scanner;
        let error = T::convert_error(self, error);
        // The `error` option's callback must not cause another error, or undo this one's progress.
        let scanner = &mut self.scanner;
        scanner.interruption = interruption;
        if !T::FOLLOWS_LOGOS {
            scanner.note(if scanner.start == start { ReadAhead::No } else { ReadAhead::Looked });
            (scanner.start, scanner.end) = (start, scanner.end.max(end));
        }
        self.fail(error, sink)
    }

    /// Ends a step with an error of the user's type, or the token that stands in for it.
    #[cold]
    #[inline(never)]
    pub(crate) fn fail<S: Sink<'s, T>>(&mut self, error: T::Error, sink: S) -> S::Output {
        match T::recover(self, error) {
            Ok(token) => sink.token(self, token),
            Err(error) => sink.error(self, error),
        }
    }

    /// Takes steps until one is no skip. A loop in `step` would cost every token; recursion, the stack.
    #[inline(never)]
    fn item_after_skips(&mut self) -> Next<T, T::Error> {
        loop {
            // A stream reports a callback that read ahead, and must find it at its match.
            let is_stream = !T::FOLLOWS_LOGOS && !matches!(self.scanner.supply, Supply::Whole);
            if T::HAS_CALLBACKS && is_stream && self.scanner.has_read_ahead() {
                return None;
            }
            let item = step::<T, false>(self);
            if item.is_some() || !self.scanner.has_skipped {
                return item;
            }
            self.scanner.has_skipped = false;
            // With nothing to drop, the item is built where it is returned.
            core::mem::forget(item);
        }
    }

    /// The rest of a step, from the state in which a shortcut left the current token, or its start.
    #[inline(never)]
    fn step_by_table<S: Sink<'s, T>>(&mut self, state: Option<State>, sink: S) -> S::Output {
        match self.scanner.match_by_table(state) {
            Ok(rule) => match Found::of::<T>(rule) {
                Found::Plain(rule) => sink.token(self, plain(rule)),
                Found::Action(rule) => T::act(self, rule, sink),
                _ => sink.skip(self),
            },
            Err(Halt::End) => match T::eof() {
                Some(token) => sink.token(self, token),
                None => sink.stop(),
            },
            Err(Halt::Nothing) => sink.stop(),
            Err(Halt::Error(error)) => self.reject(error, sink),
        }
    }
}
