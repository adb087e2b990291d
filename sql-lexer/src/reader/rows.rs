//! The lines after `COPY … FROM stdin`, up to one that is `\.`.

use core::ops::ControlFlow::{self, Break, Continue};

use super::{Need, Reader, Stop};
use crate::Kind;
use crate::script::Role;

/// The most that one piece of data has when a script is split.
pub const PIECE_LEN: usize = 64 << 10;

/// How far the data has got. Lengths count from the end of the last token.
#[derive(Clone, Copy, Debug)]
pub struct Rows {
    /// LF, unless the statement's own line ended in a lone CR. Any other CR inside a row is data.
    line_end: u8,
    /// The whole rows that wait to join a piece.
    gathered: usize,
    searched: usize,
    /// Whether a piece has ended inside the current row.
    is_cut: bool,
}

impl Reader<'_> {
    /// If only blanks are left of the line, does what waited for its end.
    pub(super) fn pass_line_end(&mut self) -> ControlFlow<Stop, bool> {
        let rest =
            self.view.text[self.batch.covered..].trim_start_matches([' ', '\t', '\x0B', '\x0C']);
        let line_end: &[u8] = match rest.as_bytes() {
            [] if !self.view.is_last => return Break(Stop::Needs(Need::LineEnd)),
            [b'\r'] if !self.view.is_last => return Break(Stop::Needs(Need::Anything)),
            [b'\r', b'\n', ..] => b"\r\n",
            [b'\r', ..] => b"\r",
            [b'\n', ..] => b"\n",
            _ => return Continue(false),
        };
        if self.script.end_line() {
            self.batch.skip_to(self.view.text.len() - rest.len() + line_end.len());
            let line_end = line_end[line_end.len() - 1];
            self.script.rows = Some(Rows { line_end, gathered: 0, searched: 0, is_cut: false });
        }
        Continue(true)
    }

    /// Reads a row or, for splitting, as many as fit a piece.
    pub(super) fn read_rows(&mut self) -> ControlFlow<Stop> {
        let (start, is_split) = (self.batch.covered, self.script.is_split);
        let Some(rows) = &mut self.script.rows else { return Continue(()) };
        let rest = &self.view.text.as_bytes()[start..];
        let visible = if is_split { &rest[..rest.len().min(PIECE_LEN)] } else { rest };
        loop {
            let found = memchr::memchr(rows.line_end, &visible[rows.searched..])
                .map(|at| rows.searched + at);
            if found.is_none() && visible.len() < rest.len() {
                let cut = (0..=PIECE_LEN).rfind(|len| self.view.text.is_char_boundary(start + len));
                let (is_cut, len) = (rows.gathered == 0, rows.gathered);
                *rows = Rows { gathered: 0, searched: 0, is_cut, ..*rows };
                self.batch.push(
                    Kind::CopyRow,
                    Role::Data,
                    start..start + cut.filter(|_| is_cut).unwrap_or(len),
                );
                return Continue(());
            } else if found.is_none() && !self.view.is_last {
                rows.searched = visible.len();
                return Break(Stop::Needs(Need::Anything));
            }
            let row = &rest[rows.gathered..found.unwrap_or(rest.len())];
            let is_marker = !core::mem::take(&mut rows.is_cut) && row.trim_ascii_end() == b"\\.";
            let next = found.map_or(rest.len(), |at| at + 1);
            if !is_marker && is_split {
                (rows.gathered, rows.searched) = (next, next);
            } else if !is_marker {
                let row = row.strip_suffix(b"\r").unwrap_or(row);
                if !row.is_empty() || found.is_some() && self.script.options.keeps_empty_rows {
                    self.batch.push(Kind::CopyRow, Role::Data, start..start + row.len());
                }
                self.batch.skip_to(start + next);
                rows.searched = 0;
            }
            if is_marker || found.is_none() {
                let end = start + rows.gathered;
                if end > start {
                    self.batch.push(Kind::CopyRow, Role::Data, start..end);
                }
                if is_marker {
                    self.batch.push(Kind::MetaCommand, Role::Command, end..end + 2);
                }
                self.script.rows = None;
                self.lexer.seek(self.batch.covered);
                return Continue(());
            } else if !is_split {
                return Continue(());
            }
        }
    }
}
