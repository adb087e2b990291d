//! Reads a script as its client does: the rules' tokens, corrected by what has come before.
//!
//! Most tokens need no correction, and pass in one tight loop. The reader looks at the first few of each
//! statement, at a few kinds, and at all of them while the script has a delimiter of its own.

mod batch;
mod commands;
mod delimiter;
mod rows;
mod watch;

use core::ops::ControlFlow::{self, Break, Continue};

use lexgen::Lexer;

use crate::rules::KindMode;
use crate::script::{Role, Script};
use crate::{Dialect, Error, ErrorKind, Kind, Span, errors};
pub use batch::Batch;
use batch::Pause;
pub use commands::starts_line;
pub use rows::{PIECE_LEN, Rows};
pub use watch::{Unwatched, Watch};

/// Why a batch has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The next batch goes on from here.
    Batch,
    End,
    /// The text is not whole, and a new reader must go on once there is more.
    Needs(Need),
}

/// What must arrive before another try is worth its time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Anything,
    LineEnd,
    TokenEnd,
}

/// Some of a script's text.
#[derive(Clone, Copy, Debug)]
pub struct View<'s> {
    pub text: &'s str,
    /// Where it lies in the whole input.
    pub origin: usize,
    /// Whether only blanks precede it on its line.
    pub starts_line: bool,
    /// Whether the input ends with it.
    pub is_last: bool,
}

impl<'s> View<'s> {
    #[inline]
    pub fn whole(text: &'s str) -> Self {
        Self { text, origin: 0, starts_line: true, is_last: true }
    }

    /// Where a span of its text lies in the whole input.
    pub fn in_input(self, span: Span) -> Span {
        self.origin + span.start..self.origin + span.end
    }

    #[inline]
    fn lexer(self, at: usize, script: &Script) -> Lexer<'s, Kind> {
        let mut lexer = Kind::lexer(self.text);
        lexer.switch_mode(script.mode());
        if script.is_qualified {
            lexer.push_mode(KindMode::Qualified);
        }
        lexer.seek(at);
        if self.is_last { lexer } else { lexer.partial() }
    }
}

#[derive(Clone, Debug)]
pub struct Reader<'s> {
    pub view: View<'s>,
    pub script: Script,
    pub batch: Batch<'s>,
    pub lexer: Lexer<'s, Kind>,
    /// From the current token up to here, no delimiter starts.
    undelimited: usize,
}

impl<'s> Reader<'s> {
    #[inline]
    pub fn new(view: View<'s>, at: usize, script: Script) -> Self {
        let (lexer, batch) = (view.lexer(at, &script), Batch::new(view.text, at, &script));
        Self { view, script, batch, lexer, undelimited: 0 }
    }

    /// Replaces the batch with the next.
    pub fn fill(&mut self) -> Stop {
        self.start_batch();
        loop {
            if let Break(stop) = self.step() {
                self.script.is_qualified = self.lexer.mode_depth() > 0;
                return stop;
            }
        }
    }

    #[inline]
    pub fn start_batch(&mut self) {
        self.batch.clear();
        if self.batch.quoting != self.script.quoting {
            self.batch.quote_by(self.script.quoting);
            self.lexer.switch_mode(self.script.mode());
        }
    }

    /// Whether the next item is simply the lexer's, so that a caller may take it and [`settle`](Self::settle) it.
    #[inline]
    pub fn follows_lexer(&self) -> bool {
        self.script.rows.is_none()
            && !self.script.awaits_line_end()
            && !self.script.delimiter.is_custom()
    }

    #[inline]
    pub fn unwatched(&self, keeps_trivia: bool) -> Unwatched {
        Unwatched::new(self.script.watch(), self.script.options.dialect, keeps_trivia)
    }

