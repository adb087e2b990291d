//! Reads the data of PostgreSQL's `COPY … FROM stdin` and sqlite3's `.import <<END`: the lines that follow, up to
//! an [`EndMarker`].
//!
//! Data is not SQL, so the lexer does not see it. The reader finds the line ends itself, and then moves the
//! lexer past each item.

use super::{Item, Read, Reader};
use crate::Kind;
use crate::bytes::floor_char_boundary;
use crate::script::{EndMarker, Role};
use crate::source::{NeedsText, View};

/// The most bytes that one piece of data has when a script is split.
pub const PIECE_LEN: usize = 64 << 10;

/// How many bytes from the start of a piece the reader looks at. The bytes beyond [`PIECE_LEN`] show whether the
/// end marker follows a full piece.
pub const PIECE_LOOKAHEAD: usize = PIECE_LEN + 256;

/// How data is cut into items.
#[derive(Clone, Copy, Debug)]
pub enum Data {
    /// A row without its line end, which is whitespace.
    Rows,
    /// As many rows as fit [`PIECE_LEN`], with their line ends.
    Pieces,
}

/// The reader's progress through the data. Lengths count from the end of the last item, so they stay valid when
/// a stream drops the text before that item.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rows {
    /// The byte that ends a row. It is LF, unless the statement's own line ended in a lone CR. Any other CR
    /// inside a row is data.
    line_end: u8,
    /// The length of the whole rows that wait to join a piece.
    gathered: usize,
    /// How many bytes have been searched for the next line end.
    searched: usize,
    /// Whether the last item was a part of the current line.
    is_mid_line: bool,
    /// It is `None` when a piece is read again, since no line of a piece is the marker.
    end_marker: Option<EndMarker>,
    /// Whether the last piece started inside a row.
    piece_starts_mid_line: bool,
    /// The length of the end marker, once it has been seen right after the last piece.
    marker_len: Option<usize>,
}

/// What the text of a piece of data does not tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    line_end: u8,
    /// Whether it starts inside a row that was too long for one piece.
    starts_mid_line: bool,
}

impl Reader {
    /// Reads the item of data at `at`, or the line end that comes before the first row. `None` means that the
    /// text at `at` is not data, and is for the lexer to read.
    pub(super) fn read_data(&mut self, view: View, at: usize) -> Read {
        let Some(rows) = &mut self.rows else { return self.pass_line_end(view, at) };
        let item = match self.data {
            Data::Rows => rows.read_row(view, at, self.script.options.keeps_empty_rows)?,
            Data::Pieces => rows.read_piece(view, at)?,
        };
        rows.gathered = 0;
        rows.searched = 0;
        if item.as_ref().is_some_and(|item| item.role == Role::Command) {
            self.rows = None;
        }
        Ok(item)
    }

    /// Describes the piece of data that has just been read, and gives the length of the end marker if that is next.
    pub fn last_piece(&self) -> (Piece, Option<usize>) {
        let rows = self.rows.as_ref().expect("the rows last until their end marker");
        let piece = Piece { line_end: rows.line_end, starts_mid_line: rows.piece_starts_mid_line };
        (piece, rows.marker_len)
    }

    /// If only blanks remain on the line, applies what psql puts off until a line ends: a change of settings,
    /// and the start of data. If data starts, it returns the blanks and the line end as whitespace.
    fn pass_line_end(&mut self, view: View, at: usize) -> Read {
        let blanks_end = view.find(at, |byte| !b" \t\x0B\x0C".contains(byte))?;
        let end = match view.text[blanks_end..] {
            [b'\r'] if !view.is_last => return Err(NeedsText),
            [b'\r', b'\n', ..] => blanks_end + 2,
            [b'\r' | b'\n', ..] => blanks_end + 1,
            _ => return Ok(None),
        };
        if !self.script.end_line() {
            return Ok(None);
        }
        let first = Piece { line_end: view.text[end - 1], starts_mid_line: false };
        self.rows = Some(Rows::new(first, Some(self.script.end_marker)));
        Ok(Some(Item::token(Kind::Whitespace, Role::Trivia, at..end)))
    }
}

