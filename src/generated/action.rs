//! Runs a rule's action, and keeps the lexer in order whatever the user's code does to it.

use core::marker::PhantomData;
use core::ops::ControlFlow;

use super::returns::Outcome;
use crate::error::{Error, ErrorKind};
use crate::lexer::{Lex, Lexer, Modes, ReadAhead, Sink};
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

/// Like [`must_settle_line`], for a rule whose callback may be [`skip`](crate::skip). The tables take such a rule
/// for one that leaves its line blank.
#[inline(always)]
pub fn must_settle_line_unless<'s, T: Lex<'s>>(is_skip: bool, lex: &mut Lexer<'s, T>) -> bool {
    if is_skip {
        return false;
    }
    lex.scanner.unpass_backslashes();
    lex.scanner.must_settle_line_for_action()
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

/// Yields that indent, dedent or error, and the next step finds the match again. If there is none after all, this
/// runs the rule's action.
#[inline(always)]
pub fn settle_line<'s, T: Lex<'s>, S: Sink<'s, T>>(
    lex: &mut Lexer<'s, T>,
    rule: Rule,
    sink: S,
) -> S::Output {
    lex.settle_line(rule, sink)
}

/// Calls the callback of the `error` option.
#[inline]
pub fn make_error<'s, T: Lex<'s>, E>(
    lex: &mut Lexer<'s, T>,
    cause: Error,
    callback: impl FnOnce(&mut Lexer<'s, T>) -> E,
) -> E {
    let depth = lex.scanner.modes().depth();
    let error = callback(lex);
    // An unclosed mode, and an empty match that is rejected, make progress only by shrinking the stack. A mode
    // that the callback has pushed could cause the same error again for ever.
    let has_only_popped = match cause.kind() {
        ErrorKind::UnclosedMode => true,
        ErrorKind::BadValue => lex.span().is_empty(),
        _ => false,
    };
    if has_only_popped {
        lex.scanner.truncate_modes(depth);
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
    let is_stream = IS_SKIP && !T::__TRUSTS_CALLBACKS && lex.scanner.supply().is_stream();
    if is_stream && matches!(lex.scanner.read_ahead(), ReadAhead::Moved) {
        // A skip's callback has moved past its match, into text that the stream may not hold. The stream
        // reports that at the next token, which is the first that could be wrong.
        lex.scanner.set_token(matched.end, matched.end);
        return sink.stop();
    }
    if lex.scanner.is_disturbed(&matched) {
        let fault = if T::__TRUSTS_CALLBACKS {
            lex.scanner.take_fault()
        } else {
            lex.scanner.mend(matched)
        };
        if let Some(kind) = fault {
            drop(outcome);
            return lex.reject(Error::new(kind), sink);
        }
    }
    conclude(outcome, lex, sink)
}

/// Does what `pop_to` says.
#[inline]
pub fn pop_to<'s, T: Lex<'s>>(lex: &mut Lexer<'s, T>, mode: <T::__Modes as Modes>::Mode) {
    lex.scanner.pop_to_or_owe(mode);
}

/// Runs the action of a rule that pops and may match the empty string, and makes sure of its progress.
#[inline]
pub fn shrinking<'s, T: Lex<'s>, R>(
    lex: &mut Lexer<'s, T>,
    action: impl FnOnce(&mut Lexer<'s, T>) -> R,
) -> R {
    let depth = lex.scanner.modes().depth();
    let is_empty = lex.span().is_empty();
    let outcome = action(lex);
    if is_empty {
        lex.scanner.require_progress(depth);
    }
    outcome
}

/// The sink of a rule with `mark`. It holds the sink to pass the item to, and the mark's start offset.
///
/// The mark is noted last, so it replaces the token's own variant, and holds for an error or a skip too. A
/// match that is given up leaves no mark.
pub struct Marking<S>(pub S, pub u16);

impl<'s, T: Lex<'s>, S: Sink<'s, T>> Sink<'s, T> for Marking<S> {
    type Output = S::Output;

    #[inline(always)]
    fn token(self, lex: &mut Lexer<'s, T>, token: T) -> S::Output {
        lex.scanner.set_previous(self.1);
        self.0.token(lex, token)
    }

    #[inline(always)]
    fn error(self, lex: &mut Lexer<'s, T>, error: T::Error) -> S::Output {
        lex.scanner.set_previous(self.1);
        self.0.error(lex, error)
    }

    #[inline(always)]
    fn skip(self, lex: &mut Lexer<'s, T>) -> S::Output {
        lex.scanner.set_previous(self.1);
        self.0.skip(lex)
    }

    #[inline(always)]
    fn stop(self) -> S::Output {
        self.0.stop()
    }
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
