//! Substring search in linear time and constant space, by Crochemore and Perrin's two-way algorithm (1991).
//!
//! The needle is the closer, opener or escape of an `until` rule. It may repeat groups of the opening match,
//! so it can be as long as the input. The runtime may have no allocator, so the needle stays a list of pieces,
//! and the search can build no table for it.
//!
//! The algorithm cuts the needle in two at a *critical position*. At each candidate offset it compares the
//! right part first, and then the left part. The choice of the cut ensures that these shifts miss no match:
//!
//! ```text
//! needle   ]|========]     the cut is after 1 byte, and the period is 9
//! text     ] ===x…         a mismatch on the right shifts by the 4 bytes that were compared
//! text     x ========]…    a mismatch on the left shifts by the period
//! ```

use core::cmp::Ordering;
use core::ops::Range;

use super::candidates::first_candidate;
use super::groups::group_in;
use crate::steps::count_steps;
use crate::unchecked::Sought;

/// A needle of up to this length is simply tried at every offset. That is linear too, and needs no setup.
const MAX_SHORT_LEN: usize = 8;

/// A part of a needle.
#[derive(Clone, Copy)]
pub enum Piece {
    /// These bytes.
    Text(&'static [u8]),
    /// What this group matched.
    Group(usize),
    /// All of the match that opened the token.
    Opening,
}

/// The text to find: its pieces, and the opening match that some of them refer to.
pub(super) struct Needle<'a> {
    pieces: &'static [Piece],
    opening: &'a [u8],
    groups: &'a [usize],
    ignores_case: bool,
    len: usize,
}

impl<'a> Needle<'a> {
    #[inline(always)]
    pub(super) fn new(
        pieces: &'static [Piece],
        opening: &'a [u8],
        groups: &'a [usize],
        ignores_case: bool,
    ) -> Self {
        let mut needle = Self { pieces, opening, groups, ignores_case, len: 0 };
        for piece in pieces {
            needle.len += needle.text_of(piece).len();
        }
        needle
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Whether `other` may occur within this needle. Only a needle of one piece is searched.
    #[cold]
    pub(super) fn may_hold(&self, other: &Self) -> bool {
        match self.pieces {
            [piece] => Seeker::new(other, 0).find(other, self.text_of(piece)).is_some(),
            _ => true,
        }
    }

    #[inline(always)]
    fn text_of(&self, piece: &Piece) -> &'a [u8] {
        match *piece {
            Piece::Text(text) => text,
            Piece::Group(group) => &self.opening[group_in(self.groups, group).unwrap_or_default()],
            Piece::Opening => self.opening,
        }
    }

    #[inline(always)]
    fn fold(&self, byte: u8) -> u8 {
        if self.ignores_case { byte.to_ascii_lowercase() } else { byte }
    }

    /// The needle's byte at `index`, in lower case if case is ignored.
    #[inline(always)]
    fn byte(&self, mut index: usize) -> u8 {
        count_steps(1);
        for piece in self.pieces {
            let text = self.text_of(piece);
            match text.get(index) {
                Some(&byte) => return self.fold(byte),
                None => index -= text.len(),
            }
        }
        0
    }

    /// The needle's byte at `index`, to be sought at each offset of `text` at which the whole needle fits.
    #[inline(always)]
    fn sought<'t>(&self, index: usize, text: &'t [u8]) -> Sought<'t> {
        Sought::new(
            &text[index..text.len() - self.len + index + 1],
            self.byte(index),
            self.ignores_case,
        )
    }

    /// The first of these indices at which `window` differs from the needle.
    #[inline(always)]
    fn mismatch(&self, window: &[u8], mut indices: Range<usize>) -> Option<usize> {
        while indices.start < indices.end {
            if self.fold(window[indices.start]) != self.byte(indices.start) {
                return Some(indices.start);
            }
            indices.start += 1;
        }
        None
    }

    /// Returns the critical position, and the shift after a mismatch to the left of it.
    ///
    /// The critical position is the later start of the two maximal suffixes, one for each order of the bytes.
    /// If the suffix's period is not a period of the whole needle, a shift past the longer part is safe.
    #[inline(never)]
    fn factorize(&self) -> (usize, usize) {
        let ascending = self.maximal_suffix(Ordering::Less);
        let descending = self.maximal_suffix(Ordering::Greater);
        let (cut, period) = ascending.max(descending);
        let is_periodic = (0..cut).all(|index| self.byte(index) == self.byte(index + period));
        (cut, if is_periodic { period } else { cut.max(self.len - cut) + 1 })
    }

    /// Returns the start and the period of the suffix that sorts last. A byte sorts before another if
    /// comparing them gives `earlier`.
    fn maximal_suffix(&self, earlier: Ordering) -> (usize, usize) {
        // The suffixes that start at `best` and at `rival` agree in their first `alike` bytes.
        let mut best = 0;
        let mut rival = 1;
        let mut alike = 0;
        let mut period = 1;
        while rival + alike < self.len {
            match self.byte(rival + alike).cmp(&self.byte(best + alike)) {
                Ordering::Equal if alike + 1 < period => alike += 1,
                // A whole period has repeated.
                Ordering::Equal => {
                    rival += period;
                    alike = 0;
                }
                // The rival loses, and so does each suffix that starts in the bytes compared.
                order if order == earlier => {
                    rival += alike + 1;
                    alike = 0;
                    period = rival - best;
                }
                // The rival wins.
                _ => {
                    best = rival;
                    rival += 1;
                    alike = 0;
                    period = 1;
                }
            }
        }
        (best, period)
    }
}

