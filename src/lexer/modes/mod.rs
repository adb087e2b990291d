//! The mode stack. It has a fixed capacity, so modes need no allocation.
//!
//! Each push adds a frame, which holds the mode to return to and the span of the *opener*, the token that
//! pushed. If the input ends inside that mode, the error points to the opener.
//!
//! A cursor keeps a copy of the stack so that it can undo a peek, and updates that copy at every token.
//! Copying all the frames would be too slow. So the stack counts the bottom frames that it still shares with
//! the copy, and an update copies only those above them:
//!
//! ```text
//!            frames   shared   the copy's frames
//! update     A B      2        A B
//! pop        A        1        A B
//! push       A C      1        A B
//! update     A C      2        A C      only C is copied
//! ```

#[cfg(feature = "alloc")]
mod saved;

use crate::error::ErrorKind;
use crate::text::Span;
#[cfg(feature = "alloc")]
pub use saved::SavedModes;

/// The generated enum of a lexer's modes.
pub trait Mode: Copy + Send + Sync + Unpin + 'static {
    /// Where lexing starts.
    const FIRST: Self;

    /// The mode's number, which selects its start state.
    fn index(self) -> usize;

    /// The mode that has this index.
    fn of_index(index: usize) -> Self;
}

/// What a rule or a user does to the mode stack.
#[derive(Clone, Copy)]
pub enum ModeChange<M> {
    /// Enters a mode, and remembers the current one.
    Push(M),
    /// Returns to the mode before the last push.
    Pop,
    /// Replaces the current mode.
    Switch(M),
}

/// A lexer's mode stack: [`ModeStack`], or [`NoModes`], for which the default methods are written.
///
/// The methods from `try_update` to `restore` serve the copy of the stack in a cursor's bookmark. All but
/// `restore` take time proportional to what has changed, and not to the depth of the stack.
pub trait Modes: Clone + Send + Sync + Unpin + 'static {
    /// The enum of the modes.
    type Mode: Copy + 'static;
    /// How the stack differs from what it was one item earlier.
    type Difference: Clone + Send + Sync + Unpin;

    /// The stack at the start of an input.
    fn new() -> Self;

    /// The index of the current mode.
    #[inline(always)]
    fn index(&self) -> usize {
        0
    }

    /// How many modes there are to return to.
    #[inline(always)]
    fn depth(&self) -> usize {
        0
    }

    /// Pops until `mode` is the current mode. If it is not on the stack, this changes nothing.
    fn pop_to(&mut self, _mode: Self::Mode) -> Result<(), ErrorKind> {
        Ok(())
    }

    /// Pops until at most `depth` modes are pushed.
    fn truncate(&mut self, _depth: usize) {}

    /// Changes the mode. `opener` is the span of the current token, which a push records.
    fn change(&mut self, _: ModeChange<Self::Mode>, _opener: Span) -> Result<(), ErrorKind> {
        Ok(())
    }

    /// The fast path of [`change`](Self::change). Returns false, and changes nothing, if the change is
    /// impossible or is the first push.
    #[inline(always)]
    fn try_change(&mut self, _: ModeChange<Self::Mode>, _opener: Span) -> bool {
        true
    }

    /// Leaves every pushed mode, and returns the span of the token that pushed the innermost.
    #[inline(always)]
    fn unwind(&mut self) -> Option<Span> {
        None
    }

    /// Brings the copy up to date, if that takes only a few stores. If this returns false,
    /// [`update`](Self::update) must finish the work.
    #[inline(always)]
    fn try_update(&mut self, _copy: &mut Self) -> bool {
        true
    }

    /// Brings the copy up to date.
    #[inline(always)]
    fn update(&mut self, _copy: &mut Self) {}

    /// Returns the changes since the last update or difference, for [`apply`](Self::apply) to make later.
    fn take_difference(&mut self) -> Self::Difference;

    /// Makes those changes to this stack, which is the copy.
    fn apply(&mut self, _: Self::Difference) {}

    /// Becomes equal to the copy.
    fn restore(&mut self, _copy: &Self) {}

    /// Applies `moved` to the start and the end of each opener's span.
    #[cfg(feature = "alloc")]
    fn move_offsets(&mut self, _moved: impl Fn(usize) -> usize) {}

    /// The stack for a snapshot.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn save(&self) -> SavedModes {
        SavedModes::NONE
    }

    /// Becomes the stack of a snapshot, with every opener at this offset.
    #[cfg(feature = "alloc")]
    fn load(&mut self, _: &SavedModes, _offset: usize) {}
}

