//! The search for the closer of a rule with `until`: the text that ends its token.
//!
//! The DFA matches only the opening of such a token. The search finds the next closer, and then looks for a
//! *rival* that comes before it: with `nested` a further opener, which must be closed first, and with `escape`
//! the text that makes the next character plain.
//!
//! ```text
//! text     (* a (* b *) \*) c *) d
//! depth    1    2    1        0        the token ends after the third `*)`
//! ```
//!
//! Each of these texts has its own [`Seeker`], which only moves forwards, so the search takes linear time.
//!
//! A rule's closer is a constant. The search is inlined into the rule's action, with no closures on the way, so the
//! optimiser drops whatever the rule does not use.
//! In a lexer with many such rules, the later ones share one copy instead, to keep the build short.
//!
//! A [`Search`] holds only offsets from the start of the token, and borrows no text. So a stream can stop
//! after any byte, and go on with the same search when more input has arrived.

use core::ops::Range;

use super::context::{Context, NeedsMore};
use super::machine::Machine;
use super::needle::{Needle, Piece, Seeker};

/// The text that closes a token.
#[derive(Clone, Copy)]
pub struct Closer {
    /// The pieces that, joined together, spell the closer.
    pub text: &'static [Piece],
    /// With `nested`, the text that opens an inner level, which needs a closer of its own. Otherwise it is empty.
    pub opener: &'static [Piece],
    /// The text that closes and opens nothing, and neither does the unit after it. It is empty if there is none.
    pub escape: &'static [Piece],
    /// What must follow the closer.
    pub context: Option<&'static Context>,
    /// Whether ASCII letters match in either case.
    pub ignores_case: bool,
    /// Where in a line the closer must stand.
    pub placement: Placement,
    /// Whether the token ends before the closer. That may then start anywhere after the token's first unit.
    pub is_exclusive: bool,
    /// Whether the end of the input closes the token too.
    pub or_end: bool,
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

/// The text in which a closer is sought.
#[derive(Clone, Copy)]
pub(crate) struct Haystack<'a> {
    /// All that has arrived, from the token's start on. It does not end inside a unit.
    pub(crate) text: &'a [u8],
    /// The registers of the capture groups in the match that opened the token.
    pub(crate) groups: &'a [usize],
    /// The lexer's tables, which say how the text is cut into units.
    pub(crate) machine: &'a Machine,
}

impl Haystack<'_> {
    /// Where the unit at `at` ends, unless the text ends first.
    #[inline(always)]
    fn unit_end(&self, at: usize) -> Option<usize> {
        Some(self.machine.class_at(self.text, at)?.1)
    }
}

/// A search for a closer that is under way.
#[derive(Clone)]
pub struct Search {
    closer: Seeker,
    opener: Rival,
    escape: Rival,
    /// How many closers are still needed.
    depth: usize,
    /// The length of the match that opened the token.
    opening_len: usize,
    /// The least offset at which a closer, or its indentation, may start.
    earliest: usize,
}

/// The search for a text that takes precedence over a later closer.
#[derive(Clone)]
struct Rival {
    seeker: Seeker,
    /// Whether the closer may be a part of this text. It is worked out the first time that it matters.
    may_hold_closer: Option<bool>,
}

impl Closer {
    /// Starts a search. The first `opening_len` bytes of the text are the DFA's match, which is not empty.
    #[inline(always)]
    pub(crate) fn search(&self, haystack: Haystack, opening_len: usize) -> Search {
        // An exclusive token's first unit is text like the rest, so an escape may start there.
        let (escapes_from, earliest) = if self.is_exclusive {
            (0, haystack.unit_end(0).unwrap_or(opening_len))
        } else {
            (opening_len, opening_len)
        };
        Search {
            closer: Seeker::new(&self.needle(self.text, haystack, opening_len), earliest),
            opener: Rival::new(&self.needle(self.opener, haystack, opening_len), opening_len),
            escape: Rival::new(&self.needle(self.escape, haystack, opening_len), escapes_from),
            depth: 1,
            opening_len,
            earliest,
        }
    }

