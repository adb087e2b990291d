//! Finding a match: the tables, the walk over them, and the kernels that the shortcuts call.

mod guard;
mod keywords;
#[cfg(test)]
pub(crate) mod linear_time;
mod machine;
mod run;
#[cfg(simd128)]
mod simd128;
#[cfg(vectors)]
mod vector;
mod walk;
#[cfg(test)]
mod worst_cases;

pub use guard::{FailedStates, Guard};
pub use keywords::Keywords;
pub(crate) use machine::{Class, State};
pub use machine::{Ints, Machine, Transitions, Trie, Wide};
pub use run::{Run, Test};
#[cfg(vectors)]
pub(crate) use vector::Chunk;
pub(crate) use walk::walk;

/// A rule's number in the tables, from 1. Generated code matches on it, so it is a plain integer.
pub type Rule = u32;

/// The verdict of a state that does not accept.
pub(crate) const NO_RULE: Rule = 0;

/// What a shortcut found, and its start and end. All before the start is skipped.
// A tuple takes one line in an expansion, and unlike a constructor no call when unoptimised.
#[derive(Clone, Copy)]
pub struct Scan(pub Found, pub usize, pub usize);

/// What a shortcut found. Nearly always it is a constant, so the `match` on it folds away.
#[derive(Clone, Copy)]
pub enum Found {
    /// A match of this rule, which yields a variant with no payload.
    Plain(Rule),
    /// A match that is skipped.
    Skip,
    /// A match of this rule, which runs code.
    Action(Rule),
    /// The start of a match, which the table must finish from this state.
    Unfinished(usize),
    /// Nothing, so the end is the start.
    Nothing,
}

impl Found {
    /// A match of a rule of any kind.
    #[inline(always)]
    pub fn of<A: crate::token::Automaton>(rule: Rule) -> Self {
        if rule <= const { A::MACHINE.last_plain } {
            Self::Plain(rule)
        } else if rule <= const { A::MACHINE.last_skip } {
            Self::Skip
        } else {
            Self::Action(rule)
        }
    }
}

/// Counts work, for the tests of linear time. A step is a match, a transition, or a vector's worth of bytes.
#[inline(always)]
pub(crate) fn count_steps(_steps: usize) {
    #[cfg(test)]
    linear_time::count(_steps);
}
