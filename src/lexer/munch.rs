//! Maximal munch: one match, by a shortcut if there is one and by the tables if not.
//!
//! A parser calls [`step`] for each token, so what it does on entry counts. It has no loop, out of
//! which constants would be hoisted, and nothing follows its calls, so it has no registers to save.

use super::{Interruption, Lexer, Supply};
use crate::modes::Modes;
use crate::scan::{Found, NO_RULE, Rule, Scan, State, walk};
use crate::source::Text;
use crate::token::Next;
use crate::{Error, ErrorKind, Lex};

/// Why there is no match.
enum Halt {
    /// There is nothing more, or nothing more yet.
    Nothing,
    /// The input has just ended.
    End,
    Error(Error),
}

/// Where the item of a step goes. The lexer's current token is its span.
pub trait Sink<'s, T: Lex<'s>> {
    /// What the step returns.
    type Output;

    /// Takes a token.
    fn token(self, lex: &mut Lexer<'s, T>, token: T) -> Self::Output;

    /// Takes an error.
    fn error(self, lex: &mut Lexer<'s, T>, error: T::Error) -> Self::Output;

    /// Notes that the match gives no item.
    fn skip(self, lex: &mut Lexer<'s, T>) -> Self::Output;

    /// Notes that there is no match, or none yet. The current token is then empty.
    fn stop(self) -> Self::Output;
}

/// Returns the item to the caller. It is a value, so that both kinds share the code of each action.
#[derive(Clone, Copy)]
enum Yield {
    /// After a skip it lexes on until there is one.
    NextItem,
    /// After a skip it returns `None`.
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
            Self::ThisItem => None,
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
    let is_whole = matches!(lex.supply, Supply::Whole);
    let scan = T::shortcut(lex.open, lex.end, lex.modes.index(), is_whole);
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
        (self.start, self.end) = (start, end);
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
        // The `error` option's callback must not undo this error's progress, or cause another.
        let (start, end, interruption) = (self.start, self.end, self.interruption);
        let error = T::convert_error(self, error);
        if self.start != start {
            self.has_read_ahead.set(true);
        }
        (self.start, self.end, self.interruption) = (start, self.end.max(end), interruption);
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
        while self.start < self.end {
            let item = step::<T, false>(self);
            if item.is_some() {
                return item;
            }
            // With nothing to drop, the item is built where it is returned.
            core::mem::forget(item);
        }
        None
    }

    /// The rest of a step, from the state in which a shortcut left the current token, or its start.
    #[inline(never)]
    fn step_by_table<S: Sink<'s, T>>(&mut self, state: Option<State>, sink: S) -> S::Output {
        match self.match_by_table(state) {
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

    #[inline(always)]
    fn match_by_table(&mut self, state: Option<State>) -> Result<Rule, Halt> {
        let (machine, input) = (&T::MACHINE, self.open);
        if self.start < input.len() {
            let state = match state {
                Some(state) => state,
                None => machine.start(self.modes.index(), input, self.start),
            };
            // Most tokens need no backing up, and so no record of what has matched on the way.
            let (state, end) = machine.run_out(input, state, self.end);
            let (rule, asked_end) = machine.winner(state, input, end);
            let is_settled = self.supply == Supply::Whole || end < input.len() && !asked_end;
            if rule != NO_RULE && is_settled {
                self.end = end;
                return Ok(rule);
            }
            self.end = self.start;
            if end == input.len() && self.supply == Supply::More && machine.has_way_on(state) {
                return Err(self.starve());
            }
        }
        let result = match self.interruption {
            Some(Interruption::Fault(kind)) => {
                self.interruption = None;
                Err(Halt::Error(Error::new(kind)))
            }
            Some(Interruption::MatchStarved | Interruption::ExtendStarved) => Err(Halt::Nothing),
            None if self.start >= self.source.raw().len() => Err(self.at_end()),
            None => self.walk_token(),
        };
        self.reopen();
        result
    }

    #[inline(always)]
    fn walk_token(&mut self) -> Result<Rule, Halt> {
        let (input, may_grow) = (self.source.raw(), self.supply == Supply::More);
        let walked = walk::<T>(input, self.start, self.modes.index(), &mut self.guard, may_grow);
        if walked.needs_more {
            return Err(self.starve());
        }
        if walked.rule == NO_RULE && walked.ran_out && self.supply == Supply::Cut {
            // The bytes that broke this token are the error to report.
            return Err(Halt::Nothing);
        }
        self.end = walked.end;
        match walked.rule {
            NO_RULE if walked.ran_out => Err(Halt::Error(Error::new(ErrorKind::UnexpectedEnd))),
            NO_RULE => Err(Halt::Error(Error::new(ErrorKind::UnexpectedChar))),
            rule => Ok(rule),
        }
    }

    #[inline(always)]
    fn starve(&mut self) -> Halt {
        self.interrupt(Interruption::MatchStarved);
        Halt::Nothing
    }

    #[inline(always)]
    fn at_end(&mut self) -> Halt {
        if self.supply == Supply::More {
            return self.starve();
        }
        if self.supply == Supply::Cut || self.has_ended {
            return Halt::Nothing;
        }
        match self.modes.unwind() {
            Some(opener) => Halt::Error(Error::at(ErrorKind::UnclosedMode, opener)),
            None => {
                self.has_ended = true;
                Halt::End
            }
        }
    }
}
