//! Lists the tokens of each input on standard output, and its errors on standard error.
//!
//! A command takes text from a [`Listing`] a chunk at a time, lexes it, and hands back the kind and span of
//! each token. The listing keeps just enough recent text to print those tokens and to quote the line of an
//! error, so a lexer that streams needs little memory however long its input is.

mod bytes;
mod progress_bar;
mod recent_text;
mod rows;

use std::io;
use std::ops::Range;

use clap::Args;
use lexgen::ErrorKind;
use sql_lexer::{Options, Part};

use crate::input::{Input, InputArgs};
use crate::report;
use crate::status::{Failure, Outcome, Status};
use progress_bar::Progress;
use recent_text::{Excerpt, RecentText};
use rows::{FLUSH_LEN, Format, Row, Rows, Terminator};

#[derive(Args)]
pub struct ListingArgs {
    #[command(flatten)]
    input: InputArgs,
    /// How to print the tokens
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Print each error among the tokens, in its place, and not on standard error
    #[arg(long)]
    errors: bool,
}

impl ListingArgs {
    /// Calls `lex` with a listing for each input. `sql` is given if the inputs are SQL, whose literals may
    /// hold bytes that are not UTF-8.
    pub fn list(
        &self,
        sql: Option<Options>,
        mut lex: impl FnMut(&mut Listing) -> Result<(), Failure>,
    ) -> Outcome {
        self.for_each_input(sql, |input, rows, status| {
            let mut listing = Listing::new(input, rows);
            let result = lex(&mut listing);
            *status = listing.status.max(*status);
            listing.flush()?;
            result
        })
    }

    /// Calls `list` for each input, and returns the worst status. An input that cannot be read is reported
    /// and skipped, but a failure to write the output ends the command.
    fn for_each_input(
        &self,
        sql: Option<Options>,
        mut list: impl FnMut(Input, Rows, &mut Status) -> Result<(), Failure>,
    ) -> Outcome {
        let mut worst = Status::Clean;
        for input in self.input.inputs(sql) {
            let result = input.and_then(|input| {
                let file = self.input.has_several().then(|| input.name());
                let rows = Rows::new(self.format, self.errors, file);
                list(input, rows, &mut worst)
            });
            match result {
                Ok(()) => {}
                Err(failure @ Failure::Output(_)) => return Ok(worst.max(failure.report())),
                Err(failure) => worst = worst.max(failure.report()),
            }
        }
        Ok(worst)
    }
}

/// One input and its output. Spans are byte offsets into the whole decoded text, and are given in order.
pub struct Listing {
    input: Input,
    recent: RecentText,
    rows: Rows,
    progress: Progress,
    /// The span last given to [`Self::remember`], and a copy of the text around it.
    remembered: Option<(Range<usize>, Excerpt)>,
    /// A read error, which is held back until the text before it has been lexed.
    failure: Option<Failure>,
    status: Status,
}

impl Listing {
    fn new(input: Input, rows: Rows) -> Self {
        let progress = Progress::new(input.name());
        Self {
            input,
            recent: RecentText::new(),
            rows,
            progress,
            remembered: None,
            failure: None,
            status: Status::Clean,
        }
    }

    /// Whether the input starts with a byte-order mark. The mark is not part of the text.
    pub fn had_mark(&self) -> bool {
        self.input.had_mark
    }

    /// Reads all the text, for a lexer that does not stream.
    pub fn read_to_end(&mut self) -> Result<String, Failure> {
        let mut text = Vec::new();
        while let Some(chunk) = self.next_chunk(0)? {
            text.extend_from_slice(chunk);
        }
        String::from_utf8(text).map_err(Failure::new)
    }

