//! The mode stack. It has a fixed size, so modes need no allocation.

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

    /// Its row in the machine's starts.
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

/// What a lexer keeps of its modes. The defaults are for a lexer that has none.
///
/// A cursor keeps a copy of the stack, so that it can undo a peek. The methods from `try_update` on
/// keep that copy up to date, in time for what has changed.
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

    /// Makes a change at the token `opener`.
    fn change(&mut self, _: ModeChange<Self::Mode>, _opener: Span) -> Result<(), ErrorKind> {
        Ok(())
    }

    /// Makes a change, if that takes only a few stores. Returns whether it did.
    #[inline(always)]
    fn try_change(&mut self, _: ModeChange<Self::Mode>, _opener: Span) -> bool {
        true
    }

    /// Leaves every pushed mode, and returns where the innermost was opened.
    #[inline(always)]
    fn unwind(&mut self) -> Option<Span> {
        None
    }

    /// Brings the copy up to date, if that takes only a few stores. Returns whether it did.
    #[inline(always)]
    fn try_update(&mut self, _copy: &mut Self) -> bool {
        true
    }

    /// Brings the copy up to date.
    #[inline(always)]
    fn update(&mut self, _copy: &mut Self) {}

    /// What an update would do now, so that [`apply`](Self::apply) can do it later.
    fn take_difference(&mut self) -> Self::Difference;

    /// Changes the copy in that way.
    fn apply(&mut self, _: Self::Difference) {}

    /// Becomes equal to the copy.
    fn restore(&mut self, _copy: &Self) {}

    /// Changes both ends of each opener.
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

/// The current mode, and up to `DEPTH` to return to.
///
/// The first `depth` frames are open, and `shared <= depth <= DEPTH`. A cursor's copy does not use `shared`.
#[derive(Clone)]
#[repr(C)]
pub struct ModeStack<M, const DEPTH: usize> {
    current: M,
    depth: usize,
    /// How many frames have stayed open since a cursor last brought its copy up to date.
    shared: usize,
    /// This is `None` until the first push, so that making a lexer does not fill it.
    frames: Option<[Frame<M>; DEPTH]>,
}

#[derive(Clone, Copy)]
struct Frame<M> {
    outer: M,
    opener_start: usize,
    opener_len: u32,
}

/// A mode stack, but for the frames that an earlier one has too.
#[derive(Clone)]
pub struct StackDifference<M> {
    current: M,
    kept: usize,
    /// One token seldom leaves more than one new frame, so only those below the top are allocated.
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

    /// How many modes there are to return to.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.depth
    }

    fn open_frames(&self) -> &[Frame<M>] {
        self.frames.as_ref().map_or(&[], |frames| &frames[..self.depth])
    }

    #[inline(always)]
    fn frame_mut(&mut self, index: usize) -> Option<&mut Frame<M>> {
        match &mut self.frames {
            Some(frames) if index < DEPTH => Some(&mut frames[index]),
            _ => None,
        }
    }

    /// Keeps the lowest frames, and adds others from a stack of the same size.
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
        self.current = self.open_frames()[0].outer;
        self.depth = 0;
        self.shared = 0;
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
            // The fields have only just been stored. One wide load would wait for all those stores.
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
