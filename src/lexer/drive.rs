//! The loop that lexes many tokens in a row, for `take_each` and `drain_into`.

use core::ops::ControlFlow::{self, Break, Continue};

use super::automaton::{Found, Scan};
use super::history::History;
use super::lex::{Lex, Lexer};
use super::step::{Next, Yield};
use crate::scan::{Rule, State};
use crate::text::{Span, Text};

/// What [`Lexer::drive`] hands its matches to.
pub(crate) trait Consumer<'s, T: Lex<'s>> {
    /// Stores the token of a plain rule, or returns it for the loop's `take` closure. The lexer's
    /// current token has not yet been moved to `start..end`.
    fn plain(&mut self, rule: Rule, start: usize, end: usize) -> Option<T>;

    /// Ends a step whose match is neither a plain token nor a skip.
    fn conclude(&mut self, lex: &mut Lexer<'s, T>, scan: Scan) -> Concluded<T, T::Error>;
}

/// What the loop does after [`Consumer::conclude`].
pub(crate) enum Concluded<T, E> {
    /// It passes this token to its `take` closure.
    Take(T),
    /// It looks for the next match.
    GoOn,
    /// It ends, since there are no more matches.
    Stop,
    /// It ends with this error.
    Fail(E),
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Lexes until a match ends at `limit` or later, or the consumer or `take` ends the loop. Plain tokens
    /// and skips leave the lexer untouched until then. `take` is called in one place, so that it is inlined.
    #[inline(always)]
    pub(crate) fn drive<B>(
        &mut self,
        limit: Option<usize>,
        mut consumer: impl Consumer<'s, T>,
        mut take: impl FnMut(T, &'s T::Source, Span) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, T::Error> {
        let source = self.scanner.source();
        // Kept out of the lexer, these stay in registers from one plain token to the next.
        let mut input = self.scanner.open_bytes();
        let mut mode = self.scanner.start_index();
        let mut start = self.scanner.start();
        let mut end = self.scanner.end();
        while !matches!(limit, Some(limit) if end >= limit) {
            #[cfg(test)]
            crate::steps::count_steps(1);
            let scan = T::shortcut(input, end, mode, self.scanner.settings());
            start = scan.1;
            end = scan.2;
            let token = match scan.0 {
                Found::Plain(rule) if const { !T::History::EXISTS } => {
                    let Some(token) = consumer.plain(rule, start, end) else { continue };
                    token
                }
                Found::Skip => continue,
                _ => {
                    let concluded = consumer.conclude(self, scan);
                    input = self.scanner.open_bytes();
                    mode = self.scanner.start_index();
                    start = self.scanner.start();
                    end = self.scanner.end();
                    match concluded {
                        Concluded::Take(token) => token,
                        Concluded::GoOn => continue,
                        Concluded::Stop => return Ok(Continue(())),
                        Concluded::Fail(error) => return Err(error),
                    }
                }
            };
            // Only a stream has an origin, and its callbacks may not lex.
            if let Break(result) = take(token, source.part(start..end), start..end) {
                self.scanner.set_token(start, end);
                return Ok(Break(result));
            }
        }
        self.scanner.set_token(start, end);
        Ok(Continue(()))
    }

    /// Hands each token, with its text and span, to `take`, until that breaks or there are no more.
    ///
    /// It is quicker than calling [`next_token`](Self::next_token) in a loop, but each place that calls
    /// it gets its own copy of the lexer's code. For a lexer with many large modes, a release build can take
    /// a minute longer for each.
    ///
    /// # Errors
    ///
    /// It stops at the first error. Another call goes on after it.
    #[inline(always)]
    pub fn take_each<B>(
        &mut self,
        take: impl FnMut(T, &'s T::Source, Span) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, T::Error> {
        self.drive(None, EachToken, take)
    }

    #[inline(never)]
    fn conclude_aside(&mut self, rule: Rule) -> Next<T, T::Error> {
        let scan = Scan(Found::of::<T>(rule), self.scanner.start(), self.scanner.end());
        self.conclude(scan, Yield::ThisItem)
    }
}

/// The consumer of `take_each`, which returns every token for the `take` closure.
struct EachToken;

impl<'s, T: Lex<'s>> Consumer<'s, T> for EachToken {
    #[inline(always)]
    fn plain(&mut self, rule: Rule, _: usize, _: usize) -> Option<T> {
        // Where the rule is a constant, the optimiser would jump into the middle of the `match` that
        // makes the token. That `match` then stays a jump table, which mispredicts at most keywords.
        Some(T::plain_token(crate::unchecked::opaque(rule)))
    }

    #[inline(always)]
    fn conclude(
        &mut self,
        lex: &mut Lexer<'s, T>,
        Scan(found, start, end): Scan,
    ) -> Concluded<T, T::Error> {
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
            Some(Ok(token)) => Concluded::Take(token),
            Some(Err(error)) => Concluded::Fail(error),
            None if lex.scanner.take_skip() => Concluded::GoOn,
            None => Concluded::Stop,
        }
    }
}
