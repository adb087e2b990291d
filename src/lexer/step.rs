//! A step: one match, by a shortcut if there is one and by the tables if not.
//!
//! A parser calls [`step`] for each token, so what it does on entry counts. It has no loop, out of
//! which constants would be hoisted, and nothing follows its calls, so it has no registers to save.

use core::ops::ControlFlow;

use super::automaton::{Found, Scan};
use super::by_table::Halt;
use super::history::History;
use super::layout::Marker;
use super::lex::{Lex, Lexer, Sink};
use super::scanner::{ReadAhead, Scanner, Supply};
use crate::error::Error;
use crate::scan::{Rule, State};
use crate::text::{Span, Text};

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
    let scan = T::shortcut(open, end, lex.scanner.start_index(), is_whole, keeps_trivia);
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
    /// Hands each token, with its text and span, to `take`, until that breaks or there are no more.
    ///
    /// It is quicker than calling [`next_token`](Self::next_token) in a loop, but each place that calls
    /// it gets its own copy of the lexer's code.
    ///
    /// # Errors
    ///
    /// It stops at the first error. Another call goes on after it.
    #[inline(always)]
    pub fn take_each<B>(
        &mut self,
        mut take: impl FnMut(T, &'s T::Source, Span) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, T::Error> {
        // Kept out of the lexer, these stay in registers from one plain token to the next.
        let Scanner { source, supply, keeps_trivia, open: mut input, end: mut at, .. } =
            self.scanner;
        let mut mode = self.scanner.start_index();
        loop {
            let Scan(found, mut start, end) =
                T::shortcut(input, at, mode, supply == Supply::Whole, keeps_trivia);
            at = end;
            let token = match found {
                Found::Plain(rule) if const { !T::History::EXISTS } => T::plain_token(rule),
                Found::Skip => continue,
                _ => {
                    crate::hint::cold_path();
                    (self.scanner.start, self.scanner.end) = (start, end);
                    // Passed whole, the scan would be kept in memory for every token.
                    let item = match found {
                        Found::Unfinished(state) => {
                            self.step_by_table(Some(State(state)), Yield::ThisItem)
                        }
                        Found::Plain(rule) | Found::Action(rule) => self.conclude_aside(rule),
                        _ => self.step_by_table(None, Yield::ThisItem),
                    };
                    Scanner { open: input, start, end: at, .. } = self.scanner;
                    mode = self.scanner.start_index();
                    match item {
                        Some(Ok(token)) => token,
                        Some(Err(error)) => return Err(error),
                        None if core::mem::take(&mut self.scanner.has_skipped) => continue,
                        None => return Ok(ControlFlow::Continue(())),
                    }
                }
            };
            // Only a stream has an origin, and its callbacks may not lex.
            if let ControlFlow::Break(result) = take(token, source.part(start..at), start..at) {
                (self.scanner.start, self.scanner.end) = (start, at);
                return Ok(ControlFlow::Break(result));
            }
        }
    }

    #[inline(never)]
    fn conclude_aside(&mut self, rule: Rule) -> Next<T, T::Error> {
        self.conclude(
            Scan(Found::of::<T>(rule), self.scanner.start, self.scanner.end),
            Yield::ThisItem,
        )
    }

    /// The rest of a step, after its shortcut.
    #[inline(always)]
    pub(crate) fn conclude<S: Sink<'s, T>>(&mut self, scan: Scan, sink: S) -> S::Output {
        let Scan(found, start, end) = scan;
        (self.scanner.start, self.scanner.end) = (start, end);
        if const { T::History::EXISTS } {
            if let Found::Plain(rule) | Found::Action(rule) = found {
                if let Some(halt) = self.scanner.precede(Some(rule)) {
                    return self.halt(halt, sink);
                }
            }
        }
        match found {
            Found::Plain(rule) => self.emit(plain(rule), sink),
            Found::Skip => sink.skip(self),
            Found::Action(rule) => T::act(self, rule, sink),
            Found::Unfinished(state) => self.step_by_table(Some(State(state)), sink),
            Found::Nothing => self.step_by_table(None, sink),
        }
    }

    /// Ends a step with a token.
    #[inline(always)]
    pub(crate) fn emit<S: Sink<'s, T>>(&mut self, token: T, sink: S) -> S::Output {
        if const { !T::History::EXISTS } || self.scanner.remember(token.__trace()) {
            return sink.token(self, token);
        }
        match T::__marker(Marker::Ignored).filter(|_| self.scanner.keeps_trivia) {
            Some(trivia) => sink.token(self, trivia),
            None => sink.skip(self),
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
        self.scanner.remember_error();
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
            let is_stream = !T::FOLLOWS_LOGOS && self.scanner.supply.is_stream();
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
                Found::Plain(rule) => self.emit(plain(rule), sink),
                Found::Action(rule) => T::act(self, rule, sink),
                _ => sink.skip(self),
            },
            Err(halt) => self.halt(halt, sink),
        }
    }

    /// Ends a step that has no match.
    #[inline(always)]
    pub(crate) fn halt<S: Sink<'s, T>>(&mut self, halt: Halt, sink: S) -> S::Output {
        let token = match halt {
            Halt::Error(error) => return self.reject(error, sink),
            Halt::Nothing => None,
            Halt::End => T::eof(),
            Halt::Marker(marker) => {
                T::__marker(marker).inspect(|token| _ = self.scanner.remember(token.__trace()))
            }
        };
        match token {
            Some(token) => sink.token(self, token),
            None => sink.stop(),
        }
    }
}
