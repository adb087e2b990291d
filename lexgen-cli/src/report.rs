//! Prints errors and notes on standard error, in rustc's style, and in colour only on a terminal.
//!
//! An error in lexed text is shown with an excerpt of its line. A line may be megabytes long and hold control
//! characters, so the excerpt is cut to a fixed size and escaped.

use std::io::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::escape::visible;

/// The most characters that an excerpt shows before the underlined text, within it, and after it.
pub const CONTEXT_CHARS: usize = 48;
const CUT: &str = "...";

/// A line and a column, both counted from 1.
#[derive(Clone, Copy)]
pub struct Place {
    pub line: usize,
    pub column: usize,
}

impl From<lexgen::Position> for Place {
    fn from(lexgen::Position { line, column, .. }: lexgen::Position) -> Self {
        Self { line, column }
    }
}

/// Prints a report. The caller must have escaped its text with [`visible`].
pub fn print(groups: &[Group<'_>]) {
    write(&render(groups));
}

fn render(groups: &[Group<'_>]) -> String {
    Renderer::styled().term_width(usize::from(u16::MAX)).render(groups) + "\n"
}

fn write(text: &str) {
    // If standard error cannot be written, there is nowhere to report that.
    let _ = anstream::stderr().write_all(text.as_bytes());
}

pub fn error(message: &str) {
    print(&[Group::with_title(Level::ERROR.primary_title(visible(message)))]);
}

pub fn note(message: &str) {
    print(&[Group::with_title(Level::NOTE.primary_title(visible(message)))]);
}

/// Prints an error at `place` in the input called `name`. `text` is the input around the error, and `span` is
/// the range of `text` to underline.
pub fn error_at(message: &str, name: &str, place: Place, text: &str, span: Range<usize>) {
    let label = code_point(&text[span.clone()]).filter(|name| !message.contains(name));
    let (line, mark) = excerpt(text, span);
    let name = visible(name);
    let shown_column = line[..mark.start].chars().count() + 1;
    let snippet = Snippet::source(line).path(&*name).line_start(place.line);
    let snippet = snippet.annotation(AnnotationKind::Primary.span(mark).label(label));
    let report = render(&[Level::ERROR.primary_title(visible(message)).element(snippet)]);
    // The renderer works out the column from the excerpt, and has no setting for the real column. So its
    // `name:line:column` is corrected afterwards.
    let origin = |column| format!("{name}:{}:{column}", place.line);
    write(&report.replacen(&origin(shown_column), &origin(place.column), 1));
}

/// Names the character, if the text is just one and its looks may mislead, as those of a no-break space or a
/// typographic quote do.
fn code_point(text: &str) -> Option<String> {
    let character = text.parse::<char>().ok()?;
    (!character.is_ascii_graphic()).then(|| format!("U+{:04X}", u32::from(character)))
}

/// Returns the line on which `span` starts, cut and escaped, and the range of that line to underline.
fn excerpt(text: &str, span: Range<usize>) -> (String, Range<usize>) {
    let (before, is_cut_before) = within_line(text[..span.start].chars().rev());
    let (marked, _) = within_line(text[span.clone()].chars());
    let (after, is_cut_after) = within_line(text[span.start + marked..].chars());
    let shown = |range: Range<usize>| visible(&text[range].replace('\t', "    ")).into_owned();
    let marked_end = span.start + marked;

    let mut line = String::from(if is_cut_before { CUT } else { "" });
    line += &shown(span.start - before..span.start);
    let mark_start = line.len();
    line += &shown(span.start..marked_end);
    let mark = mark_start..line.len();
    line += &shown(marked_end..marked_end + after);
    line += if is_cut_after { CUT } else { "" };
    (line, mark)
}

/// Measures `characters` up to a line break, or up to [`CONTEXT_CHARS`] of them. Returns their length in bytes,
/// and whether the line goes on beyond them.
fn within_line(characters: impl Iterator<Item = char>) -> (usize, bool) {
    let mut line = characters.take_while(|character| !matches!(character, '\r' | '\n'));
    let len = line.by_ref().take(CONTEXT_CHARS).map(char::len_utf8).sum();
    (len, line.next().is_some())
}
