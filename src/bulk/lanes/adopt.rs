//! Checks a lane's list of matches against the real lexer, and copies the right ones into the buffer.
//!
//! The list leaves out skipped matches. An entry is right if the real lexer stands at the end of the entry
//! before it, or at the lane's start, in the mode that the lane assumed. From there matches are copied in
//! batches. A batch ends before an undecided match, or after an action that yields no token, moves the lexer or
//! changes the mode. The real lexer then goes on alone until it agrees with the lane again.
//!
//! Callbacks run only for matches that are known to be right, and in the order of the input.

use super::table::{Table, UNDECIDED};
use crate::bulk::direct::drain_until;
use crate::bulk::items::Items;
use crate::lexer::{Lex, Lexer, Modes, Sink};
use crate::steps::count_steps;
use crate::unchecked::arrays;
use crate::unchecked::lanes::{Avx2, LANES, Matches};
use crate::unchecked::vector::{Chunk, Vector};

/// The number of marks that are tested at once, with one bit of a `u64` for each.
const MAX_BATCH: usize = u64::BITS as usize;

/// The guesses of one lane.
pub(super) struct Guesses<'w> {
    pub(super) matches: &'w Matches,
    /// Where the lane starts in the input.
    pub(super) base: usize,
    /// The mode that the lane assumed.
    pub(super) mode: usize,
    pub(super) table: &'w Table,
    pub(super) cpu: Avx2,
}

impl Guesses<'_> {
    /// Goes through the lane's list, and lexes directly wherever the list is wrong or undecided. Returns how
    /// many matches it adopted.
    #[inline]
    pub(super) fn adopt<'s, T: Lex<'s>>(
        &self,
        lex: &mut Lexer<'s, T>,
        items: &mut Items<T, T::Error>,
    ) -> usize {
        let mut next = 0;
        let mut adopted = 0;
        let mut most = MAX_BATCH;
        count_steps(self.matches.len / LANES);
        while next < self.matches.len {
            // The offset at which the lane began this match, or the skipped matches before it.
            let restart = next.checked_sub(1).map_or(self.base, |before| self.span(before)[1]);
            if lex.scanner.end() < restart {
                drain_until(lex, restart, items);
            }
            if lex.scanner.end() == restart && lex.scanner.modes().index() == self.mode {
                let taken = self.take_batch(next, most, lex, items);
                // If an action ends a batch, the matches after it were copied in vain. So the limit follows
                // the length of recent batches.
                most = MAX_BATCH.min((most / 2).max(2 * taken).max(1));
                next += taken.max(1);
                adopted += taken;
            } else {
                next += 1;
            }
        }
        adopted
    }

    /// The start and end of a match, as offsets in the input.
    #[inline(always)]
    fn span(&self, index: usize) -> [usize; 2] {
        self.matches.spans[index].map(|offset| self.base + usize::from(offset))
    }

    /// Adopts a batch of matches from index `first` on, and returns how many. If the lexer has actions, the
    /// batch has at most `most`.
    ///
    /// First every match is copied as if it were a plain token, which needs no branch. For a rule with an action
    /// or a change of mode, that gives some other variant as a placeholder. Then each such rule runs, and its
    /// token replaces the placeholder.
    #[inline]
    fn take_batch<'s, T: Lex<'s>>(
        &self,
        first: usize,
        most: usize,
        lex: &mut Lexer<'s, T>,
        items: &mut Items<T, T::Error>,
    ) -> usize {
        let Matches { spans, marks, len, .. } = self.matches;
        let marks = &marks[first..];
        let table = self.table;
        let base = self.base as u32;
        let has_actions =
            T::__MACHINE.has_mode_changes() || T::__MACHINE.last_skip < T::__MACHINE.last_rule;
        // How many marks in a row are decided, up to `MAX_BATCH`. This may count stale marks past `len`, for
        // which the list has spare room, so `count` is clamped below.
        let decided = |from: usize| at_least(&marks[from..], UNDECIDED).trailing_zeros() as usize;
        let mut count = decided(0);
        // Without actions nothing else can end the batch, so it may run to the next undecided match.
        while !has_actions && count < len - first && marks[count] != UNDECIDED {
            count += decided(count);
        }
        let count = count.min(len - first).min(if has_actions { most } else { count });
        count_steps(count / LANES);
        if count == 0 {
            return 0;
        }
        let place = items.tokens.len();
        self.cpu.vectorize(
            #[inline(always)]
            || {
                let token = |&mark| T::__plain_token(table.rule(&T::__MACHINE, mark));
                items.tokens.extend(marks[..count].iter().map(token));
                let span = move |span: &[u16; 2]| span.map(|offset| base + u32::from(offset));
                items.narrow_spans.extend(spans[first..][..count].iter().map(span));
            },
        );
        // A bit for each match in the batch that has an action.
        let mut actions = if has_actions {
            at_least(marks, table.first_action_mark) & u64::MAX >> (MAX_BATCH - count)
        } else {
            0
        };
        while actions != 0 {
            let index = actions.trailing_zeros() as usize;
            actions &= actions - 1;
            count_steps(1);
            let [start, end] = self.span(first + index);
            lex.scanner.set_token(start, end);
            let slot = Slot { items: &mut *items, index: place + index };
            let is_token = lex.run_action(table.rule(&T::__MACHINE, marks[index]), slot);
            if !is_token || lex.span() != (start..end) || lex.scanner.modes().index() != self.mode {
                items.narrow_spans[place + index] =
                    [lex.scanner.start() as u32, lex.scanner.end() as u32];
                items.tokens.truncate(place + index + usize::from(is_token));
                items.narrow_spans.truncate(items.tokens.len());
                return index + 1;
            }
        }
        let [start, end] = self.span(first + count - 1);
        lex.scanner.set_token(start, end);
        count
    }
}

/// A mask with a bit for each of the first [`MAX_BATCH`] marks that is `least` or more.
#[inline(always)]
fn at_least(marks: &[u8], least: u8) -> u64 {
    let chunks = arrays(&marks[..MAX_BATCH]).iter().rev();
    chunks.fold(0, |bits, chunk| {
        bits << 16 | u64::from(Vector::load(chunk).within(least, u8::MAX).bits())
    })
}

/// The sink for an action's result. A token overwrites the placeholder at `index`.
struct Slot<'i, T, E> {
    items: &'i mut Items<T, E>,
    index: usize,
}

impl<'s, T: Lex<'s>> Sink<'s, T> for Slot<'_, T, T::Error> {
    /// Whether the item was a token.
    type Output = bool;

    #[inline(always)]
    fn token(self, _: &mut Lexer<'s, T>, token: T) -> bool {
        // The placeholder is a variant with no payload, so there is nothing to drop.
        core::mem::forget(core::mem::replace(&mut self.items.tokens[self.index], token));
        true
    }

    #[inline(always)]
    fn error(self, lex: &mut Lexer<'s, T>, error: T::Error) -> bool {
        self.items.push_error(error, lex.scanner.start()..lex.scanner.end());
        false
    }

    #[inline(always)]
    fn skip(self, _: &mut Lexer<'s, T>) -> bool {
        false
    }

    #[inline(always)]
    fn stop(self) -> bool {
        false
    }
}