impl Rows {
    /// The state at the start of a piece.
    pub(super) fn new(piece: Piece, end_marker: Option<EndMarker>) -> Self {
        Self {
            line_end: piece.line_end,
            gathered: 0,
            searched: 0,
            is_mid_line: piece.starts_mid_line,
            end_marker,
            piece_starts_mid_line: false,
            marker_len: None,
        }
    }

    /// Reads a row, the line end after one, or the end marker.
    fn read_row(&mut self, view: View, at: usize, keeps_empty_rows: bool) -> Read {
        let rest = &view.text[at..];
        let line_end = self.find_line_end(rest);
        if line_end.is_none() {
            view.end()?;
        }
        let line = &rest[..line_end.unwrap_or(rest.len())];
        let row = line.strip_suffix(b"\r").unwrap_or(line);
        let starts_line = !core::mem::take(&mut self.is_mid_line);
        let marker_len = if starts_line { self.marker_len_in(line) } else { None };
        Ok(if rest.is_empty() {
            None
        } else if let Some(len) = marker_len {
            Some(end_marker(at, len))
        } else if !row.is_empty() || starts_line && line_end.is_some() && keeps_empty_rows {
            self.is_mid_line = true;
            Some(Item::token(Kind::CopyRow, Role::Data, at..at + row.len()))
        } else {
            let len = line_end.map_or(rest.len(), |len| len + 1);
            Some(Item::token(Kind::Whitespace, Role::Trivia, at..at + len))
        })
    }

    /// Reads as many rows as fit a piece, or the end marker.
    fn read_piece(&mut self, view: View, at: usize) -> Read {
        let rest = &view.text[at..];
        let visible = &rest[..rest.len().min(PIECE_LOOKAHEAD)];
        let is_all_visible = visible.len() == rest.len();
        let len = loop {
            let line_end = self.find_line_end(visible);
            if line_end.is_none() && is_all_visible {
                view.end()?;
            }
            let line = &visible[self.gathered..line_end.unwrap_or(visible.len())];
            let starts_line = self.gathered > 0 || !self.is_mid_line;
            if starts_line && (line_end.is_some() || is_all_visible) {
                self.marker_len = self.marker_len_in(line);
            }
            let next_line = line_end.map_or(visible.len(), |line_end| line_end + 1);
            match self.marker_len {
                Some(len) if self.gathered == 0 => return Ok(Some(end_marker(at, len))),
                Some(_) => break self.gathered,
                None if next_line <= PIECE_LEN && line_end.is_some() => self.gathered = next_line,
                None if next_line <= PIECE_LEN => break next_line,
                None if self.gathered > 0 => break self.gathered,
                None => break floor_char_boundary(rest, PIECE_LEN),
            }
        };
        let Some(&last) = rest[..len].last() else { return Ok(None) };
        self.piece_starts_mid_line = self.is_mid_line;
        self.is_mid_line = last != self.line_end;
        Ok(Some(Item::token(Kind::CopyRow, Role::Data, at..at + len)))
    }

    fn marker_len_in(&self, line: &[u8]) -> Option<usize> {
        self.end_marker?.len_in(line)
    }

    /// The next line end in a text that starts after the last item. No byte is searched twice.
    fn find_line_end(&mut self, text: &[u8]) -> Option<usize> {
        let found =
            memchr::memchr(self.line_end, &text[self.searched..]).map(|len| self.searched + len);
        self.searched = found.map_or(text.len(), |line_end| line_end + 1);
        found
    }
}

fn end_marker(at: usize, len: usize) -> Item {
    Item::token(Kind::MetaCommand, Role::Command, at..at + len)
}
