//! The minimal discriminating machine: the minimal DFA whose states name the rule that wins there.

use super::table::ByNeighbor;
use super::{Alphabet, ClassId, ProbeId, RuleId, StateId, Table, Verdict};

/// A minimal table, over the coarsest alphabet that it can tell apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mdd {
    /// Its classes.
    pub alphabet: Alphabet,
    /// Its states.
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
            kept.extend(twin.is_none().then_some(class));
        }
        let mut next = Vec::with_capacity(minimal.state_count() * kept.len());
        for row in minimal.next.chunks(minimal.class_count) {
            for class in &kept {
                next.push(row[class.index()]);
            }
        }
        let table = Table {
            class_count: kept.len(),
            next,
            verdicts: minimal.verdicts.clone(),
            starts: minimal.starts.iter().map(|start| keep(start, &kept)).collect(),
            probes: minimal.probes.iter().map(|probe| keep(probe, &kept)).collect(),
        };
        Self { alphabet: alphabet.merged(&group_of), table }
    }

    /// For each of `rule_count` rules, whether some input makes it win.
    pub fn winners(&self, rule_count: usize) -> Vec<bool> {
        self.winners_in(self.table.verdicts.clone(), rule_count)
    }

    /// The same, leaving out empty matches.
    pub fn winners_of_text(&self, rule_count: usize) -> Vec<bool> {
        let mut verdicts = vec![Verdict::Reject; self.table.state_count()];
        self.table
            .next
            .iter()
            .for_each(|&state| verdicts[state.index()] = self.table.verdict(state));
        self.winners_in(verdicts, rule_count)
    }

    fn winners_in(&self, mut verdicts: Vec<Verdict>, rule_count: usize) -> Vec<bool> {
        let mut wins = vec![false; rule_count];
        let mut asked = vec![false; self.table.probes.len()];
        while let Some(verdict) = verdicts.pop() {
            match verdict {
                Verdict::Accept(rule) => wins[rule.index()] = true,
                Verdict::Ask(probe) if !std::mem::replace(&mut asked[probe.index()], true) => {
                    verdicts.extend(self.probe(probe).values());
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

/// A number for each column, equal if they are. Comparing every pair in full would take cubic time.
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
    for (class, verdict) in table.probes.iter().flat_map(|probe| probe.by_class.iter().enumerate())
    {
        match verdict {
            Verdict::Reject => mix(class, 0),
            Verdict::Accept(rule) => mix(class, 2 * rule.index() + 1),
            Verdict::Ask(probe) => mix(class, 2 * probe.index() + 2),
        }
    }
    prints
}

fn same_column(table: &Table, a: ClassId, b: ClassId) -> bool {
    table.live_states().all(|state| table.step(state, a) == table.step(state, b))
        && table.starts.iter().all(|start| start.get(Some(a)) == start.get(Some(b)))
        && table.probes.iter().all(|probe| probe.get(Some(a)) == probe.get(Some(b)))
}

fn keep<T: Copy + PartialEq>(values: &ByNeighbor<T>, kept: &[ClassId]) -> ByNeighbor<T> {
    let by_class = kept.iter().map(|&class| values.get(Some(class))).collect();
    ByNeighbor { by_class, at_edge: values.at_edge }
}
