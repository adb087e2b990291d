//! Indentation, for the `layout` option: the open blocks, and what each line's margin does to them.
//!
//! A *margin* is the blanks at the start of a line. The scanner passes in the margins and the brackets, and
//! gets back the indents, dedents and errors that are due. `scanner::lines` decides when to ask.
//!
//! Python's tokenizer keeps a stack of margins, but a lexer here may not allocate. Each open block's margin
//! extends that of the block around it, so the stack fits in a width and two bit sets: the innermost block's
//! width, the widths of the other blocks, and the columns that have tabs. No text is needed, which matters
//! because a stream may have dropped the earlier lines.
//!
//! ```text
//! line       margin   yields           inner   outer
//! a          0                         0       {}
//!   b        2        Indent           2       {0}
//!      c     5        Indent           5       {0, 2}
//!    d       3        BadIndent        5       {0, 2}    no open block has the width 3
//! e          0        Dedent, Dedent   0       {}
//! ```
//!
//! Inside brackets a line end normally starts no line. But with `reset` it does, since that line's first token
//! may close the brackets, and then its margin counts. `brackets` has the methods for that.

mod brackets;
#[cfg(feature = "alloc")]
mod saved;

use crate::error::ErrorKind;
use crate::scan::SPACES;
use crate::text::Span;
use brackets::Opener;
#[cfg(feature = "alloc")]
pub(super) use saved::{Passed, SavedLayout};

/// The most blanks that a margin may have. This also bounds the number of open blocks.
pub const MAX_MARGIN: usize = 1024;

// `Columns` must have a bit for every column of the widest margin.
const _: () = assert!(MAX_MARGIN % Columns::WORD_LEN == 0);

const FORM_FEED: u8 = 0x0C;

/// A token that `layout` makes by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    /// The line end that is missing from the last line of the input.
    Newline,
    /// A block opens.
    Indent,
    /// A block closes.
    Dedent,
    /// The trivia token that replaces a line end on a blank line or inside brackets.
    Ignored,
}

/// How far the current line has got. A line passes through these stages in order, and may leave some out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Line {
    /// The brackets have been closed at the start of this line, so the line before still lacks its line end.
    Detached,
    /// The same, in a lexer that was resumed past the end of the margin, so that its offset no longer shows this.
    DetachedPastMargin,
    /// The margin may go on: in text that has not been read yet, or after a backslash that joins two lines.
    Measuring,
    /// The margin equals the innermost block's, so nothing has to come before the line's first token.
    Level,
    /// The margin has changed. It opens or closes blocks only if the line turns out not to be blank.
    /// Inside brackets every line has this stage, so that its first token can be tested for `reset`.
    Shifted,
    /// The line has yielded a dedent, and has more blocks to close.
    Closing,
    /// All indents and dedents have been yielded, but none of the line's own tokens.
    Settled,
    /// The line has yielded a token or an error, so its line end will be yielded too.
    Begun,
}

impl Line {
    /// Whether the line before still lacks its line end.
    #[inline(always)]
    pub(super) fn is_detached(self) -> bool {
        matches!(self, Self::Detached | Self::DetachedPastMargin)
    }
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
    /// In a resumed lexer, the blanks of the margin that lay before the place of resumption. A later snapshot
    /// needs them because the source may not have them. It is `None` if that margin was already complete.
    carried: Option<Margin>,
    /// The outermost open bracket. It is kept only with `reset`.
    opener: Opener,
}

/// The fields of the layout that change only at the start of a line.
// A cursor copies some fields right after they are stored. Those are kept apart, or the copy would use one
// vector load, which stalls the processor until the separate stores have finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
struct Blocks {
    /// Where the current line's margin ends in the whole input, as far as it has been read.
    margin_end: usize,
    /// Whether the fast paths apply: no margin so far has had a tab or been an error, and `outer` fits in its
    /// first word.
    is_simple: bool,
    /// The width of the innermost block.
    inner: usize,
    /// The current line's margin, as far as it has been read.
    margin: Margin,
    /// The previous line's margin, if it was an error. Further lines with the same margin are not reported.
    refused: Option<Margin>,
    /// The widths of the other blocks. Each is less than `inner`.
    outer: Columns,
    /// The columns that hold tabs. Those below `inner` describe the innermost block's margin, and the rest
    /// describe the current line's.
    tabs: Columns,
}

/// A summary of one line's margin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C)]
struct Margin {
    /// Whether it has a tab in a column where the innermost block has a space, or the reverse.
    differs: bool,
    width: usize,
    tab_count: usize,
}

impl Margin {
    const EMPTY: Self = Self { width: 0, tab_count: 0, differs: false };
}

