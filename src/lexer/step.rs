//! One step of the lexer: it finds a match, and then runs that rule's action.
//!
//! The generated shortcut tries first, and the table walk takes over where the shortcut gives up. The
//! step's item goes to a [`Sink`], which returns it to the caller, or stores it for a cursor or a buffer.
//!
//! A parser calls [`step`] for each token, so the cost of entering that function counts. It has no loop,
//! since the optimiser would load the loop's constants on entry. All its calls are tail calls, so that
//! it needs to save few registers.

use super::automaton::{Found, Scan};
use super::history::History;
use super::layout::Marker;
use super::lex::{Lex, Lexer, Sink};
use super::scanner::{Halt, ReadAhead};
use crate::error::Error;
use crate::scan::{Rule, State};

/// What `next_token` returns.
pub(super) type Next<T, E> = Option<Result<T, E>>;

/// The sink that returns the item to the caller. Its two behaviours are values and not types, so that
/// they share one copy of each action's code.
#[derive(Clone, Copy)]
pub(super) enum Yield {
    /// After a skip it lexes on until there is an item.
    NextItem,
    /// After a skip it notes that in the scanner, and returns `None`.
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
                lex.scanner.note_skip();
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
    // rustc would inline `step` at every call, since it does not know how large `T::__shortcut` is. A call
    // through a pointer leaves the choice to LLVM, which inlines a sole call and lets several share one copy.
    let step: fn(&mut Lexer<'s, T>) -> _ = step::<T, true>;
    step(lex)
}

/// Makes the next match the current token, and returns its item.
#[inline]
fn step<'s, T: Lex<'s>, const PASSES_SKIPS: bool>(lex: &mut Lexer<'s, T>) -> Next<T, T::Error> {
    lex.conclude(lex.scanner.scan(), if PASSES_SKIPS { Yield::NextItem } else { Yield::ThisItem })
}

/// The token of a rule up to `Machine::last_fieldless`.
#[inline(always)]
pub(crate) fn fieldless<'s, T: Lex<'s>>(rule: Rule) -> T {
    let token = T::__plain_token(rule);
    // The fence keeps the arms of the `match` in `__plain_token` from merging into the caller's code. If
    // they merge, the `match` can stay a jump table, which is mispredicted at most tokens. By itself it
    // becomes a lookup, or nothing.
    crate::unchecked::fence_code();
    token
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The rest of a step, after its shortcut.
    #[inline(always)]
    pub(crate) fn conclude<S: Sink<'s, T>>(&mut self, scan: Scan, sink: S) -> S::Output {
        let Scan(found, start, end) = scan;
        self.scanner.set_token(start, end);
        match found {
            // This test is in an arm, and each action repeats it, because code between the shortcut and
            // this `match` would keep the optimiser from joining each of the shortcut's exits to its arm.
            Found::Plain(rule) | Found::ChangesMode(rule)
                if const { T::__History::HAS_LAYOUT } && self.scanner.must_settle_line() =>
            {
                self.settle_line(rule, sink)
            }
            Found::Plain(rule) => self.emit_fieldless(rule, sink),
            Found::ChangesMode(rule) => self.change_mode_and_emit(rule, sink),
            Found::Skip => sink.skip(self),
            Found::Action(rule) => T::__act(self, rule, sink),
            Found::Unfinished(state) => self.step_by_table(Some(State(state)), sink),
            Found::Nothing => self.step_by_table(None, sink),
        }
    }

