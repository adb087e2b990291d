//! Which tokens need no closer look than the rules give them.

use crate::script::{Script, Watch};
use crate::{Dialect, Kind};

/// The kinds that pass as they are. Those other than comments are a range, so one comparison tells.
#[derive(Clone, Copy, Debug)]
pub struct Unwatched {
    count: usize,
    /// In MySQL a keyword before a dot may be a name.
    heeds_dots: bool,
    /// In SQLite a comment bears on the next line.
    has_comments: bool,
}

impl Unwatched {
    const FIRST: usize = Kind::Hint as usize;

    #[inline]
    pub(super) fn of(script: &Script) -> Self {
        let count = match script.watch() {
            Watch::All => 0,
            Watch::FewKinds => Kind::Begin as usize - Self::FIRST,
        };
        let dialect = script.options.dialect;
        Self {
            count,
            heeds_dots: dialect == Dialect::MySql,
            has_comments: dialect != Dialect::Sqlite,
        }
    }

    /// Whether it has the token that ends at `end` in `text`, and that is no comment.
    #[inline(always)]
    pub fn has(self, kind: Kind, text: &[u8], end: usize) -> bool {
        (kind as usize).wrapping_sub(Self::FIRST) < self.count
            && !(self.heeds_dots && text.get(end) == Some(&b'.') && kind.is_keyword())
    }

    /// Whether it has this kind, and that is a comment.
    #[inline(always)]
    pub fn has_comment(self, kind: Kind) -> bool {
        self.has_comments && kind.is_trivia()
    }
}
