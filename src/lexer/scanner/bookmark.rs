//! Bookmarks: places to which a scanner can return, as it must when a cursor undoes a peek.
//!
//! A cursor moves its bookmark at every token and seldom returns to it, so moving must be cheap. The bookmark
//! holds a copy of the scanner's [`State`], and each move copies only what has changed. It usually does not
//! even store the position, since the cursor already has the span of its last item.
//!
//! When a cursor peeks several items ahead, it queues a bookmark for each further item. A queued bookmark
//! holds only the changes to the mode stack, which [`Bookmark::advance`] later applies to the main bookmark.

use super::{Interruption, Scanner};
use crate::lexer::history::History;
use crate::lexer::modes::Modes;
use crate::lexer::state::State;
#[cfg(feature = "alloc")]
use crate::lexer::{automaton::Automaton, snapshot::Snapshot};
use crate::scan::{Guard, Tables};
use crate::text::{Span, Text};

/// The longest return, in bytes, after which the scanner keeps its linear-time guard.
///
/// What the guard knows is still true after a return. But it lies ahead of the scanner, and cannot cut a walk
/// short before the walk gets there. So a distant guard is dropped, and a new one is built if needed.
const MAX_GUARD_LEAD: usize = 256;

/// Where a scanner stood, and its state there.
///
/// `M` is the whole mode stack, or in a queued bookmark its difference from the previous bookmark's stack.
#[derive(Clone)]
#[repr(C)]
pub(crate) struct Bookmark<M, H> {
    /// `None` means right after the cursor's last item, with no interruption. The cursor has that item's
    /// span.
    place: Option<Place>,
    state: State<M, H>,
}

/// A scanner's current token and interruption.
#[derive(Clone)]
struct Place {
    token: Span,
    interruption: Option<Interruption>,
}

impl<M: Modes, H: History> Bookmark<M, H> {
    /// Moves this bookmark to `next`. Bookmarks from [`Scanner::next_bookmark`] must be applied in order.
    pub(crate) fn advance(&mut self, next: Bookmark<M::Difference, H>) {
        self.place = next.place;
        self.state.ending = next.state.ending;
        self.state.history = next.state.history;
        self.state.modes.apply(next.state.modes);
    }

    /// Where the bookmark lies in the source, if the cursor has taken no item since it was made or moved.
    #[inline]
    pub(crate) fn offset(&self) -> usize {
        self.place_after(0..0).token.end
    }

    /// The bookmark's place. `item` is the span of the last item that was yielded before the bookmark.
    #[inline(always)]
    fn place_after(&self, item: Span) -> Place {
        self.place.clone().unwrap_or(Place { token: item, interruption: None })
    }
}

/// A scanner can keep only one bookmark up to date, because its state tracks the changes since the last move.
impl<S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'_, S, T, M, H> {
    /// A new bookmark at the current token.
    #[inline]
    pub(crate) fn bookmark(&self) -> Bookmark<M, H> {
        let mut modes = M::new();
        modes.restore(&self.state.modes);
        self.bookmark_with(modes)
    }

    /// Moves the bookmark to an item that has just been yielded, if that takes only a few stores. If
    /// this returns false, [`move_bookmark`](Self::move_bookmark) must finish the work.
    #[inline(always)]
    pub(crate) fn try_move_bookmark(&mut self, bookmark: &mut Bookmark<M, H>) -> bool {
        bookmark.place = None;
        self.state.try_update(&mut bookmark.state)
    }

    /// Moves the bookmark to the current token.
    #[inline]
    pub(crate) fn move_bookmark(&mut self, bookmark: &mut Bookmark<M, H>) {
        if !self.try_move_bookmark(bookmark) {
            self.state.modes.update(&mut bookmark.state.modes);
        }
        bookmark.place = Some(self.place());
    }

    /// Adds to the bookmark what moving it has left out. The scanner may be at most one item ahead of it.
    #[inline]
    pub(crate) fn complete_bookmark(&self, bookmark: &mut Bookmark<M, H>) {
        if let Some((layout, copy)) =
            self.state.history.layout_ref().zip(bookmark.state.history.layout())
        {
            layout.copy_opener(copy);
        }
    }

    /// Makes a queued bookmark at the current token, to which the main one can [advance](Bookmark::advance)
    /// later.
    pub(crate) fn next_bookmark(&mut self) -> Bookmark<M::Difference, H> {
        let difference = self.state.modes.take_difference();
        self.bookmark_with(difference)
    }

    /// Puts the scanner back at the bookmark. `item` is the span of the last item that was yielded before it.
    pub(crate) fn return_to(&mut self, bookmark: &Bookmark<M, H>, item: Span) {
        let Place { token, interruption } = bookmark.place_after(item);
        if self.end > token.end + MAX_GUARD_LEAD {
            self.guard = Guard::none();
        }
        self.set_token(token.start, token.end);
        self.interruption = interruption;
        self.state.ending = bookmark.state.ending;
        self.state.history = bookmark.state.history;
        self.state.modes.restore(&bookmark.state.modes);
        self.reopen();
        self.assert_invariants();
    }

    #[inline(always)]
    fn bookmark_with<N>(&self, modes: N) -> Bookmark<N, H> {
        let state = State { ending: self.state.ending, history: self.state.history, modes };
        Bookmark { place: Some(self.place()), state }
    }

    #[inline(always)]
    fn place(&self) -> Place {
        Place { token: self.start..self.end, interruption: self.interruption }
    }
}

#[cfg(feature = "alloc")]
impl<S: Text + ?Sized, A: Automaton> super::CompiledScanner<'_, S, A> {
    /// The state at a bookmark. `item` is the span of the last item that was yielded before it.
    #[inline]
    pub(crate) fn snapshot_of(
        &self,
        bookmark: &Bookmark<A::__Modes, A::__History>,
        item: Span,
    ) -> Snapshot {
        let Place { token, interruption } = bookmark.place_after(item);
        self.snapshot_at(token.end, interruption, &bookmark.state)
    }
}
