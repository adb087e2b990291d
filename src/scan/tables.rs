//! The handle through which a walk reaches its tables.
//!
//! A compiled lexer's tables are constants, so its handle has no size. `lexgen run` builds tables at run
//! time, and passes a reference. Both then use the same walk.

use super::machine::{Machine, Rule};

/// A cheap handle to a lexer's [`Machine`].
pub trait Tables: Copy {
    /// The bit set in which the linear-time guard keeps states.
    type GuardBits: GuardBits;

    /// The DFA's tables.
    fn machine(self) -> &'static Machine;

    /// Whether `layout` treats a line as blank when it holds only matches of this rule, such as comments.
    fn leaves_line_blank(self, rule: Rule) -> bool;

    /// The walk reports each event here, so that `lexgen explain --trace` can print it.
    #[inline(always)]
    fn observe(self, _: Event) {}
}

/// Something that a walk does. States are numbered as in the tables.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Event {
    /// The walk begins in `state`.
    Start { state: usize },
    /// The walk has read the unit that ends at `end`, and reached `state`, which may be the dead state.
    /// `rule` is the rule that matches there, or 0.
    Step { state: usize, end: usize, rule: Rule },
    /// The guard has stopped the walk, because reading on cannot give a longer match.
    KnownFailure,
}

/// A set of states, with one bit for each state of a machine.
pub trait GuardBits: AsRef<[u64]> + AsMut<[u64]> + Clone + Send + Sync + Unpin + 'static {
    /// Whether the lexer has a guard. A grammar that never backs up far needs none, and uses `[u64; 0]`.
    const EXISTS: bool;

    /// The empty set.
    fn cleared(machine: &Machine) -> Self;
}

impl<const WORDS: usize> GuardBits for [u64; WORDS] {
    const EXISTS: bool = WORDS > 0;

    #[inline(always)]
    fn cleared(_: &Machine) -> Self {
        [0; WORDS]
    }
}

#[cfg(feature = "alloc")]
impl GuardBits for alloc::vec::Vec<u64> {
    const EXISTS: bool = true;

    fn cleared(machine: &Machine) -> Self {
        alloc::vec![0; machine.state_count().div_ceil(64)]
    }
}
