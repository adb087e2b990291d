//! A lexer's state as a value of its own, which can go on in another text.

use core::any::TypeId;
use core::fmt;

use super::history::Previous;
use super::layout::SavedLayout;
use super::lex::{Lex, Lexer};
use super::modes::SavedModes;
use super::scanner::ReadAhead;
use super::state::Ending;
use crate::error::ErrorKind;
use crate::scan::Behind;

/// The state of a lexer between two items, from which [`Lexer::resume`] goes on.
///
/// It holds all that decides the next tokens: the modes, what `after` and the anchors see, the open
/// blocks and brackets, and the dedents that are still owed. It holds no offsets, no text and no
/// extras. So two equal snapshots, followed by equal text, give equal tokens, and an editor can stop
/// lexing when it meets an old snapshot again.
///
/// It allocates only for more than 21 pushed modes, or for a margin of more than 63 blanks.
///
/// ```
/// lexgen::lexer! {
///     #[derive(Debug, PartialEq)]
///     #[lexer(layout(newline = Newline, indent = Indent, dedent = Dedent))]
///     enum Token;
///
///     skip ' '+;
///     ['a'-'z']+ => Name;
///     '\n' => Newline;
///     Indent;
///     Dedent;
/// }
///
/// let mut lex = Token::lexer("a\n  b\n  c");
/// assert_eq!(lex.nth(4), Some(Ok(Token::Newline)));
/// let in_block = lex.snapshot();
///
/// // The third line has lost its margin, so it closes the block.
/// let mut lex = Token::lexer("a\n  b\nc").resume(6, &in_block);
/// assert_eq!(lex.next_token(), Some(Ok(Token::Dedent)));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Snapshot {
    pub(super) token_type: TypeId,
    pub(super) ending: Ending,
    /// The error that an impossible move has left to be yielded.
    pub(super) fault: Option<ErrorKind>,
    pub(super) behind: Behind,
    pub(super) previous: Previous,
    pub(super) modes: SavedModes,
    pub(super) layout: Option<SavedLayout>,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The state after the last item.
    ///
    /// After a [`partial`](Self::partial) lexer has given `None`, this and its
    /// [`remainder`](Self::remainder) say how to go on once there is more text.
    #[inline]
    #[must_use]
    pub fn snapshot(&self) -> Snapshot {
        self.scanner.snapshot()
    }

    /// The same lexer, which goes on at a byte offset as the one that made the snapshot would have.
    ///
    /// The text before `offset` changes no token, so it may be left out. An error that would point to
    /// an opener there points to `offset`.
    ///
    /// If the snapshot is of another token type, the next item is an [`ErrorKind::BadSnapshot`] error.
    /// Past the end of the input, or inside a character, it is an [`ErrorKind::BadOffset`] error.
    #[inline]
    #[must_use]
    pub fn resume(mut self, offset: usize, snapshot: &Snapshot) -> Self {
        self.scanner.note(ReadAhead::Looked);
        self.scanner.resume(offset, snapshot);
        self
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Snapshot")
            .field("modes", &self.modes)
            .field("previous", &self.previous)
            .field("behind", &self.behind)
            .field("layout", &self.layout)
            .field("ending", &self.ending)
            .field("fault", &self.fault)
            .finish_non_exhaustive()
    }
}
