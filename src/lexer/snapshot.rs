//! [`Snapshot`]: a lexer's state as an owned value, from which a lexer can resume in another text.
//!
//! This file has the public interface. `scanner::resume` builds and loads snapshots.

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
    /// The token type of the lexer that made the snapshot. The other fields mean nothing to any other lexer.
    pub(super) token_type: TypeId,
    pub(super) ending: Ending,
    /// The error from an impossible move, if the lexer has yet to yield it.
    pub(super) fault: Option<ErrorKind>,
    /// Stands in for the preceding text, for anchors such as `^` and `\b`.
    pub(super) behind: Behind,
    pub(super) previous: Previous,
    pub(super) modes: SavedModes,
    pub(super) layout: Option<SavedLayout>,
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// The lexer's state after the last item.
    ///
    /// After a [`partial`](Self::partial) lexer has yielded `None`, its snapshot and its
    /// [`remainder`](Self::remainder) are all that is needed to go on once there is more text.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     #[derive(Debug, PartialEq)]
    ///     enum Token<'s>;
    ///
    ///     '"' => Quote, push = Text;
    ///     mode Text {
    ///         [^'"']+ => Chars(&'s str);
    ///         '"' => Quote, pop;
    ///     }
    /// }
    ///
    /// let mut lex = Token::lexer("\"ab").partial();
    /// assert_eq!(lex.next_token(), Some(Ok(Token::Quote)));
    /// assert_eq!(lex.next_token(), None);
    /// let in_string = lex.snapshot();
    ///
    /// let longer = format!("{}c\"", lex.remainder());
    /// let mut lex = Token::lexer(&longer).resume(0, &in_string);
    /// assert_eq!(lex.next_token(), Some(Ok(Token::Chars("abc"))));
    /// ```
    #[inline]
    #[must_use]
    pub fn snapshot(&self) -> Snapshot {
        self.scanner.snapshot()
    }

    /// The same lexer, moved to a byte offset and put in the state of the snapshot.
    ///
    /// The text before `offset` affects no token, so it may be left out. An error that would point into that
    /// text, such as at the token that opened an unclosed mode, points to `offset` instead.
    ///
    /// If the snapshot is of another token type, the next item is an [`ErrorKind::BadSnapshot`] error. If
    /// `offset` is past the end of the input or inside a character, it is an [`ErrorKind::BadOffset`] error.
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
