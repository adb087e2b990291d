//! A layout as a snapshot holds it: with no offsets, and nothing that was read ahead of the lexer.
//!
//! The lexer measures a whole margin as soon as the previous line ends. But an editor may change that margin
//! and then resume, so a snapshot keeps only the blanks that the lexer has passed. With `|` for the lexer's
//! place, the saved margin is:
//!
//! ```text
//! if a:⏎|    b       still being measured, with no blanks so far
//! if a:⏎  |  b       still being measured, with two blanks so far
//! if a:⏎  /**/| b    complete, with two blanks
//! ```

use alloc::boxed::Box;

use super::{Blocks, Columns, Layout, Line, MAX_MARGIN, Margin, Opener};

/// A saved layout. It is `Narrow` whenever it fits, so equal layouts have equal saved forms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::lexer) enum SavedLayout {
    Narrow(Narrow),
    /// Fields that cannot affect the next tokens have their initial values, so that they compare equal.
    Wide(Box<Layout>),
}

/// A layout whose margins all fit in one word of [`Columns`]. It needs no allocation.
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

// The narrow forms store widths below `WORD_LEN` in a `u8`.
const _: () = assert!(Columns::WORD_LEN <= 1 << u8::BITS);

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

/// The place where a snapshot is taken, and the text that the lexer has passed to get there.
#[derive(Clone, Copy)]
pub(in crate::lexer) struct Passed<'s> {
    /// The source up to that place.
    pub(in crate::lexer) text: &'s [u8],
    /// Whether `text` starts where the lexer was resumed, and not at the start of the source.
    pub(in crate::lexer) is_resumed: bool,
    /// The offset of that place in the whole input.
    pub(in crate::lexer) offset: usize,
}

impl Layout {
    /// The fast path of [`save`](Self::save), for simple blocks when no margin has to be saved: either the
    /// line is settled, or the lexer has passed none of its blanks.
    #[inline(always)]
    pub(in crate::lexer) fn try_save(&self, passed: Passed) -> Option<Narrow> {
        let blocks = &self.blocks;
        let line = match self.line {
            Line::Settled | Line::Begun => self.line,
            Line::Detached | Line::DetachedPastMargin | Line::Closing => return None,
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

    /// Saves the layout of a lexer that has not reached the end of the input.
    pub(in crate::lexer) fn save(&self, passed: Passed) -> SavedLayout {
        let margin = self.blocks.margin;
        let is_past_margin = passed.offset > self.blocks.margin_end;
        match self.line {
            Line::Settled | Line::Begun => self.pack(self.line, Margin::EMPTY),
            Line::Closing | Line::DetachedPastMargin => self.pack(self.line, margin),
            Line::Detached if is_past_margin => self.pack(Line::DetachedPastMargin, margin),
            _ if is_past_margin => self.pack(self.line, margin),
            _ => self.save_inside_margin(passed),
        }
    }

    /// Saves the layout of a lexer that has reached the end of the input. The last margin no longer matters.
    pub(in crate::lexer) fn save_at_end(&self) -> SavedLayout {
        let line = match self.line {
            Line::Begun => Line::Begun,
            Line::Detached | Line::DetachedPastMargin => Line::Detached,
            _ => Line::Measuring,
        };
        self.pack(line, Margin::EMPTY)
    }

    /// Saves the layout of a lexer that stands inside a margin, by measuring again only the blanks that it
    /// has passed.
    fn save_inside_margin(&self, Passed { text, is_resumed, offset }: Passed) -> SavedLayout {
        // A form feed ahead of the lexer may have restarted the margin, whose recorded start then lies ahead
        // too. In that case only the text shows how many blanks were passed.
        let most = offset.checked_sub(self.margin_span().start).unwrap_or(usize::MAX);
        let is_blank = |byte: &&u8| matches!(byte, b' ' | b'\t');
        let count = text.iter().rev().take(most).take_while(is_blank).count();
        let mut layout = *self;
        // If the blanks reach back to where the lexer was resumed, the margin began before that place.
        layout.blocks.margin = match self.carried {
            _ if !is_resumed || count < text.len() => Margin::EMPTY,
            Some(carried) => carried,
            None => return self.pack(self.line, self.blocks.margin),
        };
        for &blank in &text[text.len() - count..] {
            layout.blocks.add_blank(blank);
        }
        let line = if self.line == Line::Detached { Line::Detached } else { Line::Measuring };
        layout.pack(line, layout.blocks.margin)
    }

    /// Saves the layout with `line` and `margin` in place of its own.
    fn pack(&self, line: Line, margin: Margin) -> SavedLayout {
        let Blocks { inner, refused, .. } = self.blocks;
        let widest = inner.max(margin.width);
        let refused_width = refused.map_or(0, |refused| refused.width);
        let is_narrow = widest.max(refused_width) < Columns::WORD_LEN;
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

    /// The wide form, with the fields that cannot affect the next tokens reset.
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
        self.opener = Opener::at(offset);
        let blocks = &mut self.blocks;
        blocks.margin_end = offset;
        blocks.is_simple = match saved {
            SavedLayout::Narrow(narrow) => {
                narrow.tabs == 0 && narrow.margin.tab_count == 0 && narrow.refused.is_none()
            }
            SavedLayout::Wide(_) => false,
        };
        let is_complete =
            matches!(self.line, Line::DetachedPastMargin | Line::Level | Line::Shifted);
        self.carried = if is_complete { None } else { Some(blocks.margin) };
    }
}