    /// Returns the next chunk of text, or `None` at the end. The text before `keep_from` may be discarded, so
    /// no later span may start before that offset.
    pub fn next_chunk(&mut self, keep_from: usize) -> Result<Option<&[u8]>, Failure> {
        self.flush()?;
        self.recent.forget_before(keep_from);
        if let Some(failure) = self.failure.take() {
            return Err(failure);
        }
        let read = self.input.read_chunk(self.recent.buffer());
        let has_more = matches!(read, Ok(true));
        self.failure = read.err();
        self.progress.hide_during(|| self.input.print_notes());
        self.progress.update(self.input.progress());
        let chunk = self.recent.release(has_more);
        let has_ended = !has_more && chunk.is_empty() && self.failure.is_none();
        Ok(if has_ended { None } else { Some(chunk) })
    }

    pub fn slice(&self, span: Range<usize>) -> &[u8] {
        self.recent.slice(span)
    }

    /// Saves the text around `span`, so that an error can still point there after that text has been
    /// discarded. Only the latest span is kept.
    pub fn remember(&mut self, span: Range<usize>) {
        self.remembered = Some((span.clone(), self.recent.excerpt(span)));
    }

    #[inline]
    pub fn token(&mut self, kind: &str, span: Range<usize>) -> Result<(), Failure> {
        self.row(Ok(kind), span)
    }

    #[inline]
    fn row(&mut self, kind: Result<&str, &str>, span: Range<usize>) -> Result<(), Failure> {
        let place = self.recent.place(span.start);
        let text = self.recent.slice(span.clone());
        self.rows.push(Row { kind, text, span, place, terminator: Terminator::NotAPart })?;
        self.flush_if_full()
    }

    /// Lists a part of an SQL script.
    pub fn part(&mut self, kind: &str, part: Part<'_, [u8]>) -> Result<(), Failure> {
        let span = part.span();
        let place = self.recent.place(span.start);
        let terminator = match part.terminator() {
            Some(span) => Terminator::Text(self.recent.slice(span)),
            None => Terminator::Missing,
        };
        self.rows.push(Row { kind: Ok(kind), text: part.text(), span, place, terminator })?;
        self.flush_if_full()
    }

    /// Prints a note about the input, after the rows so far.
    pub fn note(&mut self, message: &str) -> Result<(), Failure> {
        self.flush()?;
        self.progress.hide_during(|| report::note(&format!("{}: {message}", self.input.name())));
        Ok(())
    }

    #[inline]
    fn flush_if_full(&mut self) -> Result<(), Failure> {
        if self.rows.waiting() >= FLUSH_LEN {
            self.flush()?;
        }
        Ok(())
    }

    pub fn error(
        &mut self,
        kind: ErrorKind,
        message: &str,
        span: Range<usize>,
    ) -> Result<(), Failure> {
        self.status = Status::Errors;
        if self.rows.has_errors {
            return self
                .row(Err(message), listed_span(kind, span, &self.rows, self.recent.released()));
        }
        // Flush first, so that a terminal shows the error after the tokens that precede it.
        self.flush()?;
        let Excerpt { place, text, mark } = match self.remembered.take_if(|(at, _)| *at == span) {
            Some((_, excerpt)) => excerpt,
            None => self.recent.excerpt(span),
        };
        let name = self.input.name();
        self.progress.hide_during(|| report::error_at(message, name, place, &text, mark));
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        match self.rows.waiting() {
            0 => Ok(()),
            _ => self.progress.hide_during(|| self.rows.flush()),
        }
    }
}

/// The span that an error's row shows. The error for an unclosed mode or bracket points back to the token that
/// opened it, and that token has a row already. The error gets an empty span at the end of the input or of the
/// rows so far instead, so that the texts of the rows still join up into the input.
fn listed_span(kind: ErrorKind, span: Range<usize>, rows: &Rows, input_len: usize) -> Range<usize> {
    match kind {
        ErrorKind::UnclosedMode => input_len..input_len,
        ErrorKind::UnclosedBracket => rows.end..rows.end,
        // The margin has a row already if it is trivia.
        ErrorKind::BadIndent | ErrorKind::IndentTooDeep if span.start < rows.end => {
            rows.end..rows.end
        }
        _ => span,
    }
}
