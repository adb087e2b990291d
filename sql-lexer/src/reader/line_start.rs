//! Tells where a token stands in its line, which decides whether it can be a command.
//!
//! A stream may have dropped the start of the line by the time that the reader asks. So the reader keeps the
//! answer for one offset that the stream still holds, and works out later answers from there.

use super::Reader;
use crate::bytes::{BYTE_ORDER_MARK, is_line_end};
use crate::source::View;

/// What stands between the start of a line and an offset. A byte-order mark counts as nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    First,
    AfterBlanks,
    AfterText,
}

/// The column of an offset in the whole input.
#[derive(Clone, Copy, Debug)]
pub(super) struct LineStart {
    offset: usize,
    column: Column,
}

impl LineStart {
    /// The record for an input that starts in this column.
    pub(super) const fn new(column: Column) -> Self {
        Self { offset: 0, column }
    }

    /// The column of a later offset, which counts from the start of the view.
    pub(super) fn column_at(self, view: View, offset: usize) -> Column {
        let mut between = &view.text[self.offset - view.origin..offset];
        let mut has_blanks = false;
        let before_blanks = loop {
            match between {
                [] => break self.column,
                [.., last] if is_line_end(last) => break Column::First,
                [less @ .., b' ' | b'\t'] => {
                    between = less;
                    has_blanks = true;
                }
                _ => match between.strip_suffix(BYTE_ORDER_MARK) {
                    Some(less) => between = less,
                    None => break Column::AfterText,
                },
            }
        };
        match before_blanks {
            Column::First if has_blanks => Column::AfterBlanks,
            column => column,
        }
    }
}

impl Reader {
    /// Whether only blanks stand before `offset` in its line.
    pub fn starts_line(&self, view: View, offset: usize) -> bool {
        self.line_start.column_at(view, offset) != Column::AfterText
    }

    /// Records the column of `offset` in the view, so that a stream can drop the text before it.
    pub fn pass(&mut self, view: View, offset: usize) {
        let column = self.line_start.column_at(view, offset);
        self.line_start = LineStart { offset: view.origin + offset, column };
    }
}
