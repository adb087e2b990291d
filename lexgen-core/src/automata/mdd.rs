//! The minimal discriminating machine: the minimal DFA whose states name the rule that wins there.
//!
//! A minimal table goes in. Its classes were chosen before any states merged, so some of its columns may be
//! equal: `a|b` has a class for each letter, but both lead to the same state. The [`Mdd`] that comes out has
//! one class for each distinct column.

use super::table::ByNeighbor;
use super::{Alphabet, ClassId, ProbeId, RuleId, StateId, Table, Verdict};

/// A table with the fewest states and the fewest classes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mdd {
    /// The classes that the table reads.
    pub alphabet: Alphabet,
    /// The states and their transitions.
    pub table: Table,
}

impl Mdd {
    /// Merges the classes that a minimal table treats alike.
    pub fn new(minimal: &Table, alphabet: &Alphabet) -> Self {
        let mut kept: Vec<ClassId> = Vec::new();
        let mut group_of = Vec::new();
        let prints = fingerprints(minimal);
        for class in alphabet.classes() {
            let twin = kept.iter().position(|&other| {
                prints[class.index()] == prints[other.index()] && same_column(minimal, class, other)
            });
            group_of.push(twin.unwrap_or(kept.len()));
            if twin.is_none() {
                kept.push(class);
            }
        }
        let mut next = Vec::with_capacity(minimal.state_count() * kept.len());
        for row in minimal.next.chunks(minimal.class_count) {
            for class in &kept {
                next.push(row[class.index()]);
            }
        }
        let mut starts = Vec::new();
        for start in &minimal.starts {
            starts.push(keep(start, &kept));
        }
        let mut probes = Vec::new();
        for probe in &minimal.probes {
            probes.push(keep(probe, &kept));
        }
        let verdicts = minimal.verdicts.clone();
        let table = Table { class_count: kept.len(), next, verdicts, starts, probes };
        let alphabet = alphabet.merged(&group_of);
        debug_assert_eq!(alphabet.class_count(), table.class_count);
        Self { alphabet, table }
    }

    /// For each of `rule_count` rules, whether some input makes it win.
    pub fn winners(&self, rule_count: usize) -> Vec<bool> {
        self.winners_in(self.table.verdicts.clone(), rule_count)
    }

    /// Like [`Self::winners`], but empty matches do not count.
    pub fn winners_of_text(&self, rule_count: usize) -> Vec<bool> {
        // A match that is not empty ends in the target of some transition.
        let mut verdicts = vec![Verdict::Reject; self.table.state_count()];
        for &state in &self.table.next {
            verdicts[state.index()] = self.table.verdict(state);
        }
        self.winners_in(verdicts, rule_count)
    }

    fn winners_in(&self, mut verdicts: Vec<Verdict>, rule_count: usize) -> Vec<bool> {
        let mut wins = vec![false; rule_count];
        let mut asked = vec![false; self.table.probes.len()];
        while let Some(verdict) = verdicts.pop() {
            match verdict {
                Verdict::Accept(rule) => wins[rule.index()] = true,
                Verdict::Ask(probe) if !asked[probe.index()] => {
                    asked[probe.index()] = true;
                    verdicts.extend_from_slice(&self.probe(probe).by_class);
                    verdicts.push(self.probe(probe).at_edge);
                }
                _ => {}
            }
        }
        wins
    }

    /// The verdict of a state once the next unit, or the end of input, is known.
    pub fn verdict_before(&self, state: StateId, next: Option<ClassId>) -> Verdict {
        match self.table.verdict(state) {
            Verdict::Ask(probe) => self.probe(probe).get(next),
            settled => settled,
        }
    }

    /// The rule that wins in a state when the input ends there.
    pub fn winner_at_end(&self, state: StateId) -> Option<RuleId> {
        self.table.settle(self.table.verdict(state), [])
    }

    fn probe(&self, probe: ProbeId) -> &ByNeighbor<Verdict> {
        &self.table.probes[probe.index()]
    }
}

/// A hash of each column. Only columns with equal hashes are compared in full, since comparing every pair
/// would take cubic time.
fn fingerprints(table: &Table) -> Vec<u64> {
    const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
    let mut prints = vec![0_u64; table.class_count];
    let mut mix = |class: usize, value: usize| {
        prints[class] = (prints[class].rotate_left(23) ^ value as u64).wrapping_mul(MULTIPLIER);
    };
    for row in table.next.chunks(table.class_count) {
        for (class, target) in row.iter().enumerate() {
            mix(class, target.index());
        }
    }
    for probe in &table.probes {
        for (class, verdict) in probe.by_class.iter().enumerate() {
            mix(class, verdict.code());
        }
    }
    prints
}

fn same_column(table: &Table, a: ClassId, b: ClassId) -> bool {
    table.live_states().all(|state| table.step(state, a) == table.step(state, b))
        && table.starts.iter().all(|start| start.get(Some(a)) == start.get(Some(b)))
        && table.probes.iter().all(|probe| probe.get(Some(a)) == probe.get(Some(b)))
}

/// A row with only the columns of the `kept` classes.
fn keep<T: Copy + PartialEq>(values: &ByNeighbor<T>, kept: &[ClassId]) -> ByNeighbor<T> {
    let mut by_class = Vec::with_capacity(kept.len());
    for class in kept {
        by_class.push(values.by_class[class.index()]);
    }
    ByNeighbor { by_class, at_edge: values.at_edge }
}
