//! How far a lexer can read past a match before it has to go back to it.

use super::{StateId, Table, Verdict};

/// The most that a lexer reads in vain after a match, besides the unit that stops it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backup {
    /// At most this many units.
    Bounded(usize),
    /// Any number: a cycle of states that may not accept follows one that may.
    Unbounded,
}

impl Backup {
    /// The longest path from a state that may accept through states that may not.
    pub fn of(table: &Table) -> Self {
        let may_reject = |verdict, of_probes: &[bool]| match verdict {
            Verdict::Reject => true,
            Verdict::Accept(_) => false,
            Verdict::Ask(probe) => of_probes[probe.index()],
        };
        let mut of_probes = Vec::new();
        for probe in &table.probes {
            of_probes.push(probe.values().any(|answer| may_reject(answer, &of_probes)));
        }
        let may_fail =
            |state: StateId| state != StateId::DEAD && may_reject(table.verdict(state), &of_probes);
        let failing: Vec<bool> = (0..table.state_count()).map(StateId::new).map(may_fail).collect();
        let onward = |state: StateId| table.row(state).iter().filter(|to| failing[to.index()]);

        // Find the tail: the failing states that can follow a match, with their edges from each other.
        let mut in_tail = vec![false; table.state_count()];
        let mut edges_in = vec![0_usize; table.state_count()];
        let matches = table.live_states().filter(|&state| table.verdict(state) != Verdict::Reject);
        let mut stack: Vec<StateId> = matches.flat_map(onward).copied().collect();
        let mut tail = Vec::new();
        while let Some(state) = stack.pop() {
            if !std::mem::replace(&mut in_tail[state.index()], true) {
                tail.push(state);
                for &to in onward(state) {
                    edges_in[to.index()] += 1;
                    stack.push(to);
                }
            }
        }

        // Peel it layer by layer. What cannot be peeled lies on or behind a cycle.
        let mut left = tail.len();
        let mut layer: Vec<StateId> =
            tail.into_iter().filter(|s| edges_in[s.index()] == 0).collect();
        let mut depth = 0;
        while !layer.is_empty() {
            depth += 1;
            left -= layer.len();
            let is_freed = |to: &StateId| {
                edges_in[to.index()] -= 1;
                edges_in[to.index()] == 0
            };
            layer = layer.into_iter().flat_map(onward).copied().filter(is_freed).collect();
        }
        if left == 0 { Self::Bounded(depth) } else { Self::Unbounded }
    }
}
