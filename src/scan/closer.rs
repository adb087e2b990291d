//! `until`: the search for the text that closes a token.
//!
//! A search holds only offsets from the token's start, so a stream can go on with it after any byte.

use core::ops::Range;

use super::needle::{Needle, Piece, Seeker};

/// The text that closes a token.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Closer {
    pub text: &'static [Piece],
    /// With `nested`, the text that takes one more closer.
    pub opener: Option<&'static [Piece]>,
    pub ignores_case: bool,
    pub placement: Placement,
}

/// Where a closer counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    /// Wherever it stands.
    Anywhere,
    /// As a whole line.
    OwnLine,
    /// The same, after any spaces and tabs.
    Indented,
}

/// A search for a closer that is under way.
#[derive(Clone)]
pub struct Search {
    closer: Seeker,
    opener: Option<Seeker>,
    depth: usize,
    /// Whether the closer also stands inside the opener, once that has mattered.
    opener_holds_closer: Option<bool>,
    /// The length of the match that opened the token.
    opening_len: usize,
}

impl Closer {
    /// Starts a search after the first `opening_len` bytes of `text`. `groups` count from its start.
    #[inline(always)]
    pub fn search(&self, text: &[u8], opening_len: usize, groups: &[usize]) -> Search {
        let seeker =
            |pieces| Seeker::new(&self.needle(pieces, text, opening_len, groups), opening_len);
        Search {
            closer: seeker(self.text),
            opener: self.opener.map(seeker),
            depth: 1,
            opener_holds_closer: None,
            opening_len,
        }
    }

    /// Where the last closer lies, if `text` has it. Unless `is_whole`, more text may follow.
    #[inline(always)]
    pub fn find(
        &self,
        search: &mut Search,
        text: &[u8],
        groups: &[usize],
        is_whole: bool,
    ) -> Option<Range<usize>> {
        let needle = |pieces| self.needle(pieces, text, search.opening_len, groups);
        let (closer, opener) = (needle(self.text), self.opener.map(needle));
        loop {
            let found = search.closer.find(&closer, text)?;
            if self.placement != Placement::Anywhere {
                if found.end == text.len() && !is_whole {
                    return None;
                } else if let Some(line) =
                    self.placement.line_of(found.clone(), text, search.opening_len)
                {
                    return Some(line);
                }
                search.closer.skip_to(found.end.max(found.start + 1));
                continue;
            }
            let Some((seeker, opener)) = search.opener.as_mut().zip(opener.as_ref()) else {
                return Some(found);
            };
            // Only an opener that starts before the closer comes first.
            let reach = found.start + opener.len() - 1;
            if let Some(inner) = seeker.find(opener, &text[..reach.min(text.len())]) {
                search.depth += 1;
                seeker.skip_to(inner.end);
                search.closer.skip_to(inner.end);
            } else if reach > text.len()
                && !is_whole
                && *search.opener_holds_closer.get_or_insert_with(|| opener.holds(&closer))
            {
                // This closer may turn out to be part of an opener.
                return None;
            } else if search.depth == 1 {
                return Some(found);
            } else {
                search.depth -= 1;
                seeker.skip_to(found.end);
                search.closer.skip_to(found.end);
            }
        }
    }

    #[inline(always)]
    fn needle<'a>(
        &self,
        pieces: &'static [Piece],
        text: &'a [u8],
        opening_len: usize,
        groups: &'a [usize],
    ) -> Needle<'a> {
        Needle::new(pieces, &text[..opening_len], groups, self.ignores_case)
    }
}

impl Placement {
    /// The closer with its margin, if it is alone on its line. The margin starts at `earliest` or later.
    #[inline(never)]
    fn line_of(self, closer: Range<usize>, text: &[u8], earliest: usize) -> Option<Range<usize>> {
        // Testing the end first keeps the margin from being read more than once.
        if !matches!(text.get(closer.end), None | Some(b'\r' | b'\n')) {
            return None;
        }
        let is_margin = |byte: &&u8| self == Self::Indented && matches!(byte, b' ' | b'\t');
        let start =
            closer.start - text[earliest..closer.start].iter().rev().take_while(is_margin).count();
        let starts_line = match text[..start].last()? {
            b'\r' => text.get(start) != Some(&b'\n'),
            &other => other == b'\n',
        };
        starts_line.then_some(start..closer.end)
    }
}
