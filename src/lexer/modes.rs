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
    fn new() -> Self;

    /// The index of the current mode.
    fn index(&self) -> usize;

    /// Leaves every pushed mode, and returns where the innermost was opened.
    fn unwind(&mut self) -> Option<Span>;
}

/// Stands in for the stack in a lexer without modes.
#[derive(Clone)]
pub struct NoModes;

impl Modes for NoModes {
    #[inline(always)]
    fn new() -> Self {
        Self
    }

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
    /// `None` until the first push, so that making a lexer does not fill it.
    frames: Option<[Frame<M>; DEPTH]>,
}

#[derive(Clone, Copy)]
struct Frame<M> {
    outer: M,
    opener_start: usize,
    opener_len: u32,
}

impl<M: Mode, const DEPTH: usize> ModeStack<M, DEPTH> {
    /// Enters `mode`, at the token `opener`.
    pub fn push(&mut self, mode: M, opener: Span) -> Result<(), ErrorKind> {
        let opener_len = u32::try_from(opener.len()).unwrap_or(u32::MAX);
        let frame = Frame { outer: self.current, opener_start: opener.start, opener_len };
        #[expect(clippy::unnecessary_lazy_evaluations, reason = "the array is large")]
        let frames = self.frames.get_or_insert_with(|| [frame; DEPTH]);
        *frames.get_mut(self.depth).ok_or(ErrorKind::ModeTooDeep)? = frame;
        self.depth += 1;
        self.current = mode;
        Ok(())
    }

    /// Returns to the mode before the last push.
    pub fn pop(&mut self) -> Result<(), ErrorKind> {
        self.current = self.open_frames().last().ok_or(ErrorKind::NothingToPop)?.outer;
        self.depth -= 1;
        Ok(())
    }

    fn open_frames(&self) -> &[Frame<M>] {
        self.frames.as_ref().map_or(&[], |frames| &frames[..self.depth])
    }
}

impl<M: Mode, const DEPTH: usize> Modes for ModeStack<M, DEPTH> {
    #[inline]
    fn new() -> Self {
        Self { current: M::FIRST, depth: 0, frames: None }
    }

    #[inline(always)]
    fn index(&self) -> usize {
        self.current.index()
    }

    fn unwind(&mut self) -> Option<Span> {
        let (outermost, innermost) = (*self.open_frames().first()?, *self.open_frames().last()?);
        (self.current, self.depth) = (outermost.outer, 0);
        Some(innermost.opener_start..innermost.opener_start + innermost.opener_len as usize)
    }
}
