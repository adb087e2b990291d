//! Lends a stream's lexer to code that reads some of the text by itself.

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
    /// Whether the reason for that is bytes that are not UTF-8, which the stream will report next.
    pub is_broken: bool,
}

impl<T: Streamable> Feeder<T> {
    /// Calls `read` with the lexer, for a format that rules alone cannot read, such as one whose
    /// text says how the rest is delimited.
    ///
    /// The lexer is an ordinary one over the text that the feeder holds, and is
    /// [`partial`](Lexer::partial) unless that is the last. So `read` and the callbacks may look ahead
    /// and move it. `read` returns `Continue` to be called again, or `Break` when it can do no more
    /// with this text. The next loan starts where it has left the lexer.
    ///
    /// After `Break`, `read` is not called until that is worth the time: when the token at which the
    /// lexer gave `None` may be complete or, if it gave no `None`, when another line end has come. It is
    /// also called whenever the unread text is short, or has grown by a quarter.
    ///
    /// It returns `None` if it has not called `read`, because it needs more input or has finished. An
    /// error is the stream's last. `max_token_len` bounds the text that it holds, and not each token.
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
            let waited = lexer.edit(|parts| refill.until_ready(parts, |_, _| Break(None)));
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
        lexer.edit(|parts| {
            parts.lexer.scanner.end_loan(&parts.window, supply, flow.is_break());
            refill.after_loan(parts);
        });
        Some(Ok(()))
    }

    /// Has it hold the input from this offset on, until this is called again. Otherwise it drops what
    /// has been lexed. What it holds counts toward `max_token_len`.
    #[inline]
    pub fn keep_from(&mut self, offset: usize) {
        self.refill.kept_from = offset;
    }

    /// A stretch of the input, if it holds all of that.
    #[inline]
    pub fn text(&self, span: Span) -> Option<&T::Text> {
        let scanner = &self.lexer.get().scanner;
        let start = span.start.checked_sub(scanner.origin())?;
        scanner.source().try_part(start..span.end.checked_sub(scanner.origin())?)
    }
}
