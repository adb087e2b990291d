//! Tells which tokens can bypass the reader.
//!
//! Inside an ordinary statement, most tokens neither need a correction nor change the state of the script.
//! `Kind` is ordered so that their kinds form one range: see the comments in `rules`.

use crate::script::{Script, Watch};
use crate::{Dialect, Kind};

/// The kinds of token that a caller may yield without showing them to the reader. They are the `count` kinds
/// from `first` on, so one comparison tests a token.
#[derive(Clone, Copy, Debug)]
pub struct Unwatched {
    first: usize,
    count: usize,
    /// Whether a keyword before a dot must go to the reader. In MySQL it may be a name, as in `order.id`.
    heeds_dots: bool,
    /// Whether comments are neither wanted by the caller nor of interest to the reader.
    drops_comments: bool,
}

impl Unwatched {
    #[inline]
    pub(super) fn of(script: &Script) -> Self {
        let watches_comments = script.watches_comments;
        let has_comments = script.options.keeps_trivia && !watches_comments;
        let first = if has_comments { Kind::LineComment } else { Kind::Whitespace };
        let end = match script.watch() {
            Watch::All => Kind::Hint,
            Watch::FewKinds => Kind::Begin,
        };
        Self {
            first: first as usize,
            count: end as usize - first as usize,
            heeds_dots: script.options.dialect == Dialect::MySql,
            drops_comments: !has_comments && !watches_comments,
        }
    }

    /// Whether the token of this kind that ends at `end` in `text` can bypass the reader.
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