/// Stands in for the stack in a lexer without modes.
#[derive(Clone)]
pub struct NoModes;

impl Modes for NoModes {
    type Mode = ();
    type Difference = ();

    #[inline(always)]
    fn new() -> Self {
        Self
    }

    fn take_difference(&mut self) {}
}

/// The current mode, and up to `DEPTH` modes to return to.
///
/// The first `depth` frames are open, and `shared <= depth <= DEPTH`. A cursor's copy does not use `shared`.
#[derive(Clone)]
#[repr(C)]
pub struct ModeStack<M, const DEPTH: usize> {
    current: M,
    depth: usize,
    /// How many frames at the bottom have stayed open since a cursor last brought its copy up to date.
    shared: usize,
    /// This is `None` until the first push, so that making a lexer does not have to fill the array.
    frames: Option<[Frame<M>; DEPTH]>,
}

/// What one push remembers: the mode to return to, and the span of the token that pushed.
#[derive(Clone, Copy)]
struct Frame<M> {
    outer: M,
    opener_start: usize,
    opener_len: u32,
}

/// The changes that turn an earlier mode stack into a later one.
#[derive(Clone)]
pub struct StackDifference<M> {
    current: M,
    /// How many of the earlier stack's frames remain. `lower` and then `top` go on top of those.
    kept: usize,
    /// The new frames but the last. A token seldom pushes twice, so this is usually empty and does not
    /// allocate.
    #[cfg(feature = "alloc")]
    lower: alloc::vec::Vec<Frame<M>>,
    top: Option<Frame<M>>,
}

impl<M: Mode, const DEPTH: usize> ModeStack<M, DEPTH> {
    /// The mode whose rules apply.
    #[inline(always)]
    pub fn current(&self) -> M {
        self.current
    }

    fn open_frames(&self) -> &[Frame<M>] {
        self.frames.as_ref().map_or(&[], |frames| &frames[..self.depth])
    }

    /// The slot for a frame, open or not. It is `None` beyond the capacity, and before the first push.
    #[inline(always)]
    fn frame_mut(&mut self, index: usize) -> Option<&mut Frame<M>> {
        match &mut self.frames {
            Some(frames) if index < DEPTH => Some(&mut frames[index]),
            _ => None,
        }
    }

    /// Keeps the lowest `kept` frames, and puts `added` on top. Those come from a stack of the same capacity,
    /// so they fit.
    #[inline]
    fn rebuild(&mut self, current: M, kept: usize, added: impl Iterator<Item = Frame<M>>) {
        self.current = current;
        self.depth = kept;
        for frame in added {
            #[expect(clippy::unnecessary_lazy_evaluations, reason = "the array is large")]
            let frames = self.frames.get_or_insert_with(|| [frame; DEPTH]);
            frames[self.depth] = frame;
            self.depth += 1;
        }
        self.shared = self.depth;
    }
}

impl<M: Mode, const DEPTH: usize> Modes for ModeStack<M, DEPTH> {
    type Mode = M;
    type Difference = StackDifference<M>;

    #[inline]
    fn new() -> Self {
        Self { current: M::FIRST, depth: 0, shared: 0, frames: None }
    }

    #[inline(always)]
    fn index(&self) -> usize {
        self.current.index()
    }

    #[inline(always)]
    fn depth(&self) -> usize {
        self.depth
    }

    fn pop_to(&mut self, mode: M) -> Result<(), ErrorKind> {
        if self.current.index() != mode.index() {
            let returns_there = |frame: &Frame<M>| frame.outer.index() == mode.index();
            let depth = self.open_frames().iter().rposition(returns_there);
            self.truncate(depth.ok_or(ErrorKind::NothingToPop)?);
        }
        Ok(())
    }

    fn truncate(&mut self, depth: usize) {
        if let Some(lowest) = self.open_frames().get(depth) {
            self.current = lowest.outer;
            self.depth = depth;
            self.shared = self.shared.min(depth);
        }
    }

