//! Lends a stream's lexer to code that reads some of the text by itself.
//!
//! During a loan the lexer acts as an ordinary partial lexer over the window: its offsets count from the
//! window's start, and it may look ahead. Afterwards the stream takes the lexer back wherever the borrower
//! left it. If the borrower needs more input, `refill` decides when the next loan is worth making.

use core::ops::ControlFlow::{self, Break};

use super::error::StreamError;
use super::feeder::Feeder;
use super::streamable::Streamable;
use crate::lexer::{Lexer, Supply};
use crate::text::{Span, Text};

/// What [`Feeder::lend`] says about the text of the lexer that it lends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loan {
    /// Where that text starts in the whole input. The lexer's offsets count from there.
    pub origin: usize,
    /// Whether no more text will come.
    pub is_last: bool,
    /// Whether the text ends because the next bytes are not UTF-8. The stream will report them next.
    pub is_broken: bool,
}

impl<T: Streamable> Feeder<T> {
    /// Calls `read` with the lexer, for a format that rules alone cannot read, such as one whose
    /// text says how the rest is delimited.
    ///
    /// The lexer is an ordinary one over the text that the feeder holds, and is
    /// [`partial`](Lexer::partial) unless no more text will come. So `read` and the callbacks may look ahead
    /// and move it. `read` returns `Continue` if the next `lend` should call it at once, or `Break` if it can
    /// do no more with this text. The next loan starts where `read` has left the lexer.
    ///
    /// After `Break`, `lend` calls `read` again only when new input makes that worth the time:
    ///
    /// - when the unread text is short, or has grown by a quarter;
    /// - if the lexer had yielded `None`, when the token at that place may be complete;
    /// - if it had not, when another line end has arrived.
    ///
    /// `lend` returns `None` if it has not called `read`, because the feeder needs more input or has finished.
    /// An error ends the stream. Here `max_token_len` bounds the text that the feeder holds, not each token.
    ///
    /// ```
    /// # use std::ops::ControlFlow::{Break, Continue};
    /// lexgen::lexer! {
    ///     enum Header;
    ///     (['0'-'9']+ as len) ':' => Len(usize), capture = len;
    /// }
    ///
    /// let mut feeder = Header::feeder();
    /// let mut strings = Vec::new();
    /// for chunk in ["3:a", "bc2", ":12"] {
    ///     feeder.feed(chunk);
    ///     while let Some(result) = feeder.lend(|lex, _| {
    ///         let Some(Ok(Header::Len(len))) = lex.next_token() else { return Break(()) };
    ///         let Some(string) = lex.remainder().get(..len) else {
    ///             lex.seek(lex.span().start);
    ///             return Break(());
    ///         };
    ///         strings.push(string.to_owned());
    ///         lex.bump(len);
    ///         Continue(())
    ///     }) {
    ///         result?;
    ///     }
    /// }
    /// assert_eq!(strings, ["abc", "12"]);
    /// # Ok::<(), lexgen::StreamError>(())
    /// ```
    pub fn lend(
        &mut self,
        read: impl for<'a> FnOnce(&mut Lexer<'a, T::Token<'a>>, Loan) -> ControlFlow<()>,
    ) -> Option<Result<(), StreamError<T::Failure>>> {
        let Self { lexer, refill } = self;
        if lexer.get().scanner.awaited().is_some() {
            let waited = lexer.edit(|detached| refill.until_ready(detached, |_, _| Break(None)));
            if let Break(stop) = waited {
                return stop.map(Err);
            }
        }
        let supply = lexer.get().scanner.supply();
        let loan = Loan {
            origin: lexer.get().scanner.origin(),
            is_last: supply != Supply::More,
            is_broken: supply == Supply::Cut,
        };
        let flow = lexer.lend(|lexer| {
            lexer.scanner.begin_loan();
            read(lexer, loan)
        });
        lexer.edit(|detached| {
            detached.lexer.scanner.end_loan(&detached.window, supply, flow.is_break());
            refill.after_loan(detached);
        });
        Some(Ok(()))
    }

    /// Makes the feeder hold the input from `offset` on, until this is called again with another offset.
    ///
    /// Otherwise the feeder drops text that has been lexed. The text that it holds counts toward
    /// `max_token_len`.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     enum Token;
    ///
    ///     skip ' ';
    ///     ['a'-'z']+ => Word;
    ///     ';' => End;
    /// }
    ///
    /// let mut feeder = Token::feeder();
    /// feeder.keep_from(0);
    /// let mut statements = Vec::new();
    /// let mut start = 0;
    /// for chunk in ["drop the ", "old table;st", "op;"] {
    ///     feeder.feed(chunk);
    ///     while let Some(token) = feeder.next_token() {
    ///         if let Token::End = token? {
    ///             let end = feeder.span().end;
    ///             statements.push(feeder.text(start..end).unwrap().to_owned());
    ///             start = end;
    ///             feeder.keep_from(start);
    ///         }
    ///     }
    /// }
    /// assert_eq!(statements, ["drop the old table;", "stop;"]);
    /// # Ok::<(), lexgen::StreamError>(())
    /// ```
    #[inline]
    pub fn keep_from(&mut self, offset: usize) {
        self.refill.kept_from = offset;
    }

    /// The text of a span of the whole input, if the feeder still holds all of it. See
    /// [`keep_from`](Self::keep_from).
    #[inline]
    pub fn text(&self, span: Span) -> Option<&T::Text> {
        let scanner = &self.lexer.get().scanner;
        let start = span.start.checked_sub(scanner.origin())?;
        let end = span.end.checked_sub(scanner.origin())?;
        scanner.source().try_part(start..end)
    }
}
