//! One line of output for each token. Columns have fixed widths, so that no row waits for a later one.

use std::io::{self, Write};
use std::ops::Range;

use clap::ValueEnum;

use crate::escape::visible;
use lexgen::Position;

/// Rows are worth writing once this many bytes of them wait.
pub const FLUSH_LEN: usize = 64 << 10;

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Format {
    /// Line, column, kind and text
    #[default]
    Table,
    /// One object a line: kind, text, start, end, line, column
    Json,
}

/// The rows of one input that have yet to be written.
pub struct Rows {
    format: Format,
    /// The input's name, if there are others to tell it from.
    file: Option<String>,
    has_heading: bool,
    waiting: Vec<u8>,
}

impl Rows {
    pub fn new(format: Format, file: Option<&str>) -> Self {
        Self { format, file: file.map(str::to_owned), has_heading: false, waiting: Vec::new() }
    }

    /// How many bytes wait.
    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let result = io::stdout().write_all(&self.waiting);
        self.waiting.clear();
        result
    }

    pub fn push(
        &mut self,
        kind: &str,
        text: &str,
        span: Range<usize>,
        at: Position,
    ) -> io::Result<()> {
        match self.format {
            Format::Table => self.push_table_row(kind, text, at),
            Format::Json => self.push_object(kind, text, span, at),
        }
    }

    fn push_table_row(&mut self, kind: &str, text: &str, at: Position) -> io::Result<()> {
        let out = &mut self.waiting;
        if !std::mem::replace(&mut self.has_heading, true) {
            if let Some(file) = &self.file {
                writeln!(out, "==> {} <==", visible(file))?;
            }
            writeln!(out, "{:>6} {:>6}  {:<16} TEXT", "LINE", "COLUMN", "KIND")?;
        }
        writeln!(out, "{:>6} {:>6}  {kind:<16} {}", at.line, at.column, visible(text))
    }

    fn push_object(
        &mut self,
        kind: &str,
        text: &str,
        Range { start, end }: Range<usize>,
        Position { line, column, .. }: Position,
    ) -> io::Result<()> {
        let out = &mut self.waiting;
        push_field(out, r#"{"kind":"#, kind)?;
        push_field(out, r#","text":"#, text)?;
        write!(out, r#","start":{start},"end":{end},"line":{line},"column":{column}"#)?;
        if let Some(file) = &self.file {
            push_field(out, r#","file":"#, file)?;
        }
        writeln!(out, "}}")
    }
}

fn push_field(out: &mut Vec<u8>, key: &str, value: &str) -> io::Result<()> {
    out.extend_from_slice(key.as_bytes());
    Ok(serde_json::to_writer(out, value)?)
}
