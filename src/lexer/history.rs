//! What a lexer remembers of the tokens that it has yielded.
//!
//! Two features need such a memory. Rules with `after` or `not_after` depend on the previous token, and the
//! `layout` option tracks indentation and brackets. The macros choose the smallest type that will do, so a
//! lexer pays only for the features that it uses:
//!
//! | Features | History type |
//! |---|---|
//! | Neither | `()` |
//! | `after` or `not_after` | `Previous` |
//! | `layout` | `((), Layout)` |
//! | Both | `(Previous, Layout)` |

use super::layout::Layout;

/// A lexer's memory of earlier tokens. The default methods are those of `()`, which remembers nothing.
pub trait History: Copy + Send + Sync + Unpin + 'static {
    /// The history at the start of an input.
    const START: Self;
    /// Whether this type remembers anything. If not, the code that updates it is compiled out.
    const EXISTS: bool = true;
    /// Whether the lexer has `layout`.
    const HAS_LAYOUT: bool = false;

    /// The number to add to the current mode's index to pick a start state. It depends on the last token.
    #[inline(always)]
    fn start_offset(&self) -> usize {
        0
    }

    /// The record of the last token, if any rule has `after` or `not_after`.
    #[inline(always)]
    fn previous(&mut self) -> Option<&mut Previous> {
        None
    }

    /// The open blocks and brackets, if the lexer has `layout`.
    #[inline(always)]
    fn layout(&mut self) -> Option<&mut Layout> {
        None
    }

    /// Like [`layout`](Self::layout), through a shared reference.
    #[inline(always)]
    fn layout_ref(&self) -> Option<&Layout> {
        None
    }

    /// Brings the copy in a cursor's bookmark up to date.
    #[inline(always)]
    fn update(&mut self, copy: &mut Self) {
        *copy = *self;
    }
}

/// The history of a lexer that has `layout`.
#[diagnostic::on_unimplemented(
    message = "this lexer counts no brackets, so it has none to close",
    note = "give it `#[lexer(layout(…, open = […], close = […]))]`, or pop its modes with `pop_mode`"
)]
pub trait HasLayout {}

#[diagnostic::do_not_recommend]
impl<P> HasLayout for (P, Layout) {}

/// The [`History::start_offset`] of the last token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Previous(pub(super) u16);

/// What a token leaves in the history: its [`History::start_offset`], and its effect on the layout.
#[derive(Clone, Copy)]
pub struct Trace(pub u16, pub LayoutEffect);

/// How a token affects `layout`.
///
/// The discriminants of the first three variants are the change in the number of open brackets, which lets
/// the layout count brackets without a branch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LayoutEffect {
    /// A closing bracket.
    Close = -1,
    /// An ordinary token.
    Other = 0,
    /// An opening bracket.
    Open = 1,
    /// A token that does not change the history at all.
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
