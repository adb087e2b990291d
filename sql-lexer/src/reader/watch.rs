//! Which tokens need a closer look than the rules give them.

use crate::{Dialect, Kind};

/// The kinds that pass as they are. They are a range, so one comparison tells.
#[derive(Clone, Copy, Debug)]
pub struct Unwatched {
    first: usize,
    count: usize,
    /// In MySQL a keyword before a dot may be a name.
    heeds_dots: bool,
}

/// The tokens that a script must be shown.
#[derive(Clone, Copy)]
pub enum Watch {
    /// `Begin`, and the kinds before `Whitespace`.
    FewKinds,
    AllButComments,
    All,
}

impl Unwatched {
    /// A comment does not pass if it is not kept, nor in SQLite, where it bears on the next line.
    #[inline]
    pub fn new(watch: Watch, dialect: Dialect, keeps_trivia: bool) -> Self {
        let first =
            if keeps_trivia && dialect != Dialect::Sqlite { Kind::Whitespace } else { Kind::Hint }
                as usize;
        let end = match watch {
            Watch::All => first,
            Watch::AllButComments => Kind::Hint as usize,
            Watch::FewKinds => Kind::Begin as usize,
        };
        Self { first, count: end - first, heeds_dots: dialect == Dialect::MySql }
    }

    /// Whether it has the token that ends at `end` in `text`.
    #[inline(always)]
    pub fn has(&self, kind: Kind, text: &str, end: usize) -> bool {
        (kind as usize).wrapping_sub(self.first) < self.count
            && !(self.heeds_dots && is_keyword_before_dot(kind, text, end))
    }
}

#[inline(always)]
fn is_keyword_before_dot(kind: Kind, text: &str, end: usize) -> bool {
    text.as_bytes().get(end) == Some(&b'.') && kind.is_keyword()
}
