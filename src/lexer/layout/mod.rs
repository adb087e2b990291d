//! Indentation: the open blocks, and what each line's margin does to them.
//!
//! Each open margin extends the one before, so the widest holds them all. A stream has dropped its
//! text by the time that it is compared, so it is kept here, as a bit for each blank.

#[cfg(feature = "alloc")]
mod saved;

use super::history::LayoutEffect;
use crate::error::ErrorKind;
use crate::scan::SPACES;
use crate::text::Span;
#[cfg(feature = "alloc")]
pub(super) use saved::{Passed, SavedLayout};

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Line {
    /// Its margin may go on in text that has not been read.
    Measuring,
    /// Its margin is that of the innermost block, so nothing has to come before its first token.
    Level,
    /// Its margin is another one. That counts only if the line turns out not to be blank.
    Shifted,
    /// It is not blank, and has more blocks to close.
    Closing,
    /// Its blocks are open or closed, but it has yielded nothing of its own.
    Settled,
    /// It has yielded a token or an error, so its end counts.
    Begun,
}

/// The state of a lexer that has `layout`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Layout {
    line: Line,
    /// Whether `blocks` has changed since a cursor last brought its copy up to date.
    has_new_blocks: bool,
    /// How many brackets are open.
    brackets: usize,
    blocks: Blocks,
    /// In a lexer that was resumed, the blanks of the margin that lay before that place. It is `None` if
    /// that margin was complete.
    carried: Option<Margin>,
}

/// The part of the layout that changes only between lines.
// A cursor copies some fields right after they are stored. Those lie apart, or they would be loaded
// as one vector, which stalls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
struct Blocks {
    /// Where the current line's margin ends in the whole input, as far as it has been read.
    margin_end: usize,
    /// Whether no margin so far has had a tab or been an error, and all of `outer` is in its first word.
    is_simple: bool,
    /// The width of the innermost block.
    inner: usize,
    margin: Margin,
    /// The margin of the last line, if it was an error. More lines like it are the same mistake.
    refused: Option<Margin>,
    /// The widths of the other blocks. Each is less than `inner`.
    outer: Columns,
    /// Where the innermost block's margin has tabs, and beyond it, where the current line's has.
    tabs: Columns,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
struct Margin {
    /// Whether it has a tab where the innermost block has a space, or the reverse.
    differs: bool,
    width: usize,
    tab_count: usize,
}

impl Margin {
    const EMPTY: Self = Self { width: 0, tab_count: 0, differs: false };
}

/// Whether a byte can be part of a margin.
#[inline(always)]
pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | FORM_FEED)
}

impl Layout {
    /// The layout at the start of an input.
    pub const START: Self = Self {
        line: Line::Measuring,
        has_new_blocks: false,
        brackets: 0,
        blocks: Blocks {
            margin_end: 0,
            is_simple: true,
            margin: Margin::EMPTY,
            refused: None,
            inner: 0,
            outer: Columns::NONE,
            tabs: Columns::NONE,
        },
        carried: None,
    };

    #[inline(always)]
    pub(super) fn line(&self) -> Line {
        self.line
    }

    #[inline(always)]
    pub(super) fn is_in_brackets(&self) -> bool {
        self.brackets > 0
    }

    /// Where the current line's margin ends in the whole input, as far as it has been read.
    #[inline(always)]
    pub(super) fn margin_end(&self) -> usize {
        self.blocks.margin_end
    }

    /// Where the current line's margin lies in the whole input.
    pub(super) fn margin_span(&self) -> Span {
        self.blocks.margin_end.saturating_sub(self.blocks.margin.width)..self.blocks.margin_end
    }

    /// Notes a bracket or an ordinary token, without a branch.
    #[inline(always)]
    pub(super) fn note_token(&mut self, part: LayoutEffect) {
        debug_assert!(matches!(
            part,
            LayoutEffect::Close | LayoutEffect::Other | LayoutEffect::Open
        ));
        let brackets = self.brackets.wrapping_add(part as isize as usize);
        // A closer too many counts for nothing.
        self.brackets = if (brackets as isize) < 0 { self.brackets } else { brackets };
        self.line = Line::Begun;
    }

    /// Notes an error that covers some text. If its line has been settled, the line's end then counts.
    #[inline]
    pub(super) fn note_error(&mut self) {
        if matches!(self.line, Line::Settled) {
            self.line = Line::Begun;
        }
    }

    /// Starts a line at `start` and measures its margin, if that is only a matter of counting spaces.
    /// Returns whether it was. `source` lies at `origin` in the whole input.
    #[inline(always)]
    pub(super) fn try_start_line(&mut self, source: &[u8], origin: usize, start: usize) -> bool {
        let end = SPACES.end(source, start);
        if !self.blocks.is_simple || source.get(end).is_none_or(|&byte| is_blank(byte)) {
            return false;
        }
        let width = end - start;
        self.line = if width == self.blocks.inner { Line::Level } else { Line::Shifted };
        let blocks = self.blocks_mut();
        blocks.margin.width = width;
        blocks.margin_end = origin + end;
        true
    }

    /// Starts a line whose margin is still to be measured.
    #[inline(always)]
    pub(super) fn start_line(&mut self, offset: usize) {
        self.line = Line::Measuring;
        let blocks = self.blocks_mut();
        blocks.margin = Margin::EMPTY;
        blocks.margin_end = offset;
    }

