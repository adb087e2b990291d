//! Saves a scanner's state in a [`Snapshot`], and resumes from one.
//!
//! Editors compare snapshots, so two scanners that would lex the same text alike should give equal snapshots.
//! That is why a snapshot has no offsets and nothing that was read ahead, and why it reduces the preceding
//! text to one sample character. A resumed scanner keeps that sample in its [`Seam`].

use super::{CompiledScanner, Interruption, Seam};
use crate::error::ErrorKind;
use crate::lexer::automaton::Automaton;
use crate::lexer::history::{History, Previous};
use crate::lexer::layout::{Passed, SavedLayout};
use crate::lexer::modes::Modes;
use crate::lexer::snapshot::Snapshot;
use crate::lexer::state::{Ending, State};
use crate::scan::{Anchors, Guard, Wide};
use crate::text::Text;

type StateOf<A> = State<<A as Automaton>::__Modes, <A as Automaton>::__History>;

impl<S: Text + ?Sized, A: Automaton> CompiledScanner<'_, S, A> {
    /// The state after the current token.
    #[inline(always)]
    pub(crate) fn snapshot(&self) -> Snapshot {
        self.snapshot_at(self.end, self.interruption, &self.state)
    }

    /// The snapshot of a scanner that stands at `end` in the source, with this interruption and state. They
    /// are either the present ones or a bookmark's.
    #[inline(always)]
    pub(super) fn snapshot_at(
        &self,
        end: usize,
        interruption: Option<Interruption>,
        state: &StateOf<A>,
    ) -> Snapshot {
        let Some(layout) = state.history.layout_ref() else {
            return self.snapshot_with(end, interruption, state, None);
        };
        // Each arm builds the whole snapshot. If the arms were joined, the layout would be built in a
        // temporary, and copying it so soon after its fields were stored would stall the processor.
        match layout.try_save(self.passed(end)) {
            Some(narrow) if state.ending == Ending::Ahead => {
                self.snapshot_with(end, interruption, state, Some(SavedLayout::Narrow(narrow)))
            }
            _ => self.snapshot_slowly(end, interruption, state),
        }
    }

    /// The general case of `snapshot_at`, for a layout that `try_save` cannot handle.
    #[cold]
    #[inline(never)]
    fn snapshot_slowly(
        &self,
        end: usize,
        interruption: Option<Interruption>,
        state: &StateOf<A>,
    ) -> Snapshot {
        let layout = state.history.layout_ref().map(|layout| match state.ending {
            Ending::Ahead => layout.save(self.passed(end)),
            Ending::Matched | Ending::Passed => layout.save_at_end(),
        });
        self.snapshot_with(end, interruption, state, layout)
    }

    /// Builds the snapshot around a layout that has already been saved.
    #[inline(always)]
    fn snapshot_with(
        &self,
        end: usize,
        interruption: Option<Interruption>,
        state: &StateOf<A>,
        layout: Option<SavedLayout>,
    ) -> Snapshot {
        // `layout` passes over a byte-order mark only at the start of the input. So it needs the sample to
        // show that start, just as the anchor `\A` does.
        let anchors = A::__MACHINE.anchors;
        let anchors = Anchors { start: anchors.start || A::__History::HAS_LAYOUT, ..anchors };
        Snapshot {
            token_type: A::__token_type(),
            ending: state.ending,
            fault: match interruption {
                Some(Interruption::Fault(kind)) => Some(kind),
                Some(Interruption::Starved(_)) | None => None,
            },
            behind: anchors
                .sample(self.text_before(end), matches!(A::__MACHINE.wide, Wide::Absent)),
            previous: Previous(state.history.start_offset() as u16),
            modes: state.modes.save(),
            layout,
        }
    }

    /// The text that the scanner has passed on its way to `end`, since the start of the source or the seam.
    #[inline(always)]
    fn passed(&self, end: usize) -> Passed<'_> {
        let seam = self.input.seam.map(|seam| seam.offset.min(end));
        let text = &self.source().raw()[seam.unwrap_or(0)..end];
        Passed { text, is_resumed: seam.is_some(), offset: self.input.origin + end }
    }

    /// Continues at `offset` in the state of a snapshot. A bad offset, or a snapshot of another token type,
    /// makes the next item an error.
    pub(crate) fn resume(&mut self, offset: usize, snapshot: &Snapshot) {
        let at = self.source().boundary_from(offset);
        self.set_token(at, at);
        self.guard = Guard::none();
        let fault = if snapshot.token_type == A::__token_type() {
            self.load(snapshot);
            if at == offset { snapshot.fault } else { Some(ErrorKind::BadOffset) }
        } else {
            self.load(&Self::new(S::EMPTY).snapshot());
            Some(ErrorKind::BadSnapshot)
        };
        self.interruption = fault.map(Interruption::Fault);
        self.reopen();
        self.assert_invariants();
    }

    /// Takes over the state of a snapshot of this token type, at the current token.
    fn load(&mut self, snapshot: &Snapshot) {
        let offset = self.span().end;
        let is_at_end = self.end == self.source().raw().len();
        self.input.seam = Some(Seam { offset: self.end, behind: snapshot.behind });
        // The snapshot may come from the end of its input, while this source goes on.
        self.state.ending = if is_at_end { snapshot.ending } else { Ending::Ahead };
        self.state.modes.load(&snapshot.modes, offset);
        if let Some(previous) = self.state.history.previous() {
            *previous = snapshot.previous;
        }
        if let (Some(layout), Some(saved)) = (self.state.history.layout(), &snapshot.layout) {
            layout.load(saved, offset);
        }
    }
}
