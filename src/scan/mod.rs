//! Finding a match: the tables, the walk over them, and the kernels that the shortcuts call.

mod guard;
mod keywords;
#[cfg(test)]
mod linear_time;
mod machine;
#[cfg(not(sse2))]
mod portable;
mod run;
mod walk;

pub use guard::{FailedStates, Guard};
pub use keywords::Keywords;
#[cfg(lanes)]
pub(crate) use machine::Class;
#[cfg(feature = "alloc")]
pub(crate) use machine::State;
pub use machine::{Ints, Machine, Transitions, Trie, Wide};
pub(crate) use run::Chunk;
pub use run::{Run, Test};
pub(crate) use walk::walk;
pub use walk::{by_table, finish};

/// A rule's number in the tables, from 1. Generated code matches on it, so it is a plain integer.
pub type Rule = u32;

/// The verdict of a state that does not accept.
pub(crate) const NO_RULE: Rule = 0;

/// What a shortcut found.
#[derive(Clone, Copy)]
pub struct Scan {
    pub(crate) rule: Rule,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Scan {
    /// A match.
    #[inline(always)]
    pub fn token(rule: Rule, start: usize, end: usize) -> Self {
        Self { rule, start, end }
    }

    /// The automaton is still alive at the end of `input`. `rule`, which may be none, wins there,
    /// but that only counts if no more can come.
    #[inline(always)]
    pub fn last(rule: Rule, start: usize, input: &[u8], is_whole: bool) -> Self {
        core::hint::cold_path();
        Self { rule: if is_whole { rule } else { NO_RULE }, start, end: input.len() }
    }

    /// The table walk must find what starts here. All before it is skipped.
    #[inline(always)]
    pub fn walk(start: usize) -> Self {
        core::hint::cold_path();
        Self { rule: NO_RULE, start, end: start }
    }
}

/// Counts work, for the tests of linear time.
#[inline(always)]
fn count_steps(_steps: usize) {
    #[cfg(test)]
    linear_time::count(_steps);
}
