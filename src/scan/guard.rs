//! The guard that keeps lexing linear when a grammar can back up without bound.
//!
//! Reps ("Maximal-munch" tokenization in linear time, 1998) stops a walk that reaches a state and
//! a place from which an earlier one found no match. His table of those pairs grows with the input.
//! But walks are deterministic, so it is enough to keep the failed states of one place, and to step
//! them along the input. With the rules `g` and `g+h`, on `gggg…`:
//!
//! ```text
//! input      g    g    g    g   …
//! walk 1     G    g+   g+   g+  …   reads to the end in vain: the guard gets G, after byte 1
//! guard      G    g+   g+
//! walk 2          G    g+           is in the guard's state, at its place: stops, and backs up
//! ```
//!
//! The invariant: from each state in the guard, reading on from its place reaches no match.
//! So the guard changes how soon a walk stops, and never what it finds.
//!
//! Stepping many states costs more than the walk that it may cut short. So the guard itself only
//! moves forward, and pays once for each unit. A walk takes it along, but no further ahead of the
//! lexer than the machine has states, since the next walks go unchecked until they reach it. Beyond
//! that a [`Trail`] checks the walk from behind, as far as the walk's own steps pay for.

use super::machine::State;
use super::tables::{GuardBits, Tables};

/// The states from which, at one place in the input, no longer match can follow. For a machine that
/// needs none, all that it does is optimised away.
#[derive(Clone)]
pub(crate) struct Guard<T: Tables>(Option<Failed<T::GuardBits>>);

#[derive(Clone)]
struct Failed<B> {
    at: usize,
    first: State,
    /// Real input seldom has more than one, and a large set is slow to step.
    others: Option<B>,
    other_count: usize,
}

impl<T: Tables> Guard<T> {
    /// No state is known to fail.
    pub(crate) const NONE: Self = Self(None);

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        !T::GuardBits::EXISTS || self.0.is_none()
    }

    #[inline]
    pub(super) fn contains(&self, state: State, at: usize) -> bool {
        let is_in = |bits: &T::GuardBits| bits.as_ref()[state.0 / 64] >> (state.0 % 64) & 1 == 1;
        let has = |Failed { at: place, first, others, .. }: &Failed<_>| {
            *place == at && (*first == state || others.as_ref().is_some_and(is_in))
        };
        T::GuardBits::EXISTS && self.0.as_ref().is_some_and(has)
    }

    /// About how many steps it takes to move over one unit.
    #[inline]
    fn cost(&self) -> usize {
        let of_others =
            |it: &Failed<T::GuardBits>| Some(it.other_count + it.others.as_ref()?.as_ref().len());
        1 + self.0.as_ref().and_then(of_others).unwrap_or(0)
    }

    /// Steps the states on to `to`, unless they are there or beyond.
    #[inline]
    pub(super) fn advance(&mut self, tables: T, input: &[u8], to: usize) {
        while let Some(failed) = self.0.as_mut().filter(|it| T::GuardBits::EXISTS && it.at < to) {
            if !failed.step(tables, input) {
                self.0 = None;
            }
        }
    }

    /// Notes that nothing matches after `state` at `at`.
    pub(super) fn insert(&mut self, tables: T, input: &[u8], state: State, at: usize) {
        if !T::GuardBits::EXISTS {
            return;
        }
        let mut added = Self(Some(Failed { at, first: state, others: None, other_count: 0 }));
        // Either may have to catch up.
        self.advance(tables, input, at);
        let Some(failed) = &mut self.0 else { return *self = added };
        added.advance(tables, input, failed.at);
        if let Some(added) = added.0 {
            set_bit(
                failed.others.get_or_insert_with(|| GuardBits::cleared(tables.machine())),
                added.first,
            );
            failed.other_count += 1;
        }
    }

    /// Drops the first `count` bytes of the input from its reckoning.
    #[cfg(feature = "alloc")]
    pub(crate) fn forget(&mut self, tables: T, input: &[u8], count: usize) {
        self.advance(tables, input, count);
        if let Some(failed) = &mut self.0 {
            failed.at -= count;
        }
    }
}

/// Follows a walk from behind with a copy of the guard, to find whether it has joined a failed one.
pub(super) struct Trail<T: Tables> {
    guard: Guard<T>,
    state: State,
    at: usize,
    /// The walk's steps that it has not spent.
    credit: usize,
}

impl<T: Tables> Trail<T> {
    /// A trail from this place of the walk, where the guard stands.
    pub(super) fn new(guard: &Guard<T>, state: State, at: usize) -> Self {
        Self { guard: guard.clone(), state, at, credit: 0 }
    }

    /// Notes one more step of the walk. Returns whether no match lies ahead of it.
    #[inline]
    pub(super) fn follow(&mut self, tables: T, input: &[u8]) -> bool {
        self.credit += 1;
        // Its own step counts too, and it may add half to the walk's.
        if self.guard.is_empty() || self.credit < 2 * (self.guard.cost() + 1) {
            return false;
        }
        let Some((class, after)) = tables.machine().class_at(input, self.at) else { return false };
        (self.state, self.at, self.credit) = (tables.machine().step(self.state, class), after, 0);
        self.guard.advance(tables, input, after);
        self.guard.contains(self.state, after)
    }
}

impl<B: GuardBits> Failed<B> {
    /// Steps every state over one unit. Returns whether any is still alive.
    fn step(&mut self, tables: impl Tables, input: &[u8]) -> bool {
        let machine = tables.machine();
        let Some((class, after)) = machine.class_at(input, self.at) else { return false };
        (self.first, self.at) = (machine.step(self.first, class), after);
        if let Some(others) = &mut self.others {
            self.other_count = 0;
            let before = core::mem::replace(others, B::cleared(machine));
            for (index, mut word) in before.as_ref().iter().copied().enumerate() {
                while word != 0 {
                    let next =
                        machine.step(State(index * 64 + word.trailing_zeros() as usize), class);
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