    /// Ends a step whose current token is a match that is neither a plain token nor a skip.
    #[inline(always)]
    pub(crate) fn run_action<S: Sink<'s, T>>(&mut self, rule: Rule, sink: S) -> S::Output {
        if const { T::__MACHINE.has_mode_changes() }
            && rule <= const { T::__MACHINE.last_fieldless }
        {
            self.change_mode_and_emit(rule, sink)
        } else {
            T::__act(self, rule, sink)
        }
    }

    /// Ends a step with a token.
    #[inline(always)]
    pub(crate) fn emit<S: Sink<'s, T>>(&mut self, token: T, sink: S) -> S::Output {
        if const { !T::__History::EXISTS } || self.scanner.remember(token.__trace()) {
            return sink.token(self, token);
        }
        match T::__marker(Marker::Ignored) {
            Some(trivia) if self.scanner.keeps_trivia() => sink.token(self, trivia),
            _ => sink.skip(self),
        }
    }

    /// Ends a step with the token of a rule up to `Machine::last_fieldless`.
    #[inline(always)]
    fn emit_fieldless<S: Sink<'s, T>>(&mut self, rule: Rule, sink: S) -> S::Output {
        if const { T::__History::EXISTS } {
            self.scanner.remember_ordinary(T::__trace_of_rule(rule));
        }
        sink.token(self, fieldless(rule))
    }

    /// Ends a step with the token of a fieldless rule that also changes the mode.
    #[inline(always)]
    fn change_mode_and_emit<S: Sink<'s, T>>(&mut self, rule: Rule, sink: S) -> S::Output {
        if const { !T::__MACHINE.has_mode_changes() } {
            // This lexer has no such rule, so it needs none of the code below.
            sink.stop()
        } else if self.scanner.try_change_mode(T::__mode_change(rule)) {
            self.emit_fieldless(rule, sink)
        } else {
            self.change_mode_slowly(rule, sink)
        }
    }

    #[cold]
    #[inline(never)]
    fn change_mode_slowly<S: Sink<'s, T>>(&mut self, rule: Rule, sink: S) -> S::Output {
        if self.scanner.must_settle_line_for_action() {
            return self.settle_line(rule, sink);
        }
        match self.scanner.change_mode(T::__mode_change(rule)) {
            Ok(()) => self.emit_fieldless(rule, sink),
            Err(kind) => {
                if T::__MACHINE.marked.contains(&rule) {
                    self.scanner.set_previous(T::__trace_of_rule(rule).0);
                }
                self.reject(kind.into(), sink)
            }
        }
    }

    /// Ends a step at the first match of a line whose margin has changed, or that lies inside brackets.
    #[inline(never)]
    pub(crate) fn settle_line<S: Sink<'s, T>>(&mut self, rule: Rule, sink: S) -> S::Output {
        match self.scanner.settle_line(rule) {
            Some(halt) => self.halt(halt, sink),
            None => self.conclude_settled(rule, sink),
        }
    }

    /// Ends a step at a match before which `layout` had nothing to put after all. This has a copy of every
    /// action, so it is kept out of `settle_line`, which would otherwise have to save more registers.
    #[inline(never)]
    fn conclude_settled<S: Sink<'s, T>>(&mut self, rule: Rule, sink: S) -> S::Output {
        if rule <= const { T::__MACHINE.last_plain } {
            self.emit_fieldless(rule, sink)
        } else {
            self.run_action(rule, sink)
        }
    }

    /// Ends a step with one of the lexer's own errors.
    #[cold]
    #[inline(never)]
    pub(crate) fn reject<S: Sink<'s, T>>(&mut self, mut error: Error, sink: S) -> S::Output {
        error.place(self.span());
        let before = self.scanner.begin_error();
        let error = T::__convert_error(self, error);
        self.scanner.end_error(before, T::__TRUSTS_CALLBACKS);
        self.fail(error, sink)
    }

    /// Ends a step with an error of the user's type, or the token that stands in for it.
    #[cold]
    #[inline(never)]
    pub(crate) fn fail<S: Sink<'s, T>>(&mut self, error: T::Error, sink: S) -> S::Output {
        self.scanner.remember_error();
        match T::__recover(self, error) {
            Ok(token) => sink.token(self, token),
            Err(error) => sink.error(self, error),
        }
    }

    /// Takes steps until one is not a skip. A loop in `step` itself would slow every token, and
    /// recursion would overflow the stack on a long run of skips.
    #[inline(never)]
    fn item_after_skips(&mut self) -> Next<T, T::Error> {
        loop {
            // If a skip's callback has read ahead, a stream reports that as an error. So the lexer
            // must stop here, at that callback's match.
            let is_stream = !T::__TRUSTS_CALLBACKS && self.scanner.supply().is_stream();
            let has_read_ahead =
                matches!(self.scanner.read_ahead(), ReadAhead::Moved | ReadAhead::Looked);
            if T::__HAS_CALLBACKS && is_stream && has_read_ahead {
                return None;
            }
            let item = step::<T, false>(self);
            if item.is_some() || !self.scanner.take_skip() {
                return item;
            }
            // The item is `None`. Without a drop for it, the optimiser can build each item directly in
            // the place where it is returned.
            core::mem::forget(item);
        }
    }

    /// Finishes a step by walking the table. The walk goes on from `state`, where a shortcut has left the
    /// current token, or else it starts the token afresh.
    #[inline(never)]
    pub(super) fn step_by_table<S: Sink<'s, T>>(
        &mut self,
        state: Option<State>,
        sink: S,
    ) -> S::Output {
        if const { T::__History::HAS_LAYOUT } && self.scanner.try_finish_margin() {
            // The margin was all that kept the shortcuts from running, so the next step can use them.
            return sink.skip(self);
        }
        match self.scanner.match_by_table(state) {
            Ok(rule) => match Found::of::<T>(rule) {
                Found::Plain(rule) => self.emit_fieldless(rule, sink),
                Found::Skip => sink.skip(self),
                _ => self.run_action(rule, sink),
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
            Halt::End => T::__eof(),
            // With the marker a constant in each arm, so are its token and its trace.
            Halt::Marker(Marker::Indent) => return self.emit_marker(Marker::Indent, sink),
            Halt::Marker(Marker::Dedent) => return self.emit_marker(Marker::Dedent, sink),
            Halt::Marker(marker) => return self.emit_marker(marker, sink),
        };
        match token {
            Some(token) => sink.token(self, token),
            None => sink.stop(),
        }
    }

    /// Ends a step with an empty token of `layout`'s.
    #[inline(always)]
    fn emit_marker<S: Sink<'s, T>>(&mut self, marker: Marker, sink: S) -> S::Output {
        match T::__marker(marker) {
            Some(token) if const { T::__History::HAS_LAYOUT } => {
                self.scanner.remember_marker(token.__trace());
                sink.token(self, token)
            }
            _ => sink.stop(),
        }
    }
}
