//! Formats each token as one line of a table or of JSON, and buffers the lines for standard output.
//!
//! The table's columns have fixed widths, so a row can be printed without seeing later rows. Rows are
//! assembled by appending bytes, since `write!` would take most of a listing's time.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use clap::ValueEnum;

use crate::escape::{as_text, visible};
use crate::report::Place;

/// The buffer should be flushed once it holds this many bytes.
pub const FLUSH_LEN: usize = 64 << 10;
const NUMBER_WIDTH: usize = 6;
const KIND_WIDTH: usize = 16;

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Format {
    /// Line, column, kind and text
    #[default]
    Table,
    /// One object a line: kind, text, start, end, line, column
    Json,
}

pub struct Row<'a> {
    /// The token's kind, or the error's message. A kind is a Rust identifier, so it needs no escaping.
    pub kind: Result<&'a str, &'a str>,
    pub text: &'a [u8],
    pub span: Range<usize>,
    pub place: Place,
    pub terminator: Terminator<'a>,
}

/// What ended a part of an SQL script. Only JSON shows it.
#[derive(Clone, Copy)]
pub enum Terminator<'a> {
    /// The row is a token or an error, and so has no such field.
    NotAPart,
    Missing,
    Text(&'a [u8]),
}

/// The rows of one input that have yet to be written.
pub struct Rows {
    format: Format,
    /// Whether errors are listed as rows, as `--errors` asks.
    pub has_errors: bool,
    /// The input's name, if the command has several inputs.
    file: Option<String>,
    /// Whether the table's heading has been written.
    has_heading: bool,
    waiting: Vec<u8>,
    /// Where the text of the latest row ends.
    pub end: usize,
}

impl Rows {
    pub fn new(format: Format, has_errors: bool, file: Option<&str>) -> Self {
        Self {
            format,
            has_errors,
            file: file.map(str::to_owned),
            has_heading: false,
            waiting: Vec::new(),
            end: 0,
        }
    }

    /// How many bytes are in the buffer.
    pub fn waiting(&self) -> usize {
        self.waiting.len()
    }

    pub fn flush(&mut self) -> io::Result<()> {
        let result = io::stdout().write_all(&self.waiting);
        self.waiting.clear();
        result
    }

    #[inline]
    pub fn push(&mut self, row: Row<'_>) -> io::Result<()> {
        self.end = row.span.end;
        match self.format {
            Format::Table => self.push_table_row(row),
            Format::Json => self.push_object(row),
        }
    }

    fn push_table_row(&mut self, Row { kind, text, place, .. }: Row<'_>) -> io::Result<()> {
        let out = &mut self.waiting;
        if !self.has_heading {
            self.has_heading = true;
            if let Some(file) = &self.file {
                writeln!(out, "==> {} <==", visible(file))?;
            }
            writeln!(
                out,
                "{:>NUMBER_WIDTH$} {:>NUMBER_WIDTH$}  {:<KIND_WIDTH$} TEXT",
                "LINE", "COLUMN", "KIND"
            )?;
        }
        let pad = |out: &mut Vec<u8>, len: usize| out.resize(out.len() + len, b' ');
        for (number, gap) in [(place.line, 1), (place.column, 2)] {
            pad(out, NUMBER_WIDTH.saturating_sub(number.ilog10() as usize + 1));
            push_number(out, "", number);
            pad(out, gap);
        }
        let name = kind.unwrap_or("Error");
        out.extend_from_slice(name.as_bytes());
        pad(out, KIND_WIDTH.saturating_sub(name.chars().count()) + 1);
        // Escapes can make a statement several times as long, so it is escaped in pieces and not copied whole.
        let mut rest = &*as_text(text);
        while !rest.is_empty() {
            let (piece, later) = rest.split_at(rest.floor_char_boundary(FLUSH_LEN));
            out.extend_from_slice(visible(piece).as_bytes());
            rest = later;
        }
        match kind {
            Ok(_) => writeln!(out),
            Err(message) => writeln!(out, "  ({})", visible(message)),
        }
    }

    fn push_object(&mut self, row: Row<'_>) -> io::Result<()> {
        let Row { kind, text, span, place, terminator } = row;
        let out = &mut self.waiting;
        out.extend_from_slice(br#"{"kind":""#);
        out.extend_from_slice(kind.unwrap_or("Error").as_bytes());
        let mut has_stray_bytes = false;
        // Most tokens are a few plain bytes, which need no decoding or escaping.
        if text.iter().all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\')) {
            out.extend_from_slice(br#"","text":""#);
            out.extend(text.iter().copied().chain(*b"\""));
        } else {
            let shown = as_text(text);
            has_stray_bytes = matches!(shown, Cow::Owned(_));
            push_text(out, r#"","text":"#, &shown)?;
        }
        push_number(out, r#","start":"#, span.start);
        push_number(out, r#","end":"#, span.end);
        push_number(out, r#","line":"#, place.line);
        push_number(out, r#","column":"#, place.column);
        match terminator {
            Terminator::NotAPart => {}
            Terminator::Missing => out.extend_from_slice(br#","terminator":null"#),
            Terminator::Text(text) => push_text(out, r#","terminator":"#, &as_text(text))?,
        }
        // `text` cannot show bytes that are not UTF-8 exactly, so `hex` gives the token's real bytes.
        if has_stray_bytes {
            let digits = |byte: &u8| {
                [byte >> 4, byte & 0xF].map(|digit| b"0123456789abcdef"[usize::from(digit)])
            };
            out.extend_from_slice(br#","hex":""#);
            out.extend(text.iter().flat_map(digits));
            out.push(b'"');
        }
        if let Err(message) = kind {
            push_text(out, r#","message":"#, message)?;
        }
        if let Some(file) = &self.file {
            push_text(out, r#","file":"#, file)?;
        }
        out.extend_from_slice(b"}\n");
        Ok(())
    }
}

#[inline(always)]
fn push_text(out: &mut Vec<u8>, key: &str, value: &str) -> io::Result<()> {
    out.extend_from_slice(key.as_bytes());
    Ok(serde_json::to_writer(out, value)?)
}

#[inline(always)]
fn push_number(out: &mut Vec<u8>, key: &str, value: usize) {
    out.extend_from_slice(key.as_bytes());
    out.extend(itoa::Buffer::new().format(value).bytes());
}
