//! The loop that lexes many tokens in a row, for `take_each` and `drain_into`.
//!
//! `next_token` has to load the lexer's position from memory and store it again for every token. This loop
//! keeps the position in local variables, and so in registers, while the shortcuts (the generated fast path)
//! find plain tokens and skips. For any other match it hands control to a [`Consumer`], which brings the
//! lexer up to date and finishes the step. The items are the same as those of `next_token`.

use core::ops::ControlFlow::{self, Break, Continue};

use super::automaton::{Found, Scan};
use super::history::History;
use super::lex::{Lex, Lexer};
use super::step::{Next, Yield};
use crate::scan::{Rule, State};
use crate::text::{Span, Text};

/// Decides what becomes of each match that [`Lexer::drive`] finds.
pub(crate) trait Consumer<'s, T: Lex<'s>> {
    /// Handles the match of a plain rule. It either stores the token and returns `None`, or returns the token
    /// for the loop's `take` closure. The lexer's current token has not been moved to `start..end`.
    fn plain(&mut self, rule: Rule, start: usize, end: usize) -> Option<T>;

    /// Finishes a step that the loop cannot finish by itself. Afterwards the loop reloads its position from
    /// the lexer.
    fn conclude(&mut self, lex: &mut Lexer<'s, T>, scan: Scan) -> Concluded<T, T::Error>;
}

/// What the loop does after [`Consumer::conclude`].
pub(crate) enum Concluded<T, E> {
    /// Pass this token to the `take` closure.
    Take(T),
    /// Look for the next match.
    GoOn,
    /// Return, since there are no more matches.
    Stop,
    /// Return this error.
    Fail(E),
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Lexes until a match ends at or after `limit`, or until the consumer or `take` ends the loop.
    ///
    /// Plain tokens and skips do not update the lexer, which is brought up to date on the way out. `take` is
    /// called in only one place, so that the optimiser inlines it.
    #[inline(always)]
    pub(crate) fn drive<B>(
        &mut self,
        limit: Option<usize>,
        mut consumer: impl Consumer<'s, T>,
        mut take: impl FnMut(T, &'s T::Source, Span) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, T::Error> {
        let source = self.scanner.source();
        // As locals, these stay in registers from one plain token to the next.
        let mut input = self.scanner.open_bytes();
        let mut mode = self.scanner.start_index();
        let mut start = self.scanner.start();
        let mut end = self.scanner.end();
        while !matches!(limit, Some(limit) if end >= limit) {
            #[cfg(test)]
            crate::steps::count_steps(1);
            let scan = T::__shortcut(input, end, mode, self.scanner.settings());
            start = scan.1;
            end = scan.2;
            let token = match scan.0 {
                Found::Plain(rule) if const { !T::__History::EXISTS } => {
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
            // `start..end` is also the span in the whole input. Only a stream's source starts at another
            // offset than 0, and a stream's callbacks may not lex.
            if let Break(result) = take(token, source.part(start..end), start..end) {
                self.scanner.set_token(start, end);
                return Ok(Break(result));
            }
        }
        self.scanner.set_token(start, end);
        Ok(Continue(()))
    }

    /// Calls `take` with each token, its text and its span, until `take` breaks or the input ends.
    ///
    /// This is quicker than calling [`next_token`](Self::next_token) in a loop, but each call site gets its
    /// own copy of the lexer's code. For a lexer with many large modes, each can add a minute to a release
    /// build.
    ///
    /// ```
    /// # use std::ops::ControlFlow::{Break, Continue};
    /// lexgen::lexer! {
    ///     enum Token;
    ///
    ///     skip ' ';
    ///     ['a'-'z']+ => Word;
    ///     ';' => End;
    /// }
    ///
    /// let mut words = Vec::new();
    /// let flow = Token::lexer("to be; or").take_each(|token, text, span| match token {
    ///     Token::Word => {
    ///         words.push(text);
    ///         Continue(())
    ///     }
    ///     Token::End => Break(span),
    /// })?;
    /// assert_eq!(words, ["to", "be"]);
    /// assert_eq!(flow, Break(5..6));
    /// # Ok::<(), lexgen::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// It stops at the first lexical error and returns it. Another call goes on after that error.
    #[inline(always)]
    pub fn take_each<B>(
        &mut self,
        take: impl FnMut(T, &'s T::Source, Span) -> ControlFlow<B>,
    ) -> Result<ControlFlow<B>, T::Error> {
        self.drive(None, EachToken, take)
    }

    /// Finishes a step whose match is the current token. It is out of line to keep the actions out of the
    /// loop.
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
        // `opaque` hides the rule from the optimiser. Where the rule is a constant, the optimiser would jump
        // into the middle of the `match` that makes the token. That `match` would then stay a jump table,
        // which mispredicts at most keywords.
        Some(T::__plain_token(crate::unchecked::opaque(rule)))
    }

    #[inline(always)]
    fn conclude(
        &mut self,
        lex: &mut Lexer<'s, T>,
        Scan(found, start, end): Scan,
    ) -> Concluded<T, T::Error> {
        crate::hint::cold_path();
        lex.scanner.set_token(start, end);
        // The calls below take only a rule or a state. If they took the whole `Scan`, the loop would keep it
        // in memory for every token.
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
