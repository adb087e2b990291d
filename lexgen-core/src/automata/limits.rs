//! The limits that keep a build short, whatever the spec, and the [`Budget`] that enforces them.
//!
//! Work is counted in abstract steps and not in time, so a spec compiles or fails alike on every machine.

use std::fmt;

use super::RuleId;

/// How deep a pattern may nest, with its definitions filled in.
pub const MAX_NESTING: usize = 200;
/// How many states the ε-NFA may have.
pub const MAX_NFA_STATES: usize = 200_000;
/// How many states the DFA may have, unless `max_states` says otherwise.
pub const DEFAULT_MAX_STATES: usize = 30_000;
/// How many characters a context may look ahead.
pub const MAX_CONTEXT_LEN: u32 = 255;
/// How many offsets the second pass over a token may keep. The lexer holds them on the stack.
pub const MAX_REGISTERS: usize = 1024;
/// How many steps the search for shortcuts may take. After that, the remaining modes and words use only the
/// tables.
pub const MAX_SHORTCUT_STEPS: usize = 6_000_000;
/// How many steps may go into decision trees for groups. After that, the remaining rules find their groups by
/// reading the whole match again.
const MAX_TREE_STEPS: usize = 60_000;
/// A DFA with few states can still be slow to build, if each stands for a great many NFA states. So the steps
/// have a limit too, which is this many for each state that is allowed.
const STEPS_PER_STATE: usize = 400;

/// A limit, with its figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// States of the ε-NFA.
    NfaStates(usize),
    /// States of the DFA.
    DfaStates(usize),
    /// Steps of work over all constructions.
    Steps(usize),
    /// Offsets that are kept to find the groups of a token.
    Registers(usize),
}

/// The error of a construction that exceeded a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge {
    /// The limit that was exceeded.
    pub limit: Limit,
    /// The rule that contributed most, at which the error is reported.
    pub rule: RuleId,
}

impl Limit {
    /// Lays the blame on a rule.
    pub fn by(self, rule: RuleId) -> TooLarge {
        TooLarge { limit: self, rule }
    }
}

/// The rule with the highest count, or the last such rule in a tie. `None` if every count is zero.
pub(super) fn rule_with_most(counts: &[usize]) -> Option<RuleId> {
    let mut rule = None;
    let mut highest = 1;
    for (index, &count) in counts.iter().enumerate() {
        if count >= highest {
            highest = count;
            rule = Some(RuleId::new(index));
        }
    }
    rule
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NfaStates(max) => write!(f, "the NFA needs more than {max} states"),
            Self::DfaStates(max) => write!(f, "the DFA needs more than {max} states"),
            Self::Steps(max) => write!(f, "building the lexer takes more than {max} steps"),
            Self::Registers(max) => write!(f, "finding its groups needs more than {max} registers"),
        }
    }
}

/// The limits for one grammar, and the work that all its constructions have done so far.
#[derive(Clone, Debug)]
pub struct Budget {
    max_states: usize,
    max_steps: usize,
    steps: usize,
    tree_steps: usize,
}

impl Budget {
    /// A budget for a DFA of up to `max_states` states.
    pub fn new(max_states: usize) -> Self {
        let max_steps = max_states.max(DEFAULT_MAX_STATES).saturating_mul(STEPS_PER_STATE);
        Self { max_states, max_steps, steps: 0, tree_steps: 0 }
    }

    /// Counts work, and fails once the total exceeds the limit.
    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > self.max_steps { Err(Limit::Steps(self.max_steps)) } else { Ok(()) }
    }

    /// Returns whether a decision tree for groups may take this many steps, and if so counts them.
    pub fn allow_tree(&mut self, steps: usize) -> bool {
        let is_allowed = self.tree_steps + steps <= MAX_TREE_STEPS;
        if is_allowed {
            self.tree_steps += steps;
        }
        is_allowed
    }

    /// Checks that a DFA may have this many states.
    pub fn allow_states(&self, count: usize) -> Result<(), Limit> {
        if count > self.max_states { Err(Limit::DfaStates(self.max_states)) } else { Ok(()) }
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(DEFAULT_MAX_STATES)
    }
}
