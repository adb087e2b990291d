//! Finds a text in linear time and constant space, by Crochemore and Perrin's two-way search (1991).
//!
//! The text may hold groups of the input, so it can be long, and has no place of its own in memory.
//! It is cut in two at a point such that a mismatch to the right allows a shift by all that was
//! compared, and one to the left a shift by its period.

use core::cmp::Ordering;
use core::ops::Range;

use super::groups::group_in;
use crate::steps::count_steps;

/// Trying so short a text at every place is linear too, and needs no preparation.
const MAX_SHORT_LEN: usize = 8;

/// A part of the text to find.
#[derive(Clone, Copy)]
pub enum Piece {
    /// These bytes.
    Text(&'static [u8]),
    /// What this group matched.
    Group(usize),
    /// All of the match that opened the token.
    Opening,
}

/// The text to find.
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
        needle.len = pieces.iter().map(|piece| needle.text_of(piece).len()).sum();
        needle
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Whether one of its pieces has the other in it.
    #[cold]
    pub(super) fn holds(&self, other: &Self) -> bool {
        self.pieces
            .iter()
            .any(|piece| Seeker::new(other, 0).find(other, self.text_of(piece)).is_some())
    }

    #[inline(always)]
    fn text_of(&self, piece: &Piece) -> &'a [u8] {
        match *piece {
            Piece::Text(text) => text,
            Piece::Group(group) => group_in(self.groups, group).map_or(&[], |at| &self.opening[at]),
            Piece::Opening => self.opening,
        }
    }

    #[inline(always)]
    fn fold(&self, byte: u8) -> u8 {
        if self.ignores_case { byte.to_ascii_lowercase() } else { byte }
    }

    #[inline(always)]
    fn byte(&self, mut index: usize) -> u8 {
        count_steps(1);
        for text in self.pieces.iter().map(|piece| self.text_of(piece)) {
            match text.get(index) {
                Some(&byte) => return self.fold(byte),
                None => index -= text.len(),
            }
        }
        0
    }

    /// Where to cut it, and the shift after a mismatch to the left of that.
    #[inline(never)]
    fn factorize(&self) -> (usize, usize) {
        let (cut, period) =
            self.last_suffix(Ordering::Less).max(self.last_suffix(Ordering::Greater));
        let is_periodic = (0..cut).all(|index| self.byte(index) == self.byte(index + period));
        (cut, if is_periodic { period } else { cut.max(self.len - cut) + 1 })
    }

    /// The start and the period of the suffix that sorts last, if `earlier` is what sorts first.
    fn last_suffix(&self, earlier: Ordering) -> (usize, usize) {
        let (mut best, mut rival, mut alike, mut period) = (0, 1, 0, 1);
        while rival + alike < self.len {
            match self.byte(rival + alike).cmp(&self.byte(best + alike)) {
                Ordering::Equal if alike + 1 < period => alike += 1,
                Ordering::Equal => (rival, alike) = (rival + period, 0),
                order if order == earlier => {
                    (rival, alike) = (rival + alike + 1, 0);
                    period = rival - best;
                }
                _ => (best, rival, alike, period) = (rival, rival + 1, 0, 1),
            }
        }
        (best, period)
    }
}

/// How far the search for one needle has got.
#[derive(Clone)]
pub(super) struct Seeker {
    /// The needle starts at no earlier place.
    at: usize,
    /// Whether it is known to start there.
    is_found: bool,
    cut: usize,
    shift: usize,
}

impl Seeker {
    #[inline(always)]
    pub(super) fn new(needle: &Needle, at: usize) -> Self {
        let is_short = needle.len <= MAX_SHORT_LEN;
        let (cut, shift) =
            if is_short { (needle.len.saturating_sub(1), 1) } else { needle.factorize() };
        Self { at, is_found: false, cut, shift }
    }

    /// Rules out the places before `at`.
    #[inline(always)]
    pub(super) fn skip_to(&mut self, at: usize) {
        if at > self.at {
            (self.at, self.is_found) = (at, false);
        }
    }

    /// The first place that is left, if it lies within `text`.
    #[inline(always)]
    pub(super) fn find(&mut self, needle: &Needle, text: &[u8]) -> Option<Range<usize>> {
        let (cut, shift, len) = (self.cut, self.shift, needle.len);
        if len == 0 {
            return (self.at <= text.len()).then_some(self.at..self.at);
        }
        while !self.is_found {
            // Most places fail on the first byte that is compared.
            let firsts = text.get(self.at..).filter(|rest| rest.len() >= len)?;
            let firsts = &firsts[cut..=firsts.len() - len + cut];
            self.at += count_others(firsts, needle.byte(cut), needle.ignores_case);
            let window = text.get(self.at..self.at + len)?;
            let differs = |&index: &usize| needle.fold(window[index]) != needle.byte(index);
            match (cut + 1..len).find(differs) {
                Some(index) => self.at += index - cut + 1,
                None if (0..cut).any(|index| differs(&index)) => self.at += shift,
                None => self.is_found = true,
            }
        }
        Some(self.at..self.at + len)
    }
}

/// How many bytes come before the first that is `wanted`, which is in lower case if case is ignored.
#[inline]
pub(crate) fn count_others(text: &[u8], wanted: u8, ignores_case: bool) -> usize {
    let case_bit = if ignores_case && wanted.is_ascii_lowercase() { b'a' - b'A' } else { 0 };
    #[cfg_attr(not(vectors), allow(unused_mut))]
    let mut at = 0;
    #[cfg(vectors)]
    while let Some(bytes) = crate::unchecked::sixteen(text, at) {
        use crate::unchecked::vector::{Chunk, Vector, WIDTH};
        count_steps(1);
        let flags = Vector::load(bytes).or(Vector::splat(case_bit)).within(wanted, wanted);
        match flags.find(true, 0) {
            Some(place) => return at + place,
            None => at += WIDTH,
        }
    }
    let others = text[at..].iter().take_while(|&&byte| byte | case_bit != wanted).count();
    count_steps(others);
    at + others
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    #[test]
    fn the_first_place_is_found_however_the_text_arrives() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..20_000 {
            let (ignores_case, step) = (round % 3 == 0, rng.usize(1..40));
            let letters = &b"abA"[..2 + round % 2];
            let unit: Vec<u8> = (0..rng.usize(1..5)).map(|_| letters[rng.usize(..2)]).collect();
            // Nearly periodic, so that there are many near misses.
            let mut text = |len| -> Vec<u8> {
                let noisy = |&byte| {
                    rng.choice(letters).copied().filter(|_| rng.u8(..12) == 0).unwrap_or(byte)
                };
                unit.iter().cycle().take(len).map(noisy).collect()
            };
            let (wanted, text) = (text(1 + round % 20), text(100));
            let is_it = |window: &[u8]| {
                window == wanted || ignores_case && window.eq_ignore_ascii_case(&wanted)
            };
            let needle = Needle::new(&[Piece::Opening], &wanted, &[], ignores_case);
            let mut seeker = Seeker::new(&needle, 0);
            let mut lengths = (0..text.len()).step_by(step).chain([text.len()]);
            let found = lengths.find_map(|len| seeker.find(&needle, &text[..len]));
            assert_eq!(
                found.map(|it| it.start),
                text.windows(wanted.len()).position(is_it),
                "{wanted:?} in {text:?}"
            );
        }
    }
}
