//! Runs a rule's action, and keeps the lexer in order whatever the user's code does to it.

use core::ops::ControlFlow;

use super::returns::Outcome;
use crate::error::{Error, ErrorKind};
use crate::lexer::{Lex, Lexer, ReadAhead, Sink};
use crate::scan::Rule;

/// Calls a callback or an action. Passing through here gives a closure's parameter its type and,
/// unoptimised, keeps its locals out of the caller's stack frame.
#[inline]
pub fn call<'s, T: Lex<'s>, R>(
    lex: &mut Lexer<'s, T>,
    callback: impl FnOnce(&mut Lexer<'s, T>) -> R,
) -> R {
    callback(lex)
}

/// Whether the lexer yields trivia.
#[inline(always)]
pub fn keeps_trivia<'s, T: Lex<'s>>(lex: &Lexer<'s, T>) -> bool {
    lex.scanner.keeps_trivia()
}

/// Whether `layout` must put an indent, a dedent or an error before the current match. Only a rule
/// that keeps its line from being blank asks. `ALWAYS_YIELDS` says that the rule cannot fail or skip.
#[inline(always)]
pub fn must_settle_line<'s, const ALWAYS_YIELDS: bool, T: Lex<'s>>(lex: &mut Lexer<'s, T>) -> bool {
    if ALWAYS_YIELDS {
        lex.scanner.must_settle_line()
    } else {
        lex.scanner.must_settle_line_for_action()
    }
}

/// Yields that indent, dedent or error. The next step finds the match again.
#[inline(always)]
pub fn settle_line<'s, T: Lex<'s>, S: Sink<'s, T>>(lex: &mut Lexer<'s, T>, sink: S) -> S::Output {
    lex.settle_line(sink)
}

/// Calls the callback of the `error` option.
#[inline]
pub fn make_error<'s, T: Lex<'s>, E>(
    lex: &mut Lexer<'s, T>,
    cause: Error,
    callback: impl FnOnce(&mut Lexer<'s, T>) -> E,
) -> E {
    let error = callback(lex);
    if cause.kind() == ErrorKind::UnclosedMode {
        // A mode that it pushed would be unclosed in its turn, and so on for ever.
        lex.scanner.unwind_modes();
    }
    error
}

/// Runs an action that can move the lexer, and makes sure that it has still advanced.
#[inline(always)]
pub fn run<'s, const IS_SKIP: bool, T: Lex<'s>, S: Sink<'s, T>>(
    lex: &mut Lexer<'s, T>,
    sink: S,
    action: impl FnOnce(&mut Lexer<'s, T>) -> Outcome<T, T::Error>,
) -> S::Output {
    let matched = lex.scanner.begin_action();
    let outcome = action(lex);
    let is_stream = IS_SKIP && !T::FOLLOWS_LOGOS && lex.scanner.supply().is_stream();
    if is_stream && matches!(lex.scanner.read_ahead(), ReadAhead::Moved) {
        // The stream fails at the first token that this could have changed, which is the next.
        lex.scanner.set_token(matched.end, matched.end);
        return sink.stop();
    }
    if lex.scanner.is_disturbed(&matched) {
        // In logos a token is wherever its callback left the lexer.
        let fault =
            if T::FOLLOWS_LOGOS { lex.scanner.take_fault() } else { lex.scanner.mend(matched) };
        if let Some(kind) = fault {
            drop(outcome);
            return lex.reject(Error::new(kind), sink);
        }
    }
    conclude(outcome, lex, sink)
}

/// Hands over the item for an outcome.
// Each arm does so by itself. Merged, they would build the item aside and stall on copying it.
#[inline(always)]
pub fn conclude<'s, T: Lex<'s>, S: Sink<'s, T>>(
    outcome: Outcome<T, T::Error>,
    lex: &mut Lexer<'s, T>,
    sink: S,
) -> S::Output {
    match outcome {
        Outcome::Emit(token) => lex.emit(token, sink),
        Outcome::Skip => sink.skip(lex),
        Outcome::Reject(error) => lex.reject(error, sink),
        Outcome::Fail(error) => lex.fail(error, sink),
    }
}

/// Lets `find_end` lengthen the match, or breaks with what it has handed over in its place.
#[inline]
pub fn extend<'s, T: Lex<'s>, S: Sink<'s, T>>(
    lex: &mut Lexer<'s, T>,
    sink: S,
    if_unclosed: Option<&'static str>,
    find_end: impl FnOnce(&'s T::Source, &'s T::Source) -> Option<usize>,
) -> ControlFlow<S::Output, S> {
    match lex.scanner.extend(find_end, if_unclosed) {
        Ok(()) => ControlFlow::Continue(sink),
        Err(halt) => ControlFlow::Break(lex.halt(halt, sink)),
    }
}

/// Fills the `match` of a lexer that has no plain tokens, where nothing asks for one.
#[cold]
pub fn no_plain_token<T>(rule: Rule) -> T {
    unreachable!("rule {rule} is not a plain token")
}
