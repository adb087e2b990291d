//! The loop that lexes many tokens in a row, for `take_each` and `drain_into`.

use core::ops::ControlFlow::{self, Break, Continue};

use super::automaton::{Found, Scan};
use super::history::History;
use super::lex::{Lex, Lexer};
use super::step::{Next, Yield, fieldless};
use crate::scan::{Rule, State};
use crate::text::{Span, Text};

/// What [`Lexer::drive`] hands its matches to. Either method may end the loop with a `Break`.
pub(crate) trait Consumer<'s, T: Lex<'s>> {
    type Break;

    /// Whether the loop should look for a match at this offset in the source. If not, it ends.
    fn goes_on_at(&self, offset: usize) -> ControlFlow<Self::Break>;

    /// Ends a step whose match is neither a plain token nor a skip. It may return a token for `take`.
    fn conclude(
        &mut self,
        lex: &mut Lexer<'s, T>,
        scan: Scan,
    ) -> ControlFlow<Self::Break, Option<T>>;

    /// Takes a token, and its place in the source. The lexer may not stand there yet.
    fn take(&mut self, token: T, start: usize, end: usize) -> ControlFlow<Self::Break>;
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Lexes until the consumer ends the loop. Plain tokens and skips leave the lexer untouched until then.
    #[inline(always)]
    pub(crate) fn drive<C: Consumer<'s, T>>(&mut self, mut consumer: C) -> C::Break {
        let mut outset = self.scanner.outset();
        let mut token_start = self.scanner.start();
        let result = loop {
            if let Break(result) = consumer.goes_on_at(outset.at) {
                break result;
            }
            let scan @ Scan(found, start, end) = self.scanner.scan_from(&outset);
            token_start = start;
            outset.at = end;
            let token = match found {
                Found::Plain(rule) if const { !T::History::EXISTS } => fieldless(rule),
                Found::Skip => continue,
                _ => {
                    let concluded = consumer.conclude(self, scan);
                    outset = self.scanner.outset();
                    token_start = self.scanner.start();
                    match concluded {
                        Continue(Some(token)) => token,
                        Continue(None) => continue,
                        Break(result) => return result,
                    }
                }
            };
            if let Break(result) = consumer.take(token, token_start, outset.at) {
                break result;
            }
        };
        self.scanner.set_token(token_start, outset.at);
        result
    }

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
        take: impl FnMut(T, &'s T::Source, Span) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, T::Error> {
        self.drive(EachToken { source: self.scanner.source(), take })
    }

    #[inline(never)]
    fn conclude_aside(&mut self, rule: Rule) -> Next<T, T::Error> {
        let scan = Scan(Found::of::<T>(rule), self.scanner.start(), self.scanner.end());
        self.conclude(scan, Yield::ThisItem)
    }
}

/// The consumer of `take_each`.
struct EachToken<'s, S: ?Sized, F> {
    source: &'s S,
    take: F,
}

impl<'s, T, F, B> Consumer<'s, T> for EachToken<'s, T::Source, F>
where
    T: Lex<'s>,
    F: FnMut(T, &'s T::Source, Span) -> ControlFlow<B>,
{
    type Break = Result<ControlFlow<B>, T::Error>;

    #[inline(always)]
    fn goes_on_at(&self, _: usize) -> ControlFlow<Self::Break> {
        Continue(())
    }

    #[inline(always)]
    fn conclude(
        &mut self,
        lex: &mut Lexer<'s, T>,
        Scan(found, start, end): Scan,
    ) -> ControlFlow<Self::Break, Option<T>> {
        crate::hint::cold_path();
        lex.scanner.set_token(start, end);
        // Passed whole, the scan would be kept in memory for every token.
        let item = match found {
            Found::Plain(rule) | Found::ChangesMode(rule) | Found::Action(rule) => {
                lex.conclude_aside(rule)
            }
            Found::Unfinished(state) => lex.step_by_table(Some(State(state)), Yield::ThisItem),
            Found::Skip | Found::Nothing => lex.step_by_table(None, Yield::ThisItem),
        };
        match item {
            Some(Ok(token)) => Continue(Some(token)),
            Some(Err(error)) => Break(Err(error)),
            None if lex.scanner.take_skip() => Continue(None),
            None => Break(Ok(Continue(()))),
        }
    }

    #[inline(always)]
    fn take(&mut self, token: T, start: usize, end: usize) -> ControlFlow<Self::Break> {
        // Only a stream has an origin, and its callbacks may not lex.
        match (self.take)(token, self.source.part(start..end), start..end) {
            Continue(()) => Continue(()),
            Break(result) => Break(Ok(Break(result))),
        }
    }
}
