//! The guard that keeps lexing linear when a grammar can back up without bound.
//!
//! With the rules `g` and `g+h`, each walk over `gggg…` reads to the end in search of an `h`, and then backs
//! up to a single `g`. That takes quadratic time. Reps ("Maximal-munch" tokenization in linear time, 1998)
//! records each pair of a state and an offset from which a walk found no match, and stops any later walk that
//! reaches such a pair. His table grows with the input. But the DFA is deterministic, so it is enough to keep
//! the failed states at one offset, and to step them along the input:
//!
//! ```text
//! input      g    g    g    g   …
//! walk 1     G    g+   g+   g+  …   reads to the end in vain, so the guard gets G at offset 1
//! guard      G    g+   g+           is stepped along beside walk 2
//! walk 2          G    g+           meets the guard's state at offset 3, stops, and backs up to G
//! ```
//!
//! Here `G` is the accepting state after one `g`, and `g+` is the state after several. A walk reports its last
//! accepting state only after a long backup. A walk that has no match yet is never stopped, because an error
//! covers all that the DFA reads.
//!
//! The invariant: from each state in the guard, reading on from the guard's offset reaches no further match.
//! So the guard changes how soon a walk stops, and never what the walk finds.
//!
//! Stepping many states can cost more than the walk that it cuts short. Two rules bound that cost:
//!
//! - The guard only moves forward, so it steps over each unit once. It cannot check a later walk until that
//!   walk has caught up with it. So a walk takes the guard only a short way past its match: as many bytes as
//!   the machine has states.
//! - Beyond that distance a [`Trail`] checks the walk with a copy of the guard. The trail lags behind, and
//!   takes at most about half as many steps as the walk.

use super::machine::State;
use super::tables::{GuardBits, Tables};

/// The states from which the DFA can reach no further match, all at one offset in the input.
///
/// If the grammar needs no guard, `GuardBits::EXISTS` is false and every method compiles to nothing.
#[derive(Clone)]
pub(crate) struct Guard<T: Tables>(Option<Failed<T::GuardBits>>);

/// A set of failed states that is not empty.
#[derive(Clone)]
struct Failed<B> {
    /// The offset at which all the states stand.
    at: usize,
    first: State,
    /// The states besides `first`. Real input seldom has any, and a bit set is slow to step.
    others: Option<B>,
    /// An upper bound on the number of states in `others`. A state that is added twice counts twice.
    other_count: usize,
}

impl<T: Tables> Guard<T> {
    /// No state is known to fail.
    // As a constant this would be copied whole, though only its tag matters and the bit set can be large.
    #[inline(always)]
    pub(crate) fn none() -> Self {
        Self(None)
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        !T::GuardBits::EXISTS || self.0.is_none()
    }

    /// Whether a walk that is in `state` at offset `at` is known to find no further match.
    #[inline]
    pub(super) fn contains(&self, state: State, at: usize) -> bool {
        let is_in = |bits: &T::GuardBits| bits.as_ref()[state.0 / 64] >> (state.0 % 64) & 1 == 1;
        let has = |Failed { at: place, first, others, .. }: &Failed<_>| {
            *place == at && (*first == state || others.as_ref().is_some_and(is_in))
        };
        T::GuardBits::EXISTS && self.0.as_ref().is_some_and(has)
    }

    /// Estimates the work of moving the guard over one unit: a step for each state and each word of bits.
    #[inline]
    fn cost(&self) -> usize {
        match &self.0 {
            Some(Failed { others: Some(bits), other_count, .. }) => {
                1 + other_count + bits.as_ref().len()
            }
            _ => 1,
        }
    }

    /// Steps the states forward to offset `to`, and drops those that die. It never moves them back.
    #[inline]
    pub(super) fn advance(&mut self, tables: T, input: &[u8], to: usize) {
        while let Some(failed) = self.0.as_mut().filter(|it| T::GuardBits::EXISTS && it.at < to) {
            if !failed.step(tables, input) {
                self.0 = None;
            }
        }
    }

    /// Records that no further match can follow `state` at offset `at`.
    pub(super) fn insert(&mut self, tables: T, input: &[u8], state: State, at: usize) {
        if !T::GuardBits::EXISTS {
            return;
        }
        let mut added = Self(Some(Failed { at, first: state, others: None, other_count: 0 }));
        // All the states must stand at one offset, so whichever side is behind catches up.
        self.advance(tables, input, at);
        let Some(failed) = &mut self.0 else { return *self = added };
        added.advance(tables, input, failed.at);
        if let Some(added) = added.0 {
            let others = failed.others.get_or_insert_with(|| GuardBits::cleared(tables.machine()));
            set_bit(others, added.first);
            failed.other_count += 1;
        }
    }

    /// Rebases the guard's offset, for a stream that is about to drop the first `count` bytes of `input`.
    #[cfg(feature = "alloc")]
    pub(crate) fn forget(&mut self, tables: T, input: &[u8], count: usize) {
        self.advance(tables, input, count);
        if let Some(failed) = &mut self.0 {
            failed.at -= count;
        }
    }
}

/// Repeats a walk from behind with a copy of the guard, to learn whether the walk has reached a failed state.
///
/// The DFA is deterministic, so once the trail meets a failed state, the walk ahead of it must fail too.
pub(super) struct Trail<T: Tables> {
    guard: Guard<T>,
    state: State,
    at: usize,
    /// How many steps the walk has taken since the trail last moved. They pay for the trail's next move.
    credit: usize,
}

impl<T: Tables> Trail<T> {
    /// Starts a trail where the walk is now. The guard must have been advanced to the same offset.
    pub(super) fn new(guard: &Guard<T>, state: State, at: usize) -> Self {
        Self { guard: guard.clone(), state, at, credit: 0 }
    }

    /// Counts one more step of the walk, and moves the trail if that is paid for. Returns true if the walk
    /// can find no further match.
    #[inline]
    pub(super) fn follow(&mut self, tables: T, input: &[u8]) -> bool {
        self.credit += 1;
        // A move costs the guard's steps and one for the trail's own state. Charging double keeps the trail
        // to half of the walk's work.
        if self.guard.is_empty() || self.credit < 2 * (self.guard.cost() + 1) {
            return false;
        }
        let Some((class, after)) = tables.machine().class_at(input, self.at) else { return false };
        self.state = tables.machine().step(self.state, class);
        self.at = after;
        self.credit = 0;
        self.guard.advance(tables, input, after);
        self.guard.contains(self.state, after)
    }
}

impl<B: GuardBits> Failed<B> {
    /// Steps every state over one unit. Returns whether any is still alive.
    fn step(&mut self, tables: impl Tables, input: &[u8]) -> bool {
        let machine = tables.machine();
        let Some((class, after)) = machine.class_at(input, self.at) else { return false };
        self.first = machine.step(self.first, class);
        self.at = after;
        if let Some(others) = &mut self.others {
            self.other_count = 0;
            let before = core::mem::replace(others, B::cleared(machine));
            for (index, mut word) in before.as_ref().iter().copied().enumerate() {
                while word != 0 {
                    let state = State(index * 64 + word.trailing_zeros() as usize);
                    let next = machine.step(state, class);
                    word &= word - 1;
                    if self.first == State::DEAD {
                        self.first = next;
                    } else if next != State::DEAD && next != self.first {
                        set_bit(others, next);
                        self.other_count += 1;
                    }
                }
            }
            if self.other_count == 0 {
                self.others = None;
            }
        }
        self.first != State::DEAD
    }
}

fn set_bit(bits: &mut impl GuardBits, State(state): State) {
    bits.as_mut()[state / 64] |= 1 << (state % 64);
}
