//! Puts whitespace back into a stream of tokens.
//!
//! The rules skip whitespace, since that is much faster than yielding it. It is all that they skip,
//! so it can be found again as the gaps between the items.

use crate::{Kind, Span, StreamError};

/// A token's kind or an error, with the text that it covers.
pub type Item = (Result<Kind, StreamError>, Span);

/// Finds the gaps in a series of items.
#[derive(Default)]
pub struct Gaps {
    /// Where the last item that was yielded ends.
    pub covered: usize,
    /// The item after the gap that was just yielded.
    held: Option<Item>,
}

impl Gaps {
    pub const fn holds_item(&self) -> bool {
        self.held.is_some()
    }

    /// The next item or gap. If `pull` has no item, it says how far the input has been lexed.
    pub fn next(&mut self, pull: impl FnOnce() -> Result<Item, usize>) -> Option<Item> {
        let item = self.held.take().map_or_else(pull, Ok);
        let start = item.as_ref().map_or_else(|&end| end, |(_, span)| span.start);
        let next = if start > self.covered {
            self.held = item.ok();
            (Ok(Kind::Whitespace), self.covered..start)
        } else {
            item.ok()?
        };
        self.covered = next.1.end;
        Some(next)
    }
}
