//! Cuts the lists of a report down to what fits a screen.
//!
//! A *line* is one entry of a list, and a *row* is a row of the terminal. A long line wraps, and fills
//! several rows.

use unicode_width::UnicodeWidthStr;

/// The assumed width of the terminal.
const COLUMNS: usize = 100;
const INDENT: &str = "  ";
/// A line that would fill more rows than this is cut short.
const MAX_ROWS_OF_LINE: usize = 4;

/// How much of a report to print.
#[derive(Clone, Copy, PartialEq)]
pub enum Length {
    Screen,
    All,
}

/// How many rows a terminal needs for this text.
pub fn rows(text: &str) -> usize {
    text.lines().map(|line| line.width().div_ceil(COLUMNS).max(1)).sum()
}

impl Length {
    /// Formats the lines that fit in `room` rows, and then a count of those left out. The first line is
    /// always shown.
    pub fn list(self, lines: &[String], room: usize) -> String {
        let mut shown = Vec::from_iter(lines.iter().map(|line| self.line(line)));
        if self == Self::Screen && shown.iter().map(|line| rows(line)).sum::<usize>() > room {
            // One row goes to the count.
            let mut used = 1;
            let fits = |line: &&String| {
                used += rows(line);
                used <= room
            };
            shown.truncate(shown.iter().take_while(fits).count().max(1));
        }
        let rest = lines.len() - shown.len();
        shown.extend((rest > 0).then(|| format!("{INDENT}and {rest} more: --all lists them\n")));
        shown.concat()
    }

    /// Formats one line: indented, and for a screen cut short if it is very long.
    pub fn line(self, text: &str) -> String {
        let mut line = format!("{INDENT}{text}");
        let limit = line.char_indices().nth(MAX_ROWS_OF_LINE * COLUMNS - 1);
        if let (Self::Screen, Some((cut, _))) = (self, limit) {
            line.replace_range(cut.., "…");
        }
        line + "\n"
    }
}
