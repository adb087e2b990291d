//! What a lexer remembers of the tokens that it has yielded, for `after`, `not_after` and `layout`.

use super::layout::Layout;

/// The memory of one lexer. Most have none, which is `()`.
pub trait History: Copy + Send + Sync + Unpin + 'static {
    /// At the start of an input.
    const START: Self;
    /// Whether there is any.
    const EXISTS: bool = true;

    /// What the last token adds to the index of the mode, to pick a start state.
    fn start_offset(&self) -> usize;

    /// What it knows of the last token.
    fn previous(&mut self) -> Option<&mut Previous>;

    /// Its blocks and brackets.
    #[inline(always)]
    fn layout(&mut self) -> Option<&mut Layout> {
        None
    }
}

/// What a lexer knows of its last token.
#[derive(Clone, Copy)]
pub struct Previous {
    pub(super) start_offset: usize,
    /// Whether the empty match at the end of the input has had its one chance.
    pub(super) has_matched_end: bool,
}

/// What a token leaves in the history: its [`History::start_offset`], and its part in the layout.
#[derive(Clone, Copy)]
pub struct Trace(pub usize, pub Part);

/// What a token is to `layout`.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Part {
    /// It leaves no trace at all.
    Trivia,
    Newline,
    /// An indent or a dedent.
    Marker,
    Open,
    Close,
    Other,
}

impl History for () {
    const START: Self = ();
    const EXISTS: bool = false;

    #[inline(always)]
    fn start_offset(&self) -> usize {
        0
    }

    #[inline(always)]
    fn previous(&mut self) -> Option<&mut Previous> {
        None
    }
}

impl History for Previous {
    const START: Self = Self { start_offset: 0, has_matched_end: false };

    #[inline(always)]
    fn start_offset(&self) -> usize {
        self.start_offset
    }

    #[inline(always)]
    fn previous(&mut self) -> Option<&mut Previous> {
        Some(self)
    }
}

impl History for (Previous, Layout) {
    const START: Self = (Previous::START, Layout::START);

    #[inline(always)]
    fn start_offset(&self) -> usize {
        self.0.start_offset
    }

    #[inline(always)]
    fn previous(&mut self) -> Option<&mut Previous> {
        Some(&mut self.0)
    }

    #[inline(always)]
    fn layout(&mut self) -> Option<&mut Layout> {
        Some(&mut self.1)
    }
}
