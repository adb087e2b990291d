//! What a lexer remembers of the tokens that it has yielded, for `after`, `not_after` and `layout`.

use super::layout::Layout;

/// The memory of one lexer. The defaults are for `()`, the memory of most lexers.
pub trait History: Copy + Send + Sync + Unpin + 'static {
    /// The memory at the start of an input.
    const START: Self;
    /// Whether there is any.
    const EXISTS: bool = true;
    /// Whether the lexer has `layout`.
    const HAS_LAYOUT: bool = false;

    /// What the last token adds to the index of the mode, to pick a start state.
    #[inline(always)]
    fn start_offset(&self) -> usize {
        0
    }

    /// What it knows of the last token, if any rule asks.
    #[inline(always)]
    fn previous(&mut self) -> Option<&mut Previous> {
        None
    }

    /// Its blocks and brackets, if the lexer has `layout`.
    #[inline(always)]
    fn layout(&mut self) -> Option<&mut Layout> {
        None
    }

    /// The same, to read.
    #[inline(always)]
    fn layout_ref(&self) -> Option<&Layout> {
        None
    }

    /// Brings a cursor's copy up to date.
    #[inline(always)]
    fn update(&mut self, copy: &mut Self) {
        *copy = *self;
    }
}

/// The [`History::start_offset`] of the last token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Previous(pub(super) u16);

/// What a token leaves in the history: its [`History::start_offset`], and its part in the layout.
#[derive(Clone, Copy)]
pub struct Trace(pub u16, pub LayoutEffect);

/// What a token is to `layout`. The first three are numbered by what they add to the open brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LayoutEffect {
    /// A closing bracket.
    Close = -1,
    /// An ordinary token.
    Other = 0,
    /// An opening bracket.
    Open = 1,
    /// A token that leaves no trace at all.
    Trivia,
    /// A line end.
    Newline,
    /// An indent or a dedent.
    Marker,
}

impl History for () {
    const START: Self = ();
    const EXISTS: bool = false;
}

impl History for Previous {
    const START: Self = Self(0);

    #[inline(always)]
    fn start_offset(&self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    fn previous(&mut self) -> Option<&mut Previous> {
        Some(self)
    }
}

/// `P` is `Previous`, or `()` in a lexer that has only `layout`.
impl<P: History> History for (P, Layout) {
    const START: Self = (P::START, Layout::START);
    const HAS_LAYOUT: bool = true;

    #[inline(always)]
    fn start_offset(&self) -> usize {
        self.0.start_offset()
    }

    #[inline(always)]
    fn previous(&mut self) -> Option<&mut Previous> {
        self.0.previous()
    }

    #[inline(always)]
    fn layout(&mut self) -> Option<&mut Layout> {
        Some(&mut self.1)
    }

    #[inline(always)]
    fn layout_ref(&self) -> Option<&Layout> {
        Some(&self.1)
    }

    #[inline(always)]
    fn update(&mut self, copy: &mut Self) {
        copy.0 = self.0;
        self.1.update(&mut copy.1);
    }
}
