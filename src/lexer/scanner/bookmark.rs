//! A place to which a scanner can return, as a cursor must when it undoes a peek.

use super::{Interruption, Scanner};
use crate::lexer::history::History;
use crate::lexer::modes::Modes;
use crate::lexer::state::State;
#[cfg(feature = "alloc")]
use crate::lexer::{automaton::Automaton, snapshot::Snapshot};
use crate::scan::{Guard, Tables};
use crate::text::{Span, Text};

/// What the guard knows still holds after a return, but each walk would go unchecked until it got
/// back to the guard. So a guard that is further ahead than this is dropped.
const MAX_GUARD_LEAD: usize = 256;

/// Where a scanner stood, and its state there.
///
/// `M` is the mode stack, or only its difference from the stack of the bookmark before.
#[derive(Clone)]
#[repr(C)]
pub(crate) struct Bookmark<M, H> {
    /// `None` stands for the span of the item that the scanner had just yielded, which the cursor holds.
    place: Option<Place>,
    state: State<M, H>,
}

#[derive(Clone)]
struct Place {
    token: Span,
    interruption: Option<Interruption>,
}

impl<M: Modes, H: History> Bookmark<M, H> {
    /// Moves on to the next of the bookmarks that [`Scanner::next_bookmark`] has made.
    pub(crate) fn advance(&mut self, next: Bookmark<M::Difference, H>) {
        self.place = next.place;
        self.state.ending = next.state.ending;
        self.state.history = next.state.history;
        self.state.modes.apply(next.state.modes);
    }

    /// `item` is the span of the last item that was yielded before the bookmark.
    #[inline(always)]
    fn place_after(&self, item: Span) -> Place {
        self.place.clone().unwrap_or(Place { token: item, interruption: None })
    }
}

/// A scanner can keep only one bookmark up to date, since it remembers what has changed since.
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

    /// Notes the current token, so that the bookmark can [advance](Bookmark::advance) to it later.
    pub(crate) fn next_bookmark(&mut self) -> Bookmark<M::Difference, H> {
        let difference = self.state.modes.take_difference();
        self.bookmark_with(difference)
    }

    /// `item` is the span of the last item that was yielded before the bookmark.
    pub(crate) fn return_to(&mut self, bookmark: &Bookmark<M, H>, item: Span) {
        let Place { token, interruption } = bookmark.place_after(item);
        if self.end > token.end + MAX_GUARD_LEAD {
            self.guard = Guard::NONE;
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
        bookmark: &Bookmark<A::Modes, A::History>,
        item: Span,
    ) -> Snapshot {
        let Place { token, interruption } = bookmark.place_after(item);
        self.snapshot_at(token.end, interruption, &bookmark.state)
    }
}
