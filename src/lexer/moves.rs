//! The public methods that move a lexer through its input, and between modes.
//!
//! None of them panics. An impossible move goes only as far as it can, and leaves an error behind. Inside a
//! callback, that error replaces the current token. Anywhere else, it is the next item.

use super::lex::{Lex, Lexer};
use super::modes::{Mode, ModeChange, ModeStack, Modes};
use super::scanner::ReadAhead;
#[cfg(doc)]
use crate::error::ErrorKind;

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Extends the current token by `bytes` bytes.
    ///
    /// If the token would end past the end of the input or inside a character, the lexer yields an
    /// [`ErrorKind::BadOffset`] error.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     enum Token;
    ///     ['a'-'z'] => Letter;
    /// }
    ///
    /// let mut lex = Token::lexer("abcd");
    /// lex.next_token();
    /// lex.bump(2);
    /// assert_eq!(lex.slice(), "abc");
    /// lex.unread(1);
    /// assert_eq!(lex.slice(), "ab");
    ///
    /// lex.seek(3);
    /// lex.next_token();
    /// assert_eq!(lex.slice(), "d");
    ///
    /// lex.bump(1);
    /// assert!(matches!(lex.next_token(), Some(Err(e)) if e.kind() == lexgen::ErrorKind::BadOffset));
    /// ```
    #[inline]
    pub fn bump(&mut self, bytes: usize) {
        self.scanner.note(ReadAhead::Moved);
        self.scanner.extend_by(bytes);
    }

    /// Gives back the last `characters` characters of the current token, to be lexed again. A byte lexer
    /// counts bytes. [`bump`](Self::bump) has an example.
    ///
    /// Giving back more than the token has is an [`ErrorKind::BadOffset`] error. A callback must keep at
    /// least one character, or the lexer yields an [`ErrorKind::NoProgress`] error.
    pub fn unread(&mut self, characters: usize) {
        self.scanner.shorten_by(characters);
    }

    /// Continues lexing at a byte offset. [`bump`](Self::bump) has an example.
    ///
    /// The lexer keeps its mode, its open blocks, and the previous token that `after` rules see. An offset
    /// past the end of the input or inside a character is an [`ErrorKind::BadOffset`] error.
    pub fn seek(&mut self, offset: usize) {
        self.scanner.note(ReadAhead::Looked);
        self.scanner.seek(offset);
    }
}

impl<'s, T, M, const DEPTH: usize> Lexer<'s, T>
where
    T: Lex<'s, Mode = M, __Modes = ModeStack<M, DEPTH>>,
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
    /// A push beyond the `max_mode_depth` option is an [`ErrorKind::ModeTooDeep`] error.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     #[derive(Debug, PartialEq)]
    ///     #[lexer(entry_modes(Hex))]
    ///     enum Token;
    ///
    ///     ['a'-'z'] => Letter;
    ///     mode Hex {
    ///         ['0'-'9' 'a'-'f'] => Digit;
    ///     }
    /// }
    ///
    /// let mut lex = Token::lexer("aa");
    /// lex.push_mode(TokenMode::Hex);
    /// assert_eq!(lex.mode_depth(), 1);
    /// assert_eq!(lex.next_token(), Some(Ok(Token::Digit)));
    /// lex.pop_mode();
    /// assert_eq!(lex.next_token(), Some(Ok(Token::Letter)));
    /// ```
    #[inline]
    pub fn push_mode(&mut self, mode: M) {
        self.scanner.change_mode_or_owe(ModeChange::Push(mode));
    }

    /// Returns to the mode that was current before the last push.
    ///
    /// If no pushed mode is open, the lexer yields an [`ErrorKind::NothingToPop`] error.
    #[inline]
    pub fn pop_mode(&mut self) {
        self.scanner.change_mode_or_owe(ModeChange::Pop);
    }

    /// Replaces the current mode. The modes that earlier pushes remembered stay as they are.
    #[inline]
    pub fn switch_mode(&mut self, mode: M) {
        self.scanner.change_mode_or_owe(ModeChange::Switch(mode));
    }
}
