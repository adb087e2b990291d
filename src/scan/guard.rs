//! The guard that keeps lexing linear when a grammar can back up without bound.
//!
//! With `g` and `g+h`, each `g` of `gggg…` is found only after reading all the others in vain. So
//! after a long failure the guard keeps the state that failed, and steps it along the input. A later
//! walk that meets one of the guard's states, at the same place, would fail the same way, and stops.
//!
//! Stepping many states costs more than the walk that it may cut short. So the guard itself only
//! moves forward, and pays once for each unit. A walk takes it along, but no further ahead of the
//! lexer than the machine has states, since the next walks go unchecked until they reach it. Beyond
//! that a [`Trail`] checks the walk from behind, as far as the walk's own steps pay for.

use super::machine::State;
use crate::token::Automaton;

/// The states from which, at one place in the input, no longer match can follow.
pub trait FailedStates: Clone + Send + Sync + Unpin + 'static {
    /// No state is known to fail.
    const NONE: Self;

    fn is_empty(&self) -> bool;

    fn contains(&self, state: State, at: usize) -> bool;

    /// About how many steps it takes to move over one unit.
    fn cost(&self) -> usize;

    /// Steps the states on to `to`, unless they are there or beyond.
    fn advance<A: Automaton>(&mut self, input: &[u8], to: usize);

    /// Notes that nothing matches after `state` at `at`.
    fn insert<A: Automaton>(&mut self, input: &[u8], state: State, at: usize);

    /// Drops the first `count` bytes of the input from its reckoning.
    fn forget<A: Automaton>(&mut self, input: &[u8], count: usize);
}

/// A set of up to 64 × `WORDS` states. With no words, all that it does is optimised away.
#[derive(Clone)]
pub struct Guard<const WORDS: usize>(Option<Failed<WORDS>>);

#[derive(Clone)]
struct Failed<const WORDS: usize> {
    at: usize,
    first: State,
    /// Real input seldom has more than one, and a large set is slow to step.
    others: Option<StateSet<WORDS>>,
    other_count: usize,
}

#[derive(Clone)]
struct StateSet<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> FailedStates for Guard<WORDS> {
    const NONE: Self = Self(None);

    #[inline(always)]
    fn is_empty(&self) -> bool {
        WORDS == 0 || self.0.is_none()
    }

    #[inline]
    fn contains(&self, state: State, at: usize) -> bool {
        let has = |Failed { at: place, first, others, .. }: &Failed<WORDS>| {
            *place == at && (*first == state || others.as_ref().is_some_and(|set| set.has(state)))
        };
        WORDS > 0 && self.0.as_ref().is_some_and(has)
    }

    #[inline]
    fn cost(&self) -> usize {
        let others = self.0.as_ref().map_or(0, |failed| failed.other_count);
        1 + if others == 0 { 0 } else { others + WORDS }
    }

    #[inline]
    fn advance<A: Automaton>(&mut self, input: &[u8], to: usize) {
        while let Some(failed) = self.0.as_mut().filter(|failed| WORDS > 0 && failed.at < to) {
            if !failed.step::<A>(input) {
                self.0 = None;
            }
        }
    }

    fn insert<A: Automaton>(&mut self, input: &[u8], state: State, at: usize) {
        if WORDS == 0 {
            return;
        }
        let mut added = Self(Some(Failed { at, first: state, others: None, other_count: 0 }));
        // Either may have to catch up.
        self.advance::<A>(input, at);
        let Some(failed) = &mut self.0 else { return *self = added };
        added.advance::<A>(input, failed.at);
        if let Some(added) = added.0 {
            failed.others.get_or_insert(StateSet::EMPTY).insert(added.first);
            failed.other_count += 1;
        }
    }

    fn forget<A: Automaton>(&mut self, input: &[u8], count: usize) {
        self.advance::<A>(input, count);
        if let Some(failed) = &mut self.0 {
            failed.at -= count;
        }
    }
}

/// Follows a walk from behind with a copy of the guard, to find whether it has joined a failed one.
pub(super) struct Trail<G> {
    guard: G,
    state: State,
    at: usize,
    /// The walk's steps that it has not spent.
    credit: usize,
}

impl<G: FailedStates> Trail<G> {
    /// A trail from this place of the walk, where the guard stands.
    pub(super) fn new(guard: &G, state: State, at: usize) -> Self {
        Self { guard: guard.clone(), state, at, credit: 0 }
    }

    /// Notes one more step of the walk. Returns whether no match lies ahead of it.
    #[inline]
    pub(super) fn follow<A: Automaton>(&mut self, input: &[u8]) -> bool {
        self.credit += 1;
        // Its own step counts too, and it may add half to the walk's.
        if self.guard.is_empty() || self.credit < 2 * (self.guard.cost() + 1) {
            return false;
        }
        let Some((class, after)) = A::MACHINE.class_at(input, self.at) else { return false };
        (self.state, self.at, self.credit) = (A::MACHINE.step(self.state, class), after, 0);
        self.guard.advance::<A>(input, after);
        self.guard.contains(self.state, after)
    }
}

impl<const WORDS: usize> Failed<WORDS> {
    /// Steps every state over one unit. Returns whether any is still alive.
    fn step<A: Automaton>(&mut self, input: &[u8]) -> bool {
        let Some((class, after)) = A::MACHINE.class_at(input, self.at) else { return false };
        (self.first, self.at) = (A::MACHINE.step(self.first, class), after);
        if let Some(others) = &mut self.others {
            self.other_count = 0;
            core::mem::replace(others, StateSet::EMPTY).for_each(|other| {
                let next = A::MACHINE.step(other, class);
                if self.first == State::DEAD {
                    self.first = next;
                } else if next != State::DEAD && next != self.first {
                    others.insert(next);
                    self.other_count += 1;
                }
            });
            if self.other_count == 0 {
                self.others = None;
            }
        }
        self.first != State::DEAD
    }
}

impl<const WORDS: usize> StateSet<WORDS> {
    const EMPTY: Self = Self([0; WORDS]);

    fn has(&self, State(state): State) -> bool {
        self.0[state / 64] >> (state % 64) & 1 == 1
    }

    fn insert(&mut self, State(state): State) {
        self.0[state / 64] |= 1 << (state % 64);
    }

    #[inline]
    fn for_each(self, mut visit: impl FnMut(State)) {
        for (index, mut word) in self.0.into_iter().enumerate() {
            while word != 0 {
                visit(State(index * 64 + word.trailing_zeros() as usize));
                word &= word - 1;
            }
        }
    }
}
