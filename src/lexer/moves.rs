//! Moving the lexer by hand: through the input, and between modes.
//!
//! No move panics. One that is impossible is cut short, and becomes an error: of the current token
//! in a callback, and otherwise the next item.

use super::lex::{Lex, Lexer};
use super::modes::{Mode, ModeChange, ModeStack};
use super::scanner::ReadAhead;
#[cfg(doc)]
use crate::error::ErrorKind;

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Extends the current token by `bytes` bytes.
    ///
    /// Past the end of the input, or into a character, it is an [`ErrorKind::BadOffset`] error.
    #[inline]
    pub fn bump(&mut self, bytes: usize) {
        self.scanner.note(ReadAhead::Moved);
        self.scanner.extend_by(bytes);
    }

    /// Gives back the last `characters` characters of the current token, to be lexed again. A byte
    /// lexer counts bytes.
    ///
    /// More than the token has is an [`ErrorKind::BadOffset`] error. A callback must keep at least
    /// one, or it is an [`ErrorKind::NoProgress`] error.
    pub fn unread(&mut self, characters: usize) {
        self.scanner.shorten_by(characters);
    }

    /// Goes on at a byte offset, in the same mode, after the same token, and in the same blocks.
    ///
    /// Past the end of the input, or into a character, it is an [`ErrorKind::BadOffset`] error.
    pub fn seek(&mut self, offset: usize) {
        self.scanner.note(ReadAhead::Looked);
        self.scanner.seek(offset);
    }
}

impl<'s, T, M, const DEPTH: usize> Lexer<'s, T>
where
    T: Lex<'s, Mode = M, Modes = ModeStack<M, DEPTH>>,
    M: Mode,
{
    /// The current mode.
    #[inline]
    pub fn mode(&self) -> M {
        self.scanner.modes().current()
    }

    /// How many pushed modes are open.
    #[inline]
    pub fn mode_depth(&self) -> usize {
        self.scanner.modes().depth()
    }

    /// Enters `mode`, and remembers the current one for [`pop_mode`](Self::pop_mode).
    ///
    /// Past `max_mode_depth` it is an [`ErrorKind::ModeTooDeep`] error.
    #[inline]
    pub fn push_mode(&mut self, mode: M) {
        self.scanner.change_mode_or_owe(ModeChange::Push(mode));
    }

    /// Returns to the mode before the last push.
    ///
    /// With none it is an [`ErrorKind::NothingToPop`] error.
    #[inline]
    pub fn pop_mode(&mut self) {
        self.scanner.change_mode_or_owe(ModeChange::Pop);
    }

    /// Replaces the current mode.
    #[inline]
    pub fn switch_mode(&mut self, mode: M) {
        self.scanner.change_mode_or_owe(ModeChange::Switch(mode));
    }
}
