//! What `layout` does, with a stack of margins as texts.

use std::ops::Range;

use crate::{Duty, Kind};

pub(crate) struct Blocks<'a> {
    input: &'a [u8],
    open: Vec<&'a [u8]>,
    brackets: usize,
    /// Where the line starts, until its margin has been compared.
    line_start: Option<usize>,
    has_content: bool,
    refused: Option<(usize, usize, bool)>,
}

impl<'a> Blocks<'a> {
    pub(crate) fn new(input: &'a [u8], offset: usize) -> Self {
        let line_start = match offset {
            0 if input.starts_with("\u{FEFF}".as_bytes()) => Some(3),
            _ => Some(
                offset
                    - input[..offset].iter().rev().take_while(|it| b" \t\x0C".contains(it)).count(),
            ),
        };
        Self { input, open: vec![b""], brackets: 0, line_start, has_content: false, refused: None }
    }

    /// The tokens that come before a match that is no blank, or the span of a bad margin.
    pub(crate) fn before_content(&mut self) -> Result<Vec<Kind>, Range<usize>> {
        let Some(start) = self.line_start.take() else { return Ok(Vec::new()) };
        let blanks = self.input[start..].iter().take_while(|it| b" \t\x0C".contains(it)).count();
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

    /// Whether the margin of an error is too wide, and otherwise right.
    pub(crate) fn extends(&self, margin: Range<usize>) -> bool {
        self.input[margin].starts_with(self.open.last().unwrap())
    }

    /// Notes a token that ends at `end`. Returns whether it is yielded.
    pub(crate) fn token(&mut self, duty: Option<Duty>, end: usize) -> bool {
        match duty {
            Some(Duty::Newline) if self.brackets > 0 => return false,
            Some(Duty::Newline) => {
                self.line_start = Some(end);
                return std::mem::take(&mut self.has_content);
            }
            Some(Duty::Open) => self.brackets += 1,
            Some(Duty::Close) => self.brackets = self.brackets.saturating_sub(1),
            None => {}
        }
        self.has_content = true;
        true
    }

    pub(crate) fn error(&mut self) {
        self.has_content |= self.line_start.is_none();
    }

    /// What the end of the input gives.
    pub(crate) fn finish(self, newline: Kind) -> impl Iterator<Item = Kind> {
        self.has_content
            .then_some(newline)
            .into_iter()
            .chain(vec![Kind::Dedent; self.open.len() - 1])
    }
}
