//! Runs a rule's action, and keeps the lexer in order whatever the user's code does to it.

use core::marker::PhantomData;
use core::ops::ControlFlow;

use super::returns::Outcome;
use crate::error::{Error, ErrorKind};
use crate::lexer::{Lex, Lexer, ReadAhead, Sink};
use crate::scan::Rule;

/// Calls a callback or an action. Passing a closure through this function gives its parameter a type. In
/// an unoptimised build it also keeps the closure's locals out of the caller's stack frame.
///
/// The borrow has a name, so that the result may hold on to it, as an error that borrows the extras does.
#[inline]
pub fn call<'l, 's, T: Lex<'s>, R>(
    lex: &'l mut Lexer<'s, T>,
    callback: impl FnOnce(&'l mut Lexer<'s, T>) -> R,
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

/// Two types, which generated code can compare. That tells whether a callback is [`skip`](crate::skip).
pub struct TypePair<A, B>(PhantomData<(A, B)>);

impl<A, B> TypePair<A, B> {
    /// The types of two values.
    #[inline(always)]
    pub fn of(_: &A, _: &B) -> Self {
        Self(PhantomData)
    }
}

impl<A> TypePair<A, A> {
    /// Method lookup finds this inherent method if it can, and otherwise that of [`DifferentTypes`].
    #[inline(always)]
    pub fn are_same_type(self) -> bool {
        true
    }
}

/// The answer for a [`TypePair`] of two types that differ.
pub trait DifferentTypes: Sized {
    /// False.
    #[inline(always)]
    fn are_same_type(self) -> bool {
        false
    }
}

impl<A, B> DifferentTypes for TypePair<A, B> {}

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
        // A mode that the callback has pushed would be unclosed too, and cause this error again for ever.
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
    let is_stream = IS_SKIP && !T::TRUSTS_CALLBACKS && lex.scanner.supply().is_stream();
    if is_stream && matches!(lex.scanner.read_ahead(), ReadAhead::Moved) {
        // A skip's callback has moved past its match, into text that the stream may not hold. The stream
        // reports that at the next token, which is the first that could be wrong.
        lex.scanner.set_token(matched.end, matched.end);
        return sink.stop();
    }
    if lex.scanner.is_disturbed(&matched) {
        let fault =
            if T::TRUSTS_CALLBACKS { lex.scanner.take_fault() } else { lex.scanner.mend(matched) };
        if let Some(kind) = fault {
            drop(outcome);
            return lex.reject(Error::new(kind), sink);
        }
    }
    conclude(outcome, lex, sink)
}

/// Hands over the item for an outcome.
// Each arm calls the sink by itself. With one shared call, the item would be built in a temporary, and
// copying it from there stalls the processor.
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

/// Lets `find_end` lengthen the match. If it finds no end, this hands the sink an error or asks for more
/// input, and breaks with the sink's output.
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