    /// Adds to the batch.
    pub fn step(&mut self) -> ControlFlow<Stop> {
        if self.batch.quoting != self.script.quoting || !self.batch.has_room() {
            return Break(Stop::Batch);
        } else if self.script.rows.is_some() {
            return self.read_rows();
        } else if self.script.awaits_line_end() && self.pass_line_end()? {
            return Continue(());
        }
        let unwatched = self.unwatched(self.batch.keeps_trivia);
        let (item, span) = match self.script.delimiter.is_custom() {
            true => self.lex_up_to_delimiter(),
            false => match self.batch.take_unwatched(&mut self.lexer, unwatched) {
                Pause::Full => return Break(Stop::Batch),
                Pause::At(item) => (item, self.lexer.span()),
            },
        };
        self.settle(item, span)
    }

    /// Adds the lexer's item to the batch, or what the script makes of it.
    #[inline]
    pub fn settle(&mut self, item: Option<Result<Kind, Error>>, span: Span) -> ControlFlow<Stop> {
        let Some(item) = item else { return Break(self.run_out(span.start)) };
        if let Ok(comment @ (Kind::LineComment | Kind::BlockComment)) = item {
            self.script.is_in_comment = comment == Kind::LineComment
                && self.script.options.dialect == Dialect::Sqlite
                && !self.script.is_between_statements();
            self.batch.push(comment, Role::Trivia, span);
            return Continue(());
        }
        self.batch.skip_to(span.start);
        if self.read_command(item.as_ref().ok().copied(), span.clone())? {
            return Continue(());
        }
        match item {
            Ok(kind) => self.read_token(kind, span),
            Err(error) => {
                self.read_error(error, span);
                Break(Stop::Batch)
            }
        }
    }

    #[inline]
    fn read_token(&mut self, mut kind: Kind, mut span: Span) -> ControlFlow<Stop> {
        let is_mysql = self.script.options.dialect == Dialect::MySql;
        match kind {
            Kind::ConditionalStart => {
                self.script.conditional = Some(self.view.in_input(span.clone()))
            }
            Kind::ConditionalEnd if self.script.conditional.take().is_none() => {
                (kind, span.end) = (Kind::Star, span.start + 1);
                self.lexer.seek(span.end);
            }
            // It is a `go` that does not stand alone.
            Kind::Terminator if !is_mysql => kind = Kind::Ident,
            _ if is_mysql && kind.is_keyword() => match self.view.text.as_bytes()[span.end..] {
                [b'.'] if !self.view.is_last => return Break(Stop::Needs(Need::Anything)),
                [b'.', b'$' | b'_' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | 0x80.., ..] => {
                    kind = Kind::Ident
                }
                _ => {}
            },
            _ => {}
        }
        let role = self.script.follow(kind, &self.view.text[span.clone()]);
        self.batch.push(kind, role, span);
        Continue(())
    }

    #[cold]
    fn read_error(&mut self, error: Error, span: Span) {
        let (text, dialect) = (&self.view.text[span.clone()], self.script.options.dialect);
        // SQLite itself lets the end of the input close a comment.
        let role = match dialect == Dialect::Sqlite && text.starts_with("/*") {
            true => Role::Trivia,
            false => self.script.follow(Kind::Operator, text),
        };
        let error =
            errors::explain(error, text, dialect).with_span(self.view.in_input(span.clone()));
        (self.batch.error, self.batch.covered) = (Some((error, role)), span.end);
    }

    /// The lexer has yielded nothing, and stands at `at`.
    fn run_out(&mut self, at: usize) -> Stop {
        if !self.view.is_last {
            let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}');
            if !self.batch.keeps_trivia || self.view.text[at..].starts_with(|c| !is_blank(c)) {
                self.batch.skip_to(at);
            }
            return Stop::Needs(Need::TokenEnd);
        }
        self.batch.skip_to(at);
        let Some(opener) = self.script.conditional.take() else { return Stop::End };
        let error = Error::from(ErrorKind::UnclosedMode).with_message("this `/*!` is never closed");
        self.batch.error = Some((error.with_span(opener), Role::Remark));
        Stop::Batch
    }
}
