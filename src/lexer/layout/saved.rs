//! A layout as a snapshot holds it: with no offsets, and nothing that was read ahead of the lexer.
//!
//! The lexer measures a whole margin as soon as the line before it ends. An editor may change that
//! margin and then resume, so a snapshot keeps only the blanks that the lexer has passed:
//!
//! ```text
//! if a:⏎|    b       the margin is still being measured, and has no blanks so far
//! if a:⏎  |  b       it is still being measured, and has two
//! if a:⏎  /**/| b    it is complete, and has two
//! ```

use alloc::boxed::Box;

use super::{Blocks, Columns, Layout, Line, MAX_MARGIN, Margin};

/// Each layout has only one form, so they compare.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::lexer) enum SavedLayout {
    Narrow(Narrow),
    /// Every field that does not bear on the next tokens is as at the start of an input.
    Wide(Box<Layout>),
}

/// A layout whose margins all fit one word of [`Columns`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::lexer) struct Narrow {
    line: Line,
    inner: u8,
    margin: NarrowMargin,
    refused: Option<NarrowMargin>,
    brackets: u32,
    outer: u64,
    tabs: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct NarrowMargin {
    differs: bool,
    width: u8,
    tab_count: u8,
}

impl NarrowMargin {
    #[inline(always)]
    fn of(Margin { differs, width, tab_count }: Margin) -> Self {
        debug_assert!(tab_count <= width && width < Columns::WORD_LEN);
        Self { differs, width: width as u8, tab_count: tab_count as u8 }
    }

    fn widen(self) -> Margin {
        Margin { differs: self.differs, width: self.width.into(), tab_count: self.tab_count.into() }
    }
}

/// Where a lexer stands.
#[derive(Clone, Copy)]
pub(in crate::lexer) struct Passed<'s> {
    /// The source up to there.
    pub(in crate::lexer) text: &'s [u8],
    /// Whether that text starts where the lexer was resumed.
    pub(in crate::lexer) is_resumed: bool,
    /// The offset in the whole input.
    pub(in crate::lexer) offset: usize,
}

impl Layout {
    /// Saves it, if that takes only a few stores.
    #[inline(always)]
    pub(in crate::lexer) fn try_save(&self, passed: Passed) -> Option<Narrow> {
        let blocks = &self.blocks;
        let line = match self.line {
            Line::Settled | Line::Begun => self.line,
            Line::Closing => return None,
            _ if matches!(passed.text.last()?, b' ' | b'\t') => return None,
            _ if passed.offset > blocks.margin_end => return None,
            _ => Line::Measuring,
        };
        let brackets = u32::try_from(self.brackets).ok()?;
        (blocks.is_simple && blocks.inner < Columns::WORD_LEN).then_some(Narrow {
            line,
            inner: blocks.inner as u8,
            margin: NarrowMargin::of(Margin::EMPTY),
            refused: None,
            brackets,
            outer: blocks.outer.0[0],
            tabs: 0,
        })
    }

    /// Saves it, for a lexer that has not reached the end of the input.
    pub(in crate::lexer) fn save(&self, passed: Passed) -> SavedLayout {
        match self.line {
            Line::Settled | Line::Begun => self.pack(self.line, Margin::EMPTY),
            Line::Closing => self.pack(self.line, self.blocks.margin),
            _ if passed.offset > self.blocks.margin_end => self.pack(self.line, self.blocks.margin),
            _ => self.save_inside_margin(passed),
        }
    }

    /// Saves it while the end of the input closes its blocks. The last margin then counts for nothing.
    pub(in crate::lexer) fn save_at_end(&self) -> SavedLayout {
        let line = if self.line == Line::Begun { Line::Begun } else { Line::Measuring };
        self.pack(line, Margin::EMPTY)
    }

    /// Measures again the blanks that the lexer has passed.
    fn save_inside_margin(&self, Passed { text, is_resumed, offset }: Passed) -> SavedLayout {
        // A form feed ahead has restarted the margin, so then only the text shows where it began.
        let most = offset.checked_sub(self.margin_span().start).unwrap_or(usize::MAX);
        let is_blank = |byte: &&u8| matches!(byte, b' ' | b'\t');
        let count = text.iter().rev().take(most).take_while(is_blank).count();
        let mut layout = *self;
        layout.blocks.margin = match self.carried {
            _ if !is_resumed || count < text.len() => Margin::EMPTY,
            Some(carried) => carried,
            None => return self.pack(self.line, self.blocks.margin),
        };
        for &blank in &text[text.len() - count..] {
            layout.blocks.add_blank(blank);
        }
        layout.pack(Line::Measuring, layout.blocks.margin)
    }

    /// Saves it with this line and margin in place of its own.
    fn pack(&self, line: Line, margin: Margin) -> SavedLayout {
        let Blocks { inner, refused, .. } = self.blocks;
        let widest = inner.max(margin.width);
        let is_narrow = widest.max(refused.map_or(0, |it| it.width)) < Columns::WORD_LEN;
        match u32::try_from(self.brackets) {
            Ok(brackets) if is_narrow => SavedLayout::Narrow(Narrow {
                line,
                inner: inner as u8,
                margin: NarrowMargin::of(margin),
                refused: refused.map(NarrowMargin::of),
                brackets,
                outer: self.blocks.outer.0[0],
                tabs: self.blocks.tabs.0[0] & ((1 << widest) - 1),
            }),
            _ => SavedLayout::Wide(self.boxed(line, margin)),
        }
    }

    #[cold]
    fn boxed(&self, line: Line, margin: Margin) -> Box<Self> {
        let mut blocks = Blocks { margin_end: 0, is_simple: true, margin, ..self.blocks };
        for column in blocks.inner.max(margin.width)..MAX_MARGIN {
            if blocks.tabs.has(column) {
                blocks.tabs.flip(column);
            }
        }
        Box::new(Self { line, brackets: self.brackets, blocks, ..Self::START })
    }

    /// Becomes the saved layout, for a lexer that stands at `offset` in the whole input.
    pub(in crate::lexer) fn load(&mut self, saved: &SavedLayout, offset: usize) {
        match saved {
            SavedLayout::Wide(layout) => *self = **layout,
            SavedLayout::Narrow(narrow) => {
                *self = Self::START;
                self.line = narrow.line;
                self.brackets = narrow.brackets as usize;
                self.blocks.inner = narrow.inner.into();
                self.blocks.margin = narrow.margin.widen();
                self.blocks.refused = narrow.refused.map(NarrowMargin::widen);
                self.blocks.outer.0[0] = narrow.outer;
                self.blocks.tabs.0[0] = narrow.tabs;
            }
        }
        let blocks = &mut self.blocks;
        blocks.margin_end = offset;
        blocks.is_simple = match saved {
            SavedLayout::Narrow(it) => {
                it.tabs == 0 && it.margin.tab_count == 0 && it.refused.is_none()
            }
            SavedLayout::Wide(_) => false,
        };
        let is_complete = matches!(self.line, Line::Level | Line::Shifted);
        self.carried = if is_complete { None } else { Some(blocks.margin) };
    }
}
