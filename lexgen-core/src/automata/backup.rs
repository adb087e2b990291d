//! Works out how far a lexer can read past a match before it has to back up to that match.
//!
//! With the rules `a` and `abcd`, the input `abcx` reads `bc` in vain, so the bound is 2. With `a` and `ab*c`
//! there is no bound. Such a lexer could take quadratic time, so the runtime gives it a guard.

use super::{Table, Verdict};

/// The most units that a lexer reads in vain after a match, not counting the unit that stops it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backup {
    /// At most this many units.
    Bounded(usize),
    /// There is no bound: an accepting state leads to a cycle of states that may reject.
    Unbounded,
}

impl Backup {
    /// Measures the longest path that leaves an accepting state and then visits only states that may reject.
    pub fn of(table: &Table) -> Self {
        let is_failing = failing_states(table);

        // The tail is the set of failing states that can follow a match. `edges_in` counts its inner edges.
        let mut stack = Vec::new();
        for state in table.live_states() {
            if table.verdict(state) == Verdict::Reject {
                continue;
            }
            for &to in table.row(state) {
                if is_failing[to.index()] {
                    stack.push(to);
                }
            }
        }
        let mut in_tail = vec![false; table.state_count()];
        let mut edges_in = vec![0_usize; table.state_count()];
        let mut tail = Vec::new();
        while let Some(state) = stack.pop() {
            if in_tail[state.index()] {
                continue;
            }
            in_tail[state.index()] = true;
            tail.push(state);
            for &to in table.row(state) {
                if is_failing[to.index()] {
                    edges_in[to.index()] += 1;
                    stack.push(to);
                }
            }
        }

        // A topological sort, one layer at a time. A state that is never removed lies on or after a cycle.
        let mut left = tail.len();
        let mut layer = Vec::new();
        for &state in &tail {
            if edges_in[state.index()] == 0 {
                layer.push(state);
            }
        }
        let mut depth = 0;
        while !layer.is_empty() {
            depth += 1;
            left -= layer.len();
            for &state in &std::mem::take(&mut layer) {
                for &to in table.row(state) {
                    if is_failing[to.index()] {
                        edges_in[to.index()] -= 1;
                        if edges_in[to.index()] == 0 {
                            layer.push(to);
                        }
                    }
                }
            }
        }
        if left == 0 { Self::Bounded(depth) } else { Self::Unbounded }
    }
}

/// For each state, whether it is live and may reject: either always, or before some following text.
fn failing_states(table: &Table) -> Vec<bool> {
    let may_reject = |verdict, of_probes: &[bool]| match verdict {
        Verdict::Reject => true,
        Verdict::Accept(_) => false,
        Verdict::Ask(probe) => of_probes[probe.index()],
    };
    let mut of_probes = Vec::new();
    for probe in &table.probes {
        of_probes.push(probe.values().any(|answer| may_reject(answer, &of_probes)));
    }
    let mut is_failing = vec![false; table.state_count()];
    for state in table.live_states() {
        is_failing[state.index()] = may_reject(table.verdict(state), &of_probes);
    }
    is_failing
}
