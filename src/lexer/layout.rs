//! Indentation: the open blocks, and what each line's margin does to them.
//!
//! Each open margin extends the one before, so the widest holds them all. A stream has dropped its
//! text by the time that it is compared, so it is kept here, as a bit for each blank.

use crate::error::{Error, ErrorKind};

/// The most blanks that a margin may have, and so the most blocks that can be open.
pub const MAX_MARGIN: usize = 1024;

const FORM_FEED: u8 = 0x0C;

/// A token that `layout` makes by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    /// The line end that the input lacks.
    Newline,
    /// A block opens.
    Indent,
    /// A block closes.
    Dedent,
    /// The trivia in place of a line end that does not count.
    Ignored,
}

/// How far the current line has got.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Line {
    /// Its margin has been read for this many bytes after the current token, and may go on.
    Measuring(usize),
    /// Its margin is known. It counts only if the line turns out not to be blank.
    Measured,
    /// It is not blank, and has more blocks to close.
    Closing,
    /// Its blocks are open or closed, but it has yielded nothing of its own.
    Settled,
    /// It has yielded a token or an error, so its end counts.
    Begun,
}

/// The state of a lexer that has `layout`.
#[derive(Clone, Copy)]
pub struct Layout {
    pub(super) line: Line,
    /// How many brackets are open.
    pub(super) brackets: usize,
    /// Where the current line's margin ends in the whole input.
    pub(super) margin_end: usize,
    margin: Margin,
    /// The margin of the last line, if it was an error. More lines like it are the same mistake.
    refused: Option<Margin>,
    /// The width of the innermost block.
    inner: usize,
    /// The widths of the others.
    outer: Columns,
    /// Where the innermost block's margin has tabs, and beyond it, where the current line's has.
    tabs: Columns,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Margin {
    width: usize,
    tab_count: usize,
    /// Whether it has a tab where the innermost block has a space, or the reverse.
    differs: bool,
}

impl Margin {
    const EMPTY: Self = Self { width: 0, tab_count: 0, differs: false };
}

/// Whether a byte can be part of a margin.
#[inline]
pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | FORM_FEED)
}

impl Layout {
    /// At the start of an input.
    pub const START: Self = Self {
        line: Line::Measuring(0),
        brackets: 0,
        margin_end: 0,
        margin: Margin::EMPTY,
        refused: None,
        inner: 0,
        outer: Columns::NONE,
        tabs: Columns::NONE,
    };

    /// Whether it has work to do before the next match is looked for.
    #[inline(always)]
    pub(super) fn is_busy(&self) -> bool {
        matches!(self.line, Line::Measuring(_) | Line::Closing)
    }

    #[inline]
    pub(super) fn start_line(&mut self) {
        (self.line, self.margin) = (Line::Measuring(0), Margin::EMPTY);
    }

    /// Adds the blanks at the start of `text` to the margin, and returns how many there are.
    #[inline]
    pub(super) fn measure(&mut self, text: &[u8]) -> usize {
        let (mut margin, mut count) = (self.margin, 0);
        while let Some(&byte) = text.get(count).filter(|&&byte| is_blank(byte)) {
            count += 1;
            if byte == FORM_FEED {
                margin = Margin::EMPTY;
                continue;
            }
            let is_tab = byte == b'\t';
            if margin.width < MAX_MARGIN && self.tabs.has(margin.width) != is_tab {
                if margin.width < self.inner {
                    margin.differs = true;
                } else {
                    self.tabs.flip(margin.width);
                }
            }
            margin.width += 1;
            margin.tab_count += usize::from(is_tab);
        }
        self.margin = margin;
        count
    }

    /// What must come before the line's first token. Each call gives the next of those.
    pub(super) fn settle(&mut self) -> Option<Result<Marker, Error>> {
        let margin @ Margin { width, .. } = self.margin;
        self.line = Line::Settled;
        let is_unknown = margin.differs || width < self.inner && !self.outer.has(width);
        if is_unknown || width > MAX_MARGIN {
            let kind = if is_unknown { ErrorKind::BadIndent } else { ErrorKind::IndentTooDeep };
            let error = Error::at(kind, self.margin_end - width..self.margin_end);
            return (self.refused.replace(margin) != Some(margin)).then_some(Err(error));
        }
        self.refused = None;
        if width > self.inner {
            self.outer.flip(core::mem::replace(&mut self.inner, width));
            return Some(Ok(Marker::Indent));
        }
        let dedent = if width < self.inner { self.close_block() } else { None };
        if width < self.inner {
            self.line = Line::Closing;
        }
        dedent.map(Ok)
    }

    /// What the end of the input still lacks. Each call gives the next of those.
    pub(super) fn finish(&mut self) -> Option<Marker> {
        self.brackets = 0;
        if self.line == Line::Begun { Some(Marker::Newline) } else { self.close_block() }
    }

    fn close_block(&mut self) -> Option<Marker> {
        self.inner = self.outer.last_below(self.inner)?;
        self.outer.flip(self.inner);
        Some(Marker::Dedent)
    }
}

/// A set of places in a margin.
#[derive(Clone, Copy)]
struct Columns([u64; MAX_MARGIN / 64]);

impl Columns {
    const NONE: Self = Self([0; MAX_MARGIN / 64]);

    #[inline]
    fn has(&self, column: usize) -> bool {
        self.0[column / 64] >> (column % 64) & 1 == 1
    }

    #[inline]
    fn flip(&mut self, column: usize) {
        self.0[column / 64] ^= 1 << (column % 64);
    }

    /// The highest member. There is none from `limit` on.
    fn last_below(&self, limit: usize) -> Option<usize> {
        let word = self.0[..limit.div_ceil(64)].iter().rposition(|&word| word != 0)?;
        Some(word * 64 + self.0[word].ilog2() as usize)
    }
}