    /// Goes on with `search`, and returns the range of the closer that ends the token, if the text contains it.
    ///
    /// Unless `is_whole`, more text may follow. Then the result is also `None` if that text could change it,
    /// and the caller can try again with the same `search`.
    #[inline(always)]
    pub(crate) fn find(
        &self,
        search: &mut Search,
        haystack: Haystack,
        is_whole: bool,
    ) -> Option<Range<usize>> {
        let Search {
            closer: seeker,
            opener: openers,
            escape: escapes,
            depth,
            opening_len,
            earliest,
        } = search;
        let text = haystack.text;
        let closer = self.needle(self.text, haystack, *opening_len);
        let opener = self.needle(self.opener, haystack, *opening_len);
        let escape = self.needle(self.escape, haystack, *opening_len);
        loop {
            let found = seeker.find(&closer, text)?;
            // A rival must start before the closer. An escape may also start with it, and be longer.
            let opened = openers.find(&opener, found.start, &closer, text, is_whole).ok()?;
            let limit = found.start + usize::from(escape.len() > closer.len());
            let escaped = escapes.find(&escape, limit, &closer, text, is_whole).ok()?;
            let passed = match (escaped, opened) {
                (Some(escaped), opened) if wins(&escaped, &opened) => {
                    haystack.unit_end(escaped.end)?
                }
                (_, Some(opened)) => {
                    *depth += 1;
                    opened.end
                }
                (_, None) => match self.judge(found.clone(), haystack, *earliest, is_whole).ok()? {
                    Some(closing) if *depth == 1 => return Some(closing),
                    Some(closing) => {
                        *depth -= 1;
                        closing.end
                    }
                    None => {
                        // A rival may start with this text, so only the closer's seeker passes it.
                        seeker.skip_to(&closer, haystack.unit_end(found.start)?);
                        continue;
                    }
                },
            };
            seeker.skip_to(&closer, passed);
            openers.seeker.skip_to(&opener, passed);
            escapes.seeker.skip_to(&escape, passed);
        }
    }

    /// Tests the closer's conditions on an occurrence of its text. If that counts, this returns its range together
    /// with its indentation.
    #[inline(always)]
    fn judge(
        &self,
        found: Range<usize>,
        Haystack { text, machine, .. }: Haystack,
        earliest: usize,
        is_whole: bool,
    ) -> Result<Option<Range<usize>>, NeedsMore> {
        if let Some(context) = self.context {
            if !context.holds_at(text, found.end, machine.stray, is_whole)? {
                return Ok(None);
            }
        }
        match self.placement {
            Placement::Anywhere => Ok(Some(found)),
            // The next byte decides whether the line ends after this closer.
            _ if found.end == text.len() && !is_whole => Err(NeedsMore),
            placement => Ok(placement.line_of(found, text, earliest)),
        }
    }

    #[inline(always)]
    fn needle<'a>(
        &self,
        pieces: &'static [Piece],
        haystack: Haystack<'a>,
        opening_len: usize,
    ) -> Needle<'a> {
        Needle::new(pieces, &haystack.text[..opening_len], haystack.groups, self.ignores_case)
    }
}

/// Whether one text takes precedence over another: it starts earlier, or at the same place and is longer.
#[inline(always)]
fn wins(one: &Range<usize>, other: &Option<Range<usize>>) -> bool {
    let Some(other) = other else { return true };
    one.start < other.start || one.start == other.start && one.end > other.end
}

impl Rival {
    #[inline(always)]
    fn new(needle: &Needle, at: usize) -> Self {
        Self { seeker: Seeker::new(needle, at), may_hold_closer: None }
    }

    /// The first occurrence of `needle` that starts before `limit`. An empty needle has none. Text that has yet to
    /// come matters if it may complete an occurrence, of which the `closer` that was found would then be a part.
    #[inline(always)]
    fn find(
        &mut self,
        needle: &Needle,
        limit: usize,
        closer: &Needle,
        text: &[u8],
        is_whole: bool,
    ) -> Result<Option<Range<usize>>, NeedsMore> {
        if needle.len() == 0 {
            return Ok(None);
        }
        let reach = limit + needle.len() - 1;
        let is_cut_short = reach > text.len() && !is_whole;
        if is_cut_short && *self.may_hold_closer.get_or_insert_with(|| needle.may_hold(closer)) {
            return Err(NeedsMore);
        }
        Ok(self.seeker.find(needle, &text[..reach.min(text.len())]))
    }
}

impl Placement {
    /// If the closer is alone on its line, returns its range together with its indentation. The indentation
    /// may not start before `earliest`.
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
