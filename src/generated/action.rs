//! Runs a rule's action, and keeps the lexer in order whatever the user's code does to it.

use core::ops::ControlFlow;

use super::returns::Outcome;
use crate::error::{Error, ErrorKind};
use crate::lexer::{Interruption, Lex, Lexer, Modes, ReadAhead, Sink, Supply};
use crate::scan::Rule;
use crate::text::{Span, Text};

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
    lex.scanner.keeps_trivia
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
        lex.scanner.modes.unwind();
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
    // Nothing matches while the lexer is interrupted. Told so, the optimiser drops each test below
    // for an action that leaves that part of the lexer alone.
    debug_assert!(lex.scanner.interruption.is_none());
    lex.scanner.interruption = None;
    let (start, end) = (lex.scanner.start, lex.scanner.end);
    let outcome = action(lex);
    let is_stream = !T::FOLLOWS_LOGOS && lex.scanner.supply.is_stream();
    if IS_SKIP && is_stream && matches!(lex.scanner.read_ahead.get(), ReadAhead::Moved) {
        // The stream fails at the first token that this could have changed, which is the next.
        (lex.scanner.start, lex.scanner.end) = (end, end);
        return sink.stop();
    }
    if lex.scanner.start != start || lex.scanner.end < end || lex.scanner.interruption.is_some() {
        if let Some(kind) = mend(lex, start..end) {
            drop(outcome);
            return lex.reject(Error::new(kind), sink);
        }
    }
    conclude(outcome, lex, sink)
}

/// Puts the current token in order after an action on `matched`. Returns the error that it owes.
#[cold]
#[inline(never)]
fn mend<'s, T: Lex<'s>>(lex: &mut Lexer<'s, T>, matched: Span) -> Option<ErrorKind> {
    if T::FOLLOWS_LOGOS {
        return take_fault(lex);
    }
    if lex.scanner.start != matched.start {
        // The callback lexed or sought. All that it passed belongs to this token.
        lex.scanner.note(ReadAhead::Looked);
        lex.scanner.start = matched.start;
    }
    let is_stuck = lex.scanner.end <= matched.start;
    if is_stuck {
        lex.scanner.end = matched.end;
    }
    take_fault(lex).or(is_stuck.then_some(ErrorKind::NoProgress))
}

#[inline(always)]
fn take_fault<'s, T: Lex<'s>>(lex: &mut Lexer<'s, T>) -> Option<ErrorKind> {
    let interruption = lex.scanner.interruption?;
    crate::hint::cold_path();
    let Interruption::Fault(kind) = interruption else {
        // Only a callback that ran the lexer itself can have starved it.
        lex.scanner.note(ReadAhead::Looked);
        return None;
    };
    lex.scanner.interruption = None;
    Some(kind)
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
///
/// It sees no lexer and so can have changed nothing, which lets a stream call it again later.
#[inline]
pub fn extend<'s, T: Lex<'s>, S: Sink<'s, T>>(
    lex: &mut Lexer<'s, T>,
    sink: S,
    if_unclosed: Option<&'static str>,
    find_end: impl FnOnce(&'s T::Source, &'s T::Source) -> Option<usize>,
) -> ControlFlow<S::Output, S> {
    let input_end = lex.scanner.source.raw().len();
    // The end of a chunk must not look like the end of the input, or of a line or a word.
    let padded = lex.scanner.padded.filter(|_| lex.scanner.supply == Supply::More);
    let found = find_end(lex.slice(), padded.unwrap_or(lex.scanner.source).rest(lex.scanner.end));
    let end = found.map(|more| lex.scanner.end.saturating_add(more));
    let is_settled = match lex.scanner.supply {
        Supply::Prefix | Supply::More => end.is_some_and(|end| end < input_end),
        Supply::Cut => end.is_some(),
        Supply::Whole | Supply::Last => true,
    };
    if !is_settled {
        lex.scanner.await_end();
        return ControlFlow::Break(sink.stop());
    }
    lex.scanner.extend_by(found.unwrap_or(input_end - lex.scanner.end));
    ControlFlow::Break(match (take_fault(lex), end) {
        (None, Some(_)) => return ControlFlow::Continue(sink),
        (None, None) => lex.reject(Error::saying(ErrorKind::UnexpectedEnd, if_unclosed), sink),
        (Some(kind), _) => lex.reject(kind.into(), sink),
    })
}

/// Fills the `match` of a lexer that has no plain tokens, where nothing asks for one.
#[cold]
pub fn no_plain_token<T>(rule: Rule) -> T {
    unreachable!("rule {rule} is not a plain token")
}
