//! What a walk runs on. A compiled lexer's tables are constants, and `lexgen run` builds its own.

use super::machine::{Machine, Rule};

/// A handle to a machine.
pub trait Tables: Copy {
    /// What the guard keeps a set of states in.
    type GuardBits: GuardBits;

    /// The machine.
    fn machine(self) -> &'static Machine;

    /// Whether, to `layout`, a line that has only such matches is blank.
    fn leaves_line_blank(self, rule: Rule) -> bool;

    /// Hears what a walk does, for `lexgen explain --trace`.
    #[inline(always)]
    fn observe(self, _: Event) {}
}

/// Something that a walk does. States are numbered as in the tables.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Event {
    Start {
        state: usize,
    },
    /// It reads the unit that ends at `end`. The state may be dead, and the rule 0.
    Step {
        state: usize,
        end: usize,
        rule: Rule,
    },
    /// The guard stops it.
    KnownFailure,
}

/// A bit for each state of a machine.
pub trait GuardBits: AsRef<[u64]> + AsMut<[u64]> + Clone + Send + Sync + Unpin + 'static {
    /// Whether there is a guard at all.
    const EXISTS: bool;

    /// No bit is set.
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
