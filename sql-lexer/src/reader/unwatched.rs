//! Which tokens need no closer look than the rules give them.

use crate::script::{Script, Watch};
use crate::{Dialect, Kind};

/// The kinds that a caller yields as they are. They are a range, so one comparison tells.
#[derive(Clone, Copy, Debug)]
pub struct Unwatched {
    first: usize,
    count: usize,
    /// In MySQL a keyword before a dot may be a name.
    heeds_dots: bool,
    drops_comments: bool,
}

impl Unwatched {
    #[inline]
    pub(super) fn of(script: &Script) -> Self {
        let dialect = script.options.dialect;
        // In SQLite a comment bears on the next line.
        let watches_comments = dialect == Dialect::Sqlite;
        let has_comments = script.options.keeps_trivia && !watches_comments;
        let first = if has_comments { Kind::LineComment } else { Kind::Whitespace };
        let end = match script.watch() {
            Watch::All => Kind::Hint,
            Watch::FewKinds => Kind::Begin,
        };
        Self {
            first: first as usize,
            count: end as usize - first as usize,
            heeds_dots: dialect == Dialect::MySql,
            drops_comments: !has_comments && !watches_comments,
        }
    }

    /// Whether it has the token that ends at `end` in `text`.
    #[inline(always)]
    pub fn has(self, kind: Kind, text: &[u8], end: usize) -> bool {
        (kind as usize).wrapping_sub(self.first) < self.count
            && !(self.heeds_dots && text.get(end) == Some(&b'.') && kind.is_keyword())
    }

    /// Whether the caller may drop a token of this kind, without showing it to the reader.
    #[inline(always)]
    pub fn drops(self, kind: Kind) -> bool {
        self.drops_comments && kind.is_trivia()
    }
}
