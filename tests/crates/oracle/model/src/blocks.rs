//! The model of `layout`. It keeps the margin of each open block as text, and compares margins as strings.

use std::ops::Range;

use crate::{Duty, Kind};

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

pub(crate) struct Blocks<'a> {
    input: &'a [u8],
    /// The margins of the open blocks, the outermost first.
    open: Vec<&'a [u8]>,
    /// The tokens that opened the open brackets, the outermost first.
    brackets: Vec<Range<usize>>,
    has_reset: bool,
    /// Where the line starts, until its margin has been compared.
    line_start: Option<usize>,
    /// Whether the line has had a token or an error, so that its line end counts.
    has_content: bool,
    /// If the last margin was an error: its width, its number of tabs, and whether it agreed with the innermost
    /// block as far as both go. Later lines with the same margin are not reported again.
    refused: Option<(usize, usize, bool)>,
}

impl<'a> Blocks<'a> {
    pub(crate) fn new(input: &'a [u8], offset: usize, has_reset: bool) -> Self {
        let line_start = match offset {
            0 if input.starts_with(BYTE_ORDER_MARK) => Some(BYTE_ORDER_MARK.len()),
            _ => Some(offset - count_blanks(input[..offset].iter().rev())),
        };
        Self {
            input,
            open: vec![b""],
            brackets: Vec::new(),
            has_reset,
            line_start,
            has_content: false,
            refused: None,
        }
    }

    /// Where the blanks at the start of the line end, unless that margin has already been compared.
    pub(crate) fn margin_end(&self) -> Option<usize> {
        let start = self.line_start?;
        if start == 0 && self.input.first() == BYTE_ORDER_MARK.first() {
            // A lexer of bytes must first see where these bytes stop looking like a byte-order mark.
            return Some(
                self.input.iter().zip(BYTE_ORDER_MARK).take_while(|(a, b)| a == b).count(),
            );
        }
        Some(start + count_blanks(self.input[start..].iter()))
    }

    /// Notes a match that leaves its line blank. If it takes a backslash and a line end where the margin is
    /// still empty, the margin is the blanks after those.
    pub(crate) fn blank(&mut self, matched: Range<usize>) {
        while let Some(start) = self.line_start {
            let end = start + count_blanks(self.input[start..].iter());
            let is_empty = end == start || self.input[end - 1] == 0x0C;
            if !is_empty || !matched.contains(&end) {
                return;
            }
            self.line_start = match self.input[end..matched.end] {
                [b'\\', b'\r', b'\n', ..] => Some(end + 3),
                [b'\\', b'\r' | b'\n', ..] => Some(end + 2),
                _ => return,
            };
        }
    }

    /// Whether no match on this line has yet been other than blank.
    pub(crate) fn is_at_margin(&self) -> bool {
        self.line_start.is_some()
    }

    /// With `reset`, closes any open brackets and returns the outermost opener.
    pub(crate) fn reset(&mut self) -> Option<Range<usize>> {
        if self.has_reset { self.brackets.drain(..).next() } else { None }
    }

    /// Notes the line end that follows a reset.
    pub(crate) fn end_line(&mut self) {
        self.has_content = false;
    }

    /// The indent or dedents that come before a line's first token, or the span of its margin if that is bad.
    pub(crate) fn before_content(&mut self) -> Result<Vec<Kind>, Range<usize>> {
        let Some(start) = self.line_start.take() else { return Ok(Vec::new()) };
        if !self.brackets.is_empty() {
            return Ok(Vec::new());
        }
        let blanks = count_blanks(self.input[start..].iter());
        let margin = self.input[start..start + blanks].rsplit(|&byte| byte == 0x0C).next().unwrap();
        let inner = *self.open.last().unwrap();
        let before = self.refused.take();
        if let Some(depth) = self.open.iter().position(|&open| open == margin) {
            return Ok(self.open.drain(depth + 1..).map(|_| Kind::Dedent).collect());
        }
        if margin.starts_with(inner) && margin.len() <= 1024 {
            self.open.push(margin);
            return Ok(vec![Kind::Indent]);
        }
        let tabs = margin.iter().filter(|&&byte| byte == b'\t').count();
        self.refused =
            Some((margin.len(), tabs, inner.starts_with(margin) || margin.starts_with(inner)));
        if self.refused == before {
            Ok(Vec::new())
        } else {
            Err(start + blanks - margin.len()..start + blanks)
        }
    }

    /// Whether a bad margin extends that of the innermost block. If so, its only fault is that it is too wide.
    pub(crate) fn extends(&self, margin: Range<usize>) -> bool {
        self.input[margin].starts_with(self.open.last().unwrap())
    }

    /// Notes a token and returns whether it is yielded.
    pub(crate) fn token(&mut self, duty: Option<Duty>, span: Range<usize>) -> bool {
        let was_in_brackets = !self.brackets.is_empty();
        match duty {
            Some(Duty::Newline) if was_in_brackets => {
                self.line_start = self.has_reset.then_some(span.end);
                return false;
            }
            Some(Duty::Newline) => {
                self.line_start = Some(span.end);
                return std::mem::take(&mut self.has_content);
            }
            Some(Duty::Open) => self.brackets.push(span.clone()),
            Some(Duty::Close) => drop(self.brackets.pop()),
            Some(Duty::Reset) | None => {}
        }
        // An empty token before the end leaves its line as it was, unless it enters or leaves all brackets.
        let is_in_brackets = !self.brackets.is_empty();
        if !span.is_empty() || span.end == self.input.len() || is_in_brackets != was_in_brackets {
            self.has_content = true;
            self.line_start = None;
        }
        true
    }

    /// Notes an error that covers some text.
    pub(crate) fn error(&mut self) {
        self.has_content |= self.line_start.is_none();
    }

    /// The tokens that the end of the input gives: any missing line end, and a dedent for each open block.
    pub(crate) fn finish(self, newline: Kind) -> impl Iterator<Item = Kind> {
        self.has_content
            .then_some(newline)
            .into_iter()
            .chain(vec![Kind::Dedent; self.open.len() - 1])
    }
}

/// How many of these bytes come before the first that cannot be in a margin.
fn count_blanks<'a>(bytes: impl Iterator<Item = &'a u8>) -> usize {
    bytes.take_while(|byte| b" \t\x0C".contains(byte)).count()
}