/// Whether a byte can be part of a margin.
#[inline(always)]
pub(crate) fn is_blank(byte: u8) -> bool {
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
        opener: Opener::at(0),
    };

    #[inline(always)]
    pub(super) fn line(&self) -> Line {
        self.line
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

    /// Whether the margin has no blanks so far.
    #[inline(always)]
    pub(super) fn is_margin_empty(&self) -> bool {
        self.blocks.margin.width == 0
    }

    /// Notes an error that covers some text. On a settled line it counts as a token, so the line end is
    /// yielded.
    #[inline]
    pub(super) fn note_error(&mut self) {
        if matches!(self.line, Line::Settled) {
            self.line = Line::Begun;
        }
    }

    /// The fast path for a new line at `start`: measures a margin that has only spaces and ends within
    /// `source`. In any other case it changes nothing and returns false. `origin` is the offset of `source`
    /// in the whole input.
    #[inline(always)]
    pub(super) fn try_start_line(&mut self, source: &[u8], origin: usize, start: usize) -> bool {
        let end = SPACES.end(source, start);
        let may_go_on = source.get(end).is_none_or(|&byte| is_blank(byte) || byte == b'\\');
        if !self.blocks.is_simple || may_go_on {
            return false;
        }
        let width = end - start;
        let is_level = (width == self.blocks.inner) & !self.is_in_brackets();
        self.line = if is_level { Line::Level } else { Line::Shifted };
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

    /// Adds the blanks from `start` on to the margin, and returns where they end in `source`. `origin` is the
    /// offset of `source` in the whole input.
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
        // After a refused margin even a level line must go through `settle`, which clears `refused`.
        let is_shifted = (margin.width != *inner) | margin.differs | refused.is_some();
        self.line = if is_shifted | self.is_in_brackets() { Line::Shifted } else { Line::Level };
    }

    /// Settles the line if its margin is unchanged, in which case it needs no indent, dedent or error.
    #[inline(always)]
    pub(super) fn settle_if_level(&mut self) {
        if matches!(self.line, Line::Level) {
            self.line = Line::Settled;
        }
    }

    /// The next indent, dedent or error that must come before the line's first token. If more dedents are
    /// due, the line is left `Closing`, and the caller must call this again.
    #[inline(always)]
    pub(super) fn settle(&mut self) -> Option<Result<Marker, ErrorKind>> {
        debug_assert!(matches!(self.line, Line::Shifted | Line::Closing));
        self.line = Line::Settled;
        let blocks = self.blocks_mut();
        let width = blocks.margin.width;
        let fits_no_block =
            blocks.margin.differs || (width < blocks.inner && !blocks.outer.has(width));
        if fits_no_block || width > MAX_MARGIN {
            let kind = if fits_no_block { ErrorKind::BadIndent } else { ErrorKind::IndentTooDeep };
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

    /// The next token that is due at the end of the input: the missing line end, and then a dedent for each
    /// open block. The scanner records the line end like any other, which takes the line out of `Begun`.
    pub(super) fn finish(&mut self) -> Option<Marker> {
        self.brackets = 0;
        if self.line == Line::Begun {
            return Some(Marker::Newline);
        }
        self.blocks_mut().close_innermost()
    }

    /// Applies `moved` to the one offset in the whole input that the layout holds.
    #[cfg(feature = "alloc")]
    pub(super) fn move_offsets(&mut self, moved: impl Fn(usize) -> usize) {
        self.blocks_mut().margin_end = moved(self.blocks.margin_end);
    }

    /// Brings the copy in a cursor's bookmark up to date. The large `blocks` is copied only if it has
    /// changed, and the outermost bracket only by [`copy_opener`](Self::copy_opener).
    #[inline(always)]
    pub(super) fn update(&mut self, copy: &mut Self) {
        copy.line = self.line;
        copy.brackets = self.brackets;
        if self.has_new_blocks {
            self.has_new_blocks = false;
            copy.blocks.catch_up_with(&self.blocks);
        }
    }

    /// The blocks, marked as changed so that the next `update` copies them.
    #[inline(always)]
    fn blocks_mut(&mut self) -> &mut Blocks {
        self.has_new_blocks = true;
        &mut self.blocks
    }
}

impl Blocks {
    /// Adds one blank to the current line's margin. As in Python, a form feed starts the margin afresh.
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

    /// Closes the innermost block, unless it is the top level.
    #[inline]
    fn close_innermost(&mut self) -> Option<Marker> {
        self.inner = self.outer.last_below(self.inner)?;
        self.outer.flip(self.inner);
        Some(Marker::Dedent)
    }

    /// Becomes equal to `later`, which is a later state of the same blocks. While they are simple, only four
    /// words can differ.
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

/// A set of columns, or of widths, below [`MAX_MARGIN`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Columns([u64; MAX_MARGIN / Columns::WORD_LEN]);

impl Columns {
    const WORD_LEN: usize = u64::BITS as usize;
    const NONE: Self = Self([0; MAX_MARGIN / Self::WORD_LEN]);

    #[inline]
    fn has(&self, column: usize) -> bool {
        let word = self.0[column / Self::WORD_LEN];
        (word >> (column % Self::WORD_LEN)) & 1 == 1
    }

    #[inline]
    fn flip(&mut self, column: usize) {
        self.0[column / Self::WORD_LEN] ^= 1 << (column % Self::WORD_LEN);
    }

    /// The highest member. All members must be below `limit`, which saves searching the higher words.
    #[inline]
    fn last_below(&self, limit: usize) -> Option<usize> {
        let word = self.0[..limit.div_ceil(Self::WORD_LEN)].iter().rposition(|&word| word != 0)?;
        Some(word * Self::WORD_LEN + self.0[word].ilog2() as usize)
    }
}
