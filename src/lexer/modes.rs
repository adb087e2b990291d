//! The mode stack. It has a fixed size, so modes need no allocation.

use crate::error::ErrorKind;
use crate::text::Span;

/// The generated enum of a lexer's modes.
pub trait Mode: Copy + Send + Sync + Unpin + 'static {
    /// Where lexing starts.
    const FIRST: Self;

    /// Its row in the machine's starts.
    fn index(self) -> usize;
}

/// What a lexer keeps of its modes.
pub trait Modes: Clone + Send + Sync + Unpin + 'static {
    /// How it differs from what it was a token earlier.
    type Change: Clone + Send + Sync + Unpin;

    fn new() -> Self;

    /// Brings a copy up to date, in time for what has changed since the last call of this or the next.
    fn update(&mut self, copy: &mut Self);

    /// That change, to be made later.
    fn take_change(&mut self) -> Self::Change;

    /// Makes that change to a copy.
    fn apply(&mut self, change: Self::Change);

    /// The index of the current mode.
    fn index(&self) -> usize;

    /// Leaves every pushed mode, and returns where the innermost was opened.
    fn unwind(&mut self) -> Option<Span>;
}

/// Stands in for the stack in a lexer without modes.
#[derive(Clone)]
pub struct NoModes;

impl Modes for NoModes {
    type Change = ();

    #[inline(always)]
    fn new() -> Self {
        Self
    }

    #[inline(always)]
    fn update(&mut self, _: &mut Self) {}

    fn take_change(&mut self) {}

    fn apply(&mut self, (): ()) {}

    #[inline(always)]
    fn index(&self) -> usize {
        0
    }

    #[inline(always)]
    fn unwind(&mut self) -> Option<Span> {
        None
    }
}

/// The current mode, and up to `DEPTH` to return to.
#[derive(Clone)]
pub struct ModeStack<M, const DEPTH: usize> {
    /// The mode whose rules apply.
    pub current: M,
    /// How many there are to return to.
    pub depth: usize,
    /// The least depth since a cursor last brought its copy up to date.
    unchanged: usize,
    /// `None` until the first push, so that making a lexer does not fill it.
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
pub struct StackChange<M> {
    current: M,
    kept: usize,
    /// One token seldom leaves more than one new frame, so only those below the top are allocated.
    #[cfg(feature = "alloc")]
    lower: alloc::vec::Vec<Frame<M>>,
    top: Option<Frame<M>>,
}

impl<M: Mode, const DEPTH: usize> ModeStack<M, DEPTH> {
    /// Enters `mode`, at the token `opener`.
    pub fn push(&mut self, mode: M, opener: Span) -> Result<(), ErrorKind> {
        let opener_len = u32::try_from(opener.len()).unwrap_or(u32::MAX);
        self.add(Frame { outer: self.current, opener_start: opener.start, opener_len })?;
        self.current = mode;
        Ok(())
    }

    #[inline]
    fn add(&mut self, frame: Frame<M>) -> Result<(), ErrorKind> {
        #[expect(clippy::unnecessary_lazy_evaluations, reason = "the array is large")]
        let frames = self.frames.get_or_insert_with(|| [frame; DEPTH]);
        *frames.get_mut(self.depth).ok_or(ErrorKind::ModeTooDeep)? = frame;
        self.depth += 1;
        Ok(())
    }

    /// Keeps the lowest frames, and adds those of a stack of the same size, which must fit.
    #[inline]
    fn rebuild(&mut self, current: M, kept: usize, frames: impl Iterator<Item = Frame<M>>) {
        (self.current, self.depth, self.unchanged) = (current, kept, kept);
        frames.for_each(|frame| _ = self.add(frame));
    }

    /// Returns to the mode before the last push.
    pub fn pop(&mut self) -> Result<(), ErrorKind> {
        self.current = self.open_frames().last().ok_or(ErrorKind::NothingToPop)?.outer;
        self.depth -= 1;
        self.unchanged = self.unchanged.min(self.depth);
        Ok(())
    }

    fn open_frames(&self) -> &[Frame<M>] {
        self.frames.as_ref().map_or(&[], |frames| &frames[..self.depth])
    }
}

impl<M: Mode, const DEPTH: usize> Modes for ModeStack<M, DEPTH> {
    type Change = StackChange<M>;

    #[inline]
    fn new() -> Self {
        Self { current: M::FIRST, depth: 0, unchanged: 0, frames: None }
    }

    #[inline]
    fn update(&mut self, copy: &mut Self) {
        let kept = core::mem::replace(&mut self.unchanged, self.depth);
        copy.rebuild(self.current, kept, self.open_frames()[kept..].iter().copied());
    }

    fn take_change(&mut self) -> StackChange<M> {
        let kept = core::mem::replace(&mut self.unchanged, self.depth);
        let added = &self.open_frames()[kept..];
        let (top, lower) = added.split_last().map_or((None, added), |(top, it)| (Some(*top), it));
        assert!(
            cfg!(feature = "alloc") || lower.is_empty(),
            "peeking past a token that enters several modes needs lexgen's `alloc` feature"
        );
        StackChange {
            current: self.current,
            kept,
            #[cfg(feature = "alloc")]
            lower: lower.into(),
            top,
        }
    }

    fn apply(&mut self, change: StackChange<M>) {
        let frames = change.top.into_iter();
        #[cfg(feature = "alloc")]
        let frames = change.lower.into_iter().chain(frames);
        self.rebuild(change.current, change.kept, frames);
    }

    #[inline(always)]
    fn index(&self) -> usize {
        self.current.index()
    }

    fn unwind(&mut self) -> Option<Span> {
        let (outermost, innermost) = (*self.open_frames().first()?, *self.open_frames().last()?);
        (self.current, self.depth, self.unchanged) = (outermost.outer, 0, 0);
        Some(innermost.opener_start..innermost.opener_start + innermost.opener_len as usize)
    }
}
