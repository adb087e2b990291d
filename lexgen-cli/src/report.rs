//! Messages on standard error, in colour only on a terminal.

use std::io::Write;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::escape::visible;

/// How many characters of a line are shown on each side of a mark, and how many are marked.
pub const CONTEXT_CHARS: usize = 48;
const CUT: &str = "...";

/// A line and a column, both from 1.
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

/// Prints a report. The caller has made its text [`visible`].
pub fn print(groups: &[Group<'_>]) {
    write(&render(groups));
}

fn render(groups: &[Group<'_>]) -> String {
    Renderer::styled().term_width(usize::from(u16::MAX)).render(groups) + "\n"
}

fn write(text: &str) {
    // There is nowhere left to say that standard error has failed.
    let _ = anstream::stderr().write_all(text.as_bytes());
}

pub fn error(message: &str) {
    print(&[Group::with_title(Level::ERROR.primary_title(visible(message)))]);
}

pub fn note(message: &str) {
    print(&[Group::with_title(Level::NOTE.primary_title(visible(message)))]);
}

/// Prints an error with the line of `text` on which `span` starts, marked and cut to size.
pub fn error_at(message: &str, name: &str, place: Place, text: &str, span: Range<usize>) {
    let (line, mark) = excerpt(text, span);
    let (name, shown_column) = (visible(name), line[..mark.start].chars().count() + 1);
    let snippet = Snippet::source(line).path(&*name).line_start(place.line);
    let snippet = snippet.annotation(AnnotationKind::Primary.span(mark));
    let report = render(&[Level::ERROR.primary_title(visible(message)).element(snippet)]);
    // The renderer counts the column in the line as it is shown, and cannot be told the real one.
    let origin = |column| format!("{name}:{}:{column}", place.line);
    write(&report.replacen(&origin(shown_column), &origin(place.column), 1));
}

/// The line to show, and the part of it to mark.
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

/// How many bytes of `characters` to show, and whether the line has more.
fn within_line(characters: impl Iterator<Item = char>) -> (usize, bool) {
    let mut line = characters.take_while(|character| !matches!(character, '\r' | '\n'));
    (line.by_ref().take(CONTEXT_CHARS).map(char::len_utf8).sum(), line.next().is_some())
}
