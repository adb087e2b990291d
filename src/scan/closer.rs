//! The search for the closer of a rule with `until`: the text that ends its token.
//!
//! The DFA matches only the opening of such a token. The search starts after that opening, and returns the
//! range of the closer. With `nested`, each further opener must be closed first:
//!
//! ```text
//! text     (* a (* b *) c *) d
//! depth    1    2    1    0        the token ends after the second `*)`
//! ```
//!
//! A [`Search`] holds only offsets from the start of the token, and borrows no text. So a stream can stop
//! after any byte, and go on with the same search when more input has arrived.

use core::ops::Range;

use super::needle::{Needle, Piece, Seeker};

/// The text that closes a token.
#[derive(Clone, Copy)]
pub struct Closer {
    /// The pieces that, joined together, spell the closer.
    pub text: &'static [Piece],
    /// With `nested`, the text that opens an inner level, which needs a closer of its own.
    pub opener: Option<&'static [Piece]>,
    /// Whether ASCII letters match in either case.
    pub ignores_case: bool,
    /// Where in a line the closer must stand.
    pub placement: Placement,
}

/// Where a closer counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    /// Wherever it stands.
    Anywhere,
    /// Only as a whole line, like the end of a here-document.
    OwnLine,
    /// Only as a whole line, which may start with spaces and tabs.
    Indented,
}

/// A search for a closer that is under way.
#[derive(Clone)]
pub struct Search {
    closer: Seeker,
    opener: Option<Seeker>,
    /// How many closers are still needed.
    depth: usize,
    /// Whether the opener contains the closer. It is worked out the first time that it matters.
    opener_holds_closer: Option<bool>,
    /// The length of the match that opened the token.
    opening_len: usize,
}

impl Closer {
    /// Starts a search. `text` begins with the token, and its first `opening_len` bytes are the DFA's match.
    /// `groups` holds the registers of that match's capture groups.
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

    /// Goes on with `search`, and returns the range of the closer that ends the token, if `text` contains it.
    ///
    /// Unless `is_whole`, more text may follow. Then the result is also `None` if that text could change it,
    /// and the caller can try again with the same `search`.
    #[inline(always)]
    pub fn find(
        &self,
        search: &mut Search,
        text: &[u8],
        groups: &[usize],
        is_whole: bool,
    ) -> Option<Range<usize>> {
        let needle = |pieces| self.needle(pieces, text, search.opening_len, groups);
        let closer = needle(self.text);
        let opener = self.opener.map(needle);
        loop {
            let found = search.closer.find(&closer, text)?;
            if self.placement != Placement::Anywhere {
                if found.end == text.len() && !is_whole {
                    // The next byte decides whether the line ends after this closer.
                    return None;
                }
                let line = self.placement.line_of(found.clone(), text, search.opening_len);
                if line.is_some() {
                    return line;
                }
                search.closer.skip_to(&closer, found.end.max(found.start + 1));
                continue;
            }
            let Some((seeker, opener)) = search.opener.as_mut().zip(opener.as_ref()) else {
                return Some(found);
            };
            // An opener takes precedence only if it starts before the closer, so it must end by `reach`.
            let reach = found.start + opener.len() - 1;
            if let Some(inner) = seeker.find(opener, &text[..reach.min(text.len())]) {
                search.depth += 1;
                seeker.skip_to(opener, inner.end);
                search.closer.skip_to(&closer, inner.end);
            } else if reach > text.len()
                && !is_whole
                && *search.opener_holds_closer.get_or_insert_with(|| opener.holds(&closer))
            {
                // More text may show that this closer is part of an opener.
                return None;
            } else if search.depth == 1 {
                return Some(found);
            } else {
                search.depth -= 1;
                seeker.skip_to(opener, found.end);
                search.closer.skip_to(&closer, found.end);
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
    /// If the closer is alone on its line, returns its range together with its indentation. The indentation
    /// may not start before `earliest`, which is the end of the opening.
    #[inline(never)]
    fn line_of(self, closer: Range<usize>, text: &[u8], earliest: usize) -> Option<Range<usize>> {
        // Only one candidate on a line can pass this test, so each line's indentation is read at most once.
        if !matches!(text.get(closer.end), None | Some(b'\r' | b'\n')) {
            return None;
        }
        let is_margin = |byte: &&u8| self == Self::Indented && matches!(byte, b' ' | b'\t');
        let margin_len = text[earliest..closer.start].iter().rev().take_while(is_margin).count();
        let start = closer.start - margin_len;
        let starts_line = match text[..start].last()? {
            // No line starts between the CR and the LF of a CRLF.
            b'\r' => text.get(start) != Some(&b'\n'),
            &other => other == b'\n',
        };
        starts_line.then_some(start..closer.end)
    }
}
