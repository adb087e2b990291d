//! Cuts the lists of a report down to what fits a screen.

use unicode_width::UnicodeWidthStr;

const COLUMNS: usize = 100;
const INDENT: &str = "  ";
/// No one line fills more rows.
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
    /// The lines that fit in `room` rows, and a count of the rest. The first always stays.
    pub fn list(self, lines: &[String], room: usize) -> String {
        let mut shown = Vec::from_iter(lines.iter().map(|line| self.line(line)));
        if self == Self::Screen && shown.iter().map(|line| rows(line)).sum::<usize>() > room {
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

    pub fn line(self, text: &str) -> String {
        let mut line = format!("{INDENT}{text}");
        let limit = line.char_indices().nth(MAX_ROWS_OF_LINE * COLUMNS - 1);
        if let Some((cut, _)) = limit.filter(|_| self == Self::Screen) {
            line.replace_range(cut.., "…");
        }
        line + "\n"
    }
}
