//! Lists the tokens of each input on standard output, and its errors on standard error.

mod progress;
mod rows;
mod window;

use std::io::{self, Write};
use std::ops::Range;

use clap::Args;

use crate::input::{Input, InputArgs};
use crate::report;
use crate::status::{Failure, Outcome, Status};
use progress::Progress;
use rows::{Format, Rows};
use window::Window;

/// Rows are written once this many bytes of them wait, and whenever the input is read.
const FLUSH_LEN: usize = 64 << 10;

#[derive(Args)]
pub struct ListingArgs {
    #[command(flatten)]
    input: InputArgs,
    /// How to print the tokens
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

impl ListingArgs {
    /// Has `lex` fill a listing for each input. One that cannot be read does not stop the others.
    pub fn list(&self, mut lex: impl FnMut(&mut Listing) -> Result<(), Failure>) -> Outcome {
        let mut worst = Status::Clean;
        for input in self.input.inputs() {
            let result = input.and_then(|input| {
                let mut listing = Listing::new(input, self);
                let result = lex(&mut listing);
                worst = worst.max(listing.status);
                listing.flush()?;
                result
            });
            match result {
                Ok(()) => {}
                Err(failure @ Failure::Message(_)) => worst = worst.max(failure.report()),
                Err(failure @ Failure::Output(_)) => return Ok(worst.max(failure.report())),
            }
        }
        Ok(worst)
    }
}

/// One input and its output. Spans are byte offsets into its whole text, and come in order.
pub struct Listing {
    input: Input,
    window: Window,
    rows: Rows,
    progress: Progress,
    status: Status,
}

impl Listing {
    fn new(input: Input, args: &ListingArgs) -> Self {
        let rows = Rows::new(args.format, args.input.has_several().then(|| input.name()));
        let progress = Progress::new(input.name());
        Self { input, window: Window::new(), rows, progress, status: Status::Clean }
    }

    /// All the text, for a lexer that does not stream.
    #[allow(dead_code)]
    pub fn read_to_end(&mut self) -> Result<String, Failure> {
        let mut text = String::new();
        while let Some(chunk) = self.next_chunk(0)? {
            text.push_str(chunk);
        }
        Ok(text)
    }

    /// More of the text, or `None` at its end. No later span may start before `keep_from`.
    pub fn next_chunk(&mut self, keep_from: usize) -> Result<Option<&str>, Failure> {
        self.flush()?;
        self.window.forget_before(keep_from);
        let has_more = self.input.read_chunk(self.window.text_mut())?;
        self.progress.hide_during(|| self.input.print_notes());
        self.progress.update(self.input.progress());
        let chunk = self.window.release(has_more);
        Ok((has_more || !chunk.is_empty()).then_some(chunk))
    }

    pub fn token(&mut self, kind: &str, span: Range<usize>) -> Result<(), Failure> {
        let place = self.window.place(span.start);
        self.rows.push(kind, self.window.slice(span.clone()), span, place)?;
        if self.rows.waiting().len() >= FLUSH_LEN {
            self.flush()?;
        }
        Ok(())
    }

    pub fn error(&mut self, message: &str, span: Range<usize>) -> Result<(), Failure> {
        self.status = Status::Errors;
        // On a terminal the error then stands after the tokens before it.
        self.flush()?;
        let place = self.window.place(span.start);
        let (text, span) = self.window.around(span);
        let name = self.input.name();
        self.progress.hide_during(|| report::error_at(message, name, place, text, span));
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        if !self.rows.waiting().is_empty() {
            self.progress.hide_during(|| io::stdout().write_all(self.rows.waiting()))?;
            self.rows.clear();
        }
        Ok(())
    }
}