    #[inline]
    fn change(&mut self, change: ModeChange<M>, opener: Span) -> Result<(), ErrorKind> {
        let is_push = matches!(change, ModeChange::Push(_));
        if is_push && self.frames.is_none() {
            crate::hint::cold_path();
            self.frames = Some([Frame { outer: M::FIRST, opener_start: 0, opener_len: 0 }; DEPTH]);
        }
        match self.try_change(change, opener) {
            true => Ok(()),
            false if is_push => Err(ErrorKind::ModeTooDeep),
            false => Err(ErrorKind::NothingToPop),
        }
    }

    #[inline(always)]
    fn try_change(&mut self, change: ModeChange<M>, opener: Span) -> bool {
        match change {
            ModeChange::Push(mode) => {
                let outer = self.current;
                let opener_len = u32::try_from(opener.end - opener.start).unwrap_or(u32::MAX);
                let Some(frame) = self.frame_mut(self.depth) else { return false };
                *frame = Frame { outer, opener_start: opener.start, opener_len };
                self.current = mode;
                self.depth += 1;
            }
            ModeChange::Pop => {
                // On an empty stack the index wraps around, so the one bounds check covers that case too.
                let Some(frame) = self.frame_mut(self.depth.wrapping_sub(1)) else { return false };
                self.current = frame.outer;
                self.depth -= 1;
                self.shared = self.shared.min(self.depth);
            }
            ModeChange::Switch(mode) => self.current = mode,
        }
        true
    }

    fn unwind(&mut self) -> Option<Span> {
        let innermost = *self.open_frames().last()?;
        self.truncate(0);
        Some(innermost.opener_start..innermost.opener_start + innermost.opener_len as usize)
    }

    #[inline(always)]
    fn try_update(&mut self, copy: &mut Self) -> bool {
        copy.current = self.current;
        copy.depth = self.depth;
        let shared = self.shared;
        debug_assert!(shared <= self.depth);
        if shared == self.depth {
            return true;
        }
        if let (Some(frame), Some(copied)) = (self.frame_mut(shared), copy.frame_mut(shared)) {
            // The fields are copied singly because they have only just been stored. One wide load would stall
            // until all those stores had finished.
            copied.outer = frame.outer;
            copied.opener_start = frame.opener_start;
            copied.opener_len = frame.opener_len;
            self.shared = shared + 1;
        }
        self.shared == self.depth
    }

    #[inline]
    fn update(&mut self, copy: &mut Self) {
        let kept = core::mem::replace(&mut self.shared, self.depth);
        copy.rebuild(self.current, kept, self.open_frames()[kept..].iter().copied());
    }

    fn take_difference(&mut self) -> StackDifference<M> {
        let kept = core::mem::replace(&mut self.shared, self.depth);
        let added = &self.open_frames()[kept..];
        let lower = &added[..added.len().saturating_sub(1)];
        assert!(
            cfg!(feature = "alloc") || lower.is_empty(),
            "peeking past a token that enters several modes needs lexgen's `alloc` feature"
        );
        StackDifference {
            current: self.current,
            kept,
            #[cfg(feature = "alloc")]
            lower: lower.into(),
            top: added.last().copied(),
        }
    }

    fn apply(&mut self, difference: StackDifference<M>) {
        let frames = difference.top.into_iter();
        #[cfg(feature = "alloc")]
        let frames = difference.lower.into_iter().chain(frames);
        self.rebuild(difference.current, difference.kept, frames);
    }

    fn restore(&mut self, copy: &Self) {
        let frames = copy.frames.iter().flat_map(|frames| &frames[..copy.depth]);
        self.rebuild(copy.current, 0, frames.copied());
    }

    #[cfg(feature = "alloc")]
    fn move_offsets(&mut self, moved: impl Fn(usize) -> usize) {
        for frame in self.frames.iter_mut().flatten().take(self.depth) {
            let end = moved(frame.opener_start + frame.opener_len as usize);
            frame.opener_start = moved(frame.opener_start);
            frame.opener_len = (end - frame.opener_start) as u32;
        }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn save(&self) -> SavedModes {
        self.to_saved()
    }

    #[cfg(feature = "alloc")]
    fn load(&mut self, saved: &SavedModes, offset: usize) {
        self.load_saved(saved, offset);
    }
}