/// How far the search for one needle has got.
#[derive(Clone)]
pub(super) struct Seeker {
    /// The next candidate offset. All earlier ones are ruled out.
    at: usize,
    /// How many of the needle's first bytes are known to stand at `at`.
    known_len: usize,
    /// The index at which the needle's right part starts.
    cut: usize,
    /// How far to move on after a mismatch in the left part.
    shift: usize,
}

impl Seeker {
    #[inline(always)]
    pub(super) fn new(needle: &Needle, at: usize) -> Self {
        // Any cut is safe with a shift of 1. Cutting before the last byte leaves nothing else on the right.
        let is_short = needle.len <= MAX_SHORT_LEN;
        let (cut, shift) =
            if is_short { (needle.len.saturating_sub(1), 1) } else { needle.factorize() };
        Self { at, known_len: 0, cut, shift }
    }

    /// Rules out the offsets before `at`.
    #[inline(always)]
    pub(super) fn skip_to(&mut self, needle: &Needle, at: usize) {
        if at <= self.at {
            return;
        }
        // Occurrences that overlap by a period or more lie a whole number of periods apart. Their common part
        // must not be compared again, or a run of them would take the needle's length each (Galil's rule).
        // A shift that is not a period is over half the length, and so never passes this test.
        if needle.len > MAX_SHORT_LEN && self.known_len == needle.len {
            let step = (at - self.at).next_multiple_of(self.shift);
            if step + self.shift <= needle.len {
                self.at += step;
                self.known_len = needle.len - step;
                return;
            }
        }
        self.at = at;
        self.known_len = 0;
    }

    /// Returns the first occurrence in `text` that is not ruled out, and keeps returning it until `skip_to`
    /// passes it. After `None`, the search can go on in a longer text.
    #[inline(always)]
    pub(super) fn find(&mut self, needle: &Needle, text: &[u8]) -> Option<Range<usize>> {
        let Self { cut, shift, .. } = *self;
        let len = needle.len;
        if len == 0 {
            return (self.at <= text.len()).then_some(self.at..self.at);
        }
        while self.known_len < len {
            let rest = text.get(self.at..).filter(|rest| rest.len() >= len)?;
            // A vector scan skips the offsets at which the needle's first byte or its right part cannot start.
            self.at += first_candidate(needle.sought(0, rest), needle.sought(cut, rest), cut > 0);
            let window = text.get(self.at..self.at + len)?;
            let known_len = core::mem::take(&mut self.known_len);
            match needle.mismatch(window, known_len.max(cut + 1)..len) {
                Some(index) => self.at += index - cut + 1,
                // The scan has compared the first byte.
                None if needle.mismatch(window, 1..cut).is_some() => self.at += shift,
                None => self.known_len = len,
            }
        }
        Some(self.at..self.at + len)
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    #[test]
    fn the_needle_in_the_worked_case_is_cut_after_its_first_byte() {
        let needle = Needle::new(&[Piece::Opening], b"]========]", &[], false);
        assert_eq!(needle.factorize(), (1, 9));
    }

    #[test]
    fn the_first_place_is_found_however_the_text_arrives() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..20_000 {
            let ignores_case = round % 3 == 0;
            let step = rng.usize(1..40);
            let letters = &b"abA"[..2 + round % 2];
            let unit: Vec<u8> = (0..rng.usize(1..5)).map(|_| letters[rng.usize(..2)]).collect();
            // The texts are nearly periodic, so that there are many near misses.
            let mut text = |len| -> Vec<u8> {
                let noisy = |&byte| match rng.choice(letters) {
                    Some(&noise) if rng.u8(..12) == 0 => noise,
                    _ => byte,
                };
                unit.iter().cycle().take(len).map(noisy).collect()
            };
            let wanted = text(1 + round % 20);
            let text = text(100);
            let is_it = |window: &[u8]| {
                window == wanted || ignores_case && window.eq_ignore_ascii_case(&wanted)
            };
            let needle = Needle::new(&[Piece::Opening], &wanted, &[], ignores_case);
            let mut seeker = Seeker::new(&needle, 0);
            let mut lengths = (0..text.len()).step_by(step).chain([text.len()]);
            let found = lengths.find_map(|len| seeker.find(&needle, &text[..len]));
            let found_at = found.map(|it| it.start);
            assert_eq!(
                found_at,
                text.windows(wanted.len()).position(is_it),
                "{wanted:?} in {text:?}"
            );

            let from = found_at.map_or(0, |at| at + rng.usize(1..=wanted.len()));
            seeker.skip_to(&needle, from);
            let next = text[from..].windows(wanted.len()).position(is_it).map(|at| from + at);
            let found = seeker.find(&needle, &text);
            assert_eq!(found.map(|it| it.start), next, "{wanted:?} in {text:?} from {from}");
        }
    }
}