    /// Adds the blanks from `start` on to the margin, and returns where they end. `source` lies at
    /// `origin` in the whole input.
    #[inline(always)]
    pub(super) fn measure(&mut self, source: &[u8], origin: usize, start: usize) -> usize {
        let blocks = self.blocks_mut();
        let mut end = start;
        while let Some(&blank) = source.get(end).filter(|&&byte| is_blank(byte)) {
            blocks.add_blank(blank);
            end += 1;
        }
        blocks.margin_end = origin + end;
        end
    }

    /// Notes that all of the margin has been measured.
    #[inline(always)]
    pub(super) fn end_margin(&mut self) {
        let Blocks { margin, inner, refused, .. } = &self.blocks;
        let is_shifted = (margin.width != *inner) | margin.differs | refused.is_some();
        self.line = if is_shifted { Line::Shifted } else { Line::Level };
    }

    /// Notes that the line is not blank, if that asks for no indent, dedent or error.
    #[inline(always)]
    pub(super) fn settle_if_level(&mut self) {
        if matches!(self.line, Line::Level) {
            self.line = Line::Settled;
        }
    }

    /// What must come before the line's first token. Each call gives the next of those.
    #[inline(always)]
    pub(super) fn settle(&mut self) -> Option<Result<Marker, ErrorKind>> {
        debug_assert!(matches!(self.line, Line::Shifted | Line::Closing));
        self.line = Line::Settled;
        let blocks = self.blocks_mut();
        let width = blocks.margin.width;
        let is_unknown = blocks.margin.differs || width < blocks.inner && !blocks.outer.has(width);
        if is_unknown || width > MAX_MARGIN {
            let kind = if is_unknown { ErrorKind::BadIndent } else { ErrorKind::IndentTooDeep };
            blocks.is_simple = false;
            let is_new = blocks.refused.replace(blocks.margin) != Some(blocks.margin);
            return is_new.then_some(Err(kind));
        }
        blocks.refused = None;
        if width == blocks.inner {
            return None;
        }
        if width > blocks.inner {
            blocks.is_simple &= blocks.inner < Columns::WORD_LEN;
            blocks.outer.flip(blocks.inner);
            blocks.inner = width;
            return Some(Ok(Marker::Indent));
        }
        let dedent = blocks.close_innermost();
        if width < blocks.inner {
            self.line = Line::Closing;
        }
        dedent.map(Ok)
    }

    /// What the end of the input still lacks. Each call gives the next of those.
    pub(super) fn finish(&mut self) -> Option<Marker> {
        self.brackets = 0;
        if self.line == Line::Begun {
            return Some(Marker::Newline);
        }
        self.blocks_mut().close_innermost()
    }

    #[cfg(feature = "alloc")]
    pub(super) fn move_offsets(&mut self, moved: impl Fn(usize) -> usize) {
        self.blocks_mut().margin_end = moved(self.blocks.margin_end);
    }

    /// Brings a cursor's copy up to date.
    #[inline(always)]
    pub(super) fn update(&mut self, copy: &mut Self) {
        copy.line = self.line;
        copy.brackets = self.brackets;
        if self.has_new_blocks {
            self.has_new_blocks = false;
            copy.blocks.catch_up_with(&self.blocks);
        }
    }

    #[inline(always)]
    fn blocks_mut(&mut self) -> &mut Blocks {
        self.has_new_blocks = true;
        &mut self.blocks
    }
}

impl Blocks {
    #[inline]
    fn add_blank(&mut self, blank: u8) {
        if blank == FORM_FEED {
            self.margin = Margin::EMPTY;
            return;
        }
        let column = self.margin.width;
        let is_tab = blank == b'\t';
        self.is_simple &= !is_tab;
        if column < MAX_MARGIN && self.tabs.has(column) != is_tab {
            if column < self.inner {
                self.margin.differs = true;
            } else {
                self.tabs.flip(column);
            }
        }
        self.margin.width += 1;
        self.margin.tab_count += usize::from(is_tab);
    }

    #[inline]
    fn close_innermost(&mut self) -> Option<Marker> {
        self.inner = self.outer.last_below(self.inner)?;
        self.outer.flip(self.inner);
        Some(Marker::Dedent)
    }

    /// Becomes equal to `later`, which these blocks have turned into.
    #[inline(always)]
    fn catch_up_with(&mut self, later: &Self) {
        debug_assert!(self.is_simple || !later.is_simple);
        if !later.is_simple {
            crate::hint::cold_path();
            *self = *later;
            return;
        }
        self.margin_end = later.margin_end;
        self.margin.width = later.margin.width;
        self.inner = later.inner;
        self.outer.0[0] = later.outer.0[0];
    }
}

/// A set of places in a margin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Columns([u64; MAX_MARGIN / Columns::WORD_LEN]);

impl Columns {
    const WORD_LEN: usize = u64::BITS as usize;
    const NONE: Self = Self([0; MAX_MARGIN / Self::WORD_LEN]);

    #[inline]
    fn has(&self, column: usize) -> bool {
        self.0[column / Self::WORD_LEN] >> (column % Self::WORD_LEN) & 1 == 1
    }

    #[inline]
    fn flip(&mut self, column: usize) {
        self.0[column / Self::WORD_LEN] ^= 1 << (column % Self::WORD_LEN);
    }

    /// The highest member. There is none from `limit` on.
    #[inline]
    fn last_below(&self, limit: usize) -> Option<usize> {
        let word = self.0[..limit.div_ceil(Self::WORD_LEN)].iter().rposition(|&word| word != 0)?;
        Some(word * Self::WORD_LEN + self.0[word].ilog2() as usize)
    }
}
