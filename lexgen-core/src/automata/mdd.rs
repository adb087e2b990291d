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
        for class in alphabet.classes() {
            let twin = kept.iter().position(|&other| same_column(minimal, class, other));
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
        let mut wins = vec![false; rule_count];
        let mut asked = vec![false; self.table.probes.len()];
        let mut verdicts = self.table.verdicts.clone();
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

fn same_column(table: &Table, a: ClassId, b: ClassId) -> bool {
    table.live_states().all(|state| table.step(state, a) == table.step(state, b))
        && table.starts.iter().all(|start| start.get(Some(a)) == start.get(Some(b)))
        && table.probes.iter().all(|probe| probe.get(Some(a)) == probe.get(Some(b)))
}

fn keep<T: Copy + PartialEq>(values: &ByNeighbor<T>, kept: &[ClassId]) -> ByNeighbor<T> {
    let by_class = kept.iter().map(|&class| values.get(Some(class))).collect();
    ByNeighbor { by_class, at_edge: values.at_edge }
}
