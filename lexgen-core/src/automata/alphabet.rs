//! Splits the universe into the classes that no pattern tells apart.
//!
//! `if` and `[a-z]+` give four: `f`, `i`, the other small letters, and everything else. Every set
//! in the grammar is then a union of classes, so `\p{XID_Continue}` costs a column, not states.

use std::collections::HashSet;
use std::ops::Range;
use std::rc::Rc;

use regex_syntax::utf8::Utf8Sequences;

use super::look::{self, Anchors, Look, Neighbor};
use super::{Budget, CharSet, ClassId, Expr, Grammar, RuleId, TooLarge, Unit, Universe};

/// A partition of the universe. Classes are numbered in the order of their least members.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    universe: Universe,
    /// Where each interval starts. It reaches to the next start.
    starts: Vec<Unit>,
    class_of_interval: Vec<ClassId>,
    members: Vec<CharSet>,
    neighbors: Vec<Neighbor>,
    anchors: Anchors,
}

impl Alphabet {
    /// The coarsest alphabet that serves the grammar.
    pub fn of(grammar: &Grammar, budget: &mut Budget) -> Result<Self, TooLarge> {
        let (sets, looks) = distinct_sets(grammar);
        let everything = grammar.universe.all();
        let mut starts = Vec::new();
        for set in sets.iter().map(|(_, set)| &**set).chain([&everything]) {
            starts.extend(set.ranges().iter().flat_map(|&(low, high)| [low, high + 1]));
        }
        starts.retain(|&start| everything.contains(start));
        starts.sort_unstable();
        starts.dedup();

        // Each set moves its members out of their groups and into new ones.
        let mut group_of = vec![0; starts.len()];
        let mut moved_to = vec![0];
        for (rule, set) in &sets {
            let first_new = moved_to.len();
            for &range in set.ranges() {
                let intervals = intervals_in(&starts, range);
                budget.spend(intervals.len()).map_err(|limit| limit.by(*rule))?;
                for group in &mut group_of[intervals] {
                    if moved_to[*group] < first_new {
                        moved_to[*group] = moved_to.len();
                        moved_to.push(0);
                    }
                    *group = moved_to[*group];
                }
            }
        }
        Ok(Self::from_groups(grammar.universe, Anchors::of(&looks), starts, &group_of))
    }

    /// This alphabet with the classes of each group made one. `group_of` is indexed by class.
    pub(super) fn merged(&self, group_of: &[usize]) -> Self {
        let groups: Vec<_> = self.class_of_interval.iter().map(|c| group_of[c.index()]).collect();
        Self::from_groups(self.universe, self.anchors, self.starts.clone(), &groups)
    }

    fn from_groups(
        universe: Universe,
        anchors: Anchors,
        starts: Vec<Unit>,
        group_of: &[usize],
    ) -> Self {
        let mut class_of_group = vec![None; group_of.iter().max().map_or(0, |max| max + 1)];
        let mut ranges: Vec<Vec<(Unit, Unit)>> = Vec::new();
        let mut class_of_interval = Vec::new();
        for (interval, &group) in group_of.iter().enumerate() {
            let class = *class_of_group[group].get_or_insert_with(|| {
                ranges.push(Vec::new());
                ClassId::new(ranges.len() - 1)
            });
            let high = starts.get(interval + 1).map_or(universe.last(), |next| next - 1);
            ranges[class.index()].push((starts[interval], high));
            class_of_interval.push(class);
        }
        let neighbors = ranges.iter().map(|ranges| Neighbor::of(ranges[0].0)).collect();
        let members = ranges.into_iter().map(CharSet::new).collect();
        Self { universe, starts, class_of_interval, members, neighbors, anchors }
    }

    /// What it partitions.
    pub fn universe(&self) -> Universe {
        self.universe
    }

    /// What the grammar's looks ask about the unit behind them.
    pub fn anchors(&self) -> Anchors {
        self.anchors
    }

    /// How many classes it has.
    pub fn class_count(&self) -> usize {
        self.members.len()
    }

    /// Every class.
    pub fn classes(&self) -> impl Iterator<Item = ClassId> + Clone + use<> {
        (0..self.class_count()).map(ClassId::new)
    }

    /// The class of a unit.
    pub fn class_of(&self, unit: Unit) -> ClassId {
        self.stretch_at(unit).0
    }

    /// The class of a unit, and a later unit before which the class does not change.
    pub fn stretch_at(&self, unit: Unit) -> (ClassId, Unit) {
        let after = self.starts.partition_point(|&start| start <= unit);
        (self.class_of_interval[after - 1], self.starts.get(after).copied().unwrap_or(Unit::MAX))
    }

    /// The classes that have a member in `set`, in order.
    pub fn classes_in(&self, set: &CharSet) -> Vec<ClassId> {
        let mut classes = Vec::new();
        for &range in set.ranges() {
            classes.extend_from_slice(&self.class_of_interval[intervals_in(&self.starts, range)]);
        }
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    /// The members of a class.
    pub fn members(&self, class: ClassId) -> &CharSet {
        &self.members[class.index()]
    }

    /// The members of all these classes.
    pub fn union(&self, classes: &[ClassId]) -> CharSet {
        let mut is_taken = vec![false; self.class_count()];
        classes.iter().for_each(|class| is_taken[class.index()] = true);
        let mut ranges = Vec::new();
        for (interval, class) in self.class_of_interval.iter().enumerate() {
            if is_taken[class.index()] {
                let end = self.starts.get(interval + 1);
                ranges.push((self.starts[interval], end.map_or(self.universe.last(), |it| it - 1)));
            }
        }
        CharSet::new(ranges)
    }

    /// Every class, with those that read best in an example first.
    pub fn readable_first(&self) -> Vec<ClassId> {
        let is_plain = |unit: Unit| u8::try_from(unit).is_ok_and(|byte| byte.is_ascii_graphic());
        let mut classes = Vec::from_iter(self.classes());
        classes.sort_by_cached_key(|&class| !is_plain(self.example(class)));
        classes
    }

    /// A bit for each byte from 0xC0 on that starts a member of the class in UTF-8.
    pub fn lead_bytes(&self, class: ClassId) -> u64 {
        let ranges =
            self.members(class).ranges().iter().filter(|_| self.universe() == Universe::Unicode);
        let chars = ranges.filter_map(|&(low, high)| char::from_u32(low).zip(char::from_u32(high)));
        let sequences = chars.flat_map(|(low, high)| Utf8Sequences::new(low, high));
        let leads = sequences.flat_map(|bytes| bytes.as_slice()[0].start..=bytes.as_slice()[0].end);
        leads.filter(|&lead| lead >= 0xC0).fold(0, |bits, lead| bits | 1 << (lead % 64))
    }

    /// The member of a class that reads best in an example.
    pub fn example(&self, class: ClassId) -> Unit {
        self.members(class).example().expect("no class is empty")
    }

    /// What a class is to the grammar's looks.
    pub fn neighbor(&self, class: ClassId) -> Neighbor {
        self.neighbors[class.index()]
    }
}

fn intervals_in(starts: &[Unit], (low, high): (Unit, Unit)) -> Range<usize> {
    starts.partition_point(|&start| start <= low) - 1
        ..starts.partition_point(|&start| start <= high)
}

/// Each set that the grammar observes, with the first rule that does, and each look that it has.
fn distinct_sets(grammar: &Grammar) -> (Vec<(RuleId, Rc<CharSet>)>, Vec<Look>) {
    let (mut seen_addresses, mut seen_sets) = (HashSet::new(), HashSet::new());
    let mut seen_looks = Vec::new();
    let mut sets = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        let id = RuleId::new(index);
        let mut collect = |expr: &Expr| match expr {
            // Comparing addresses first spares hashing a large set at each use.
            Expr::Set(set)
                if seen_addresses.insert(Rc::as_ptr(set)) && seen_sets.insert(set.clone()) =>
            {
                sets.push((id, set.clone()));
            }
            Expr::Look(look) if !seen_looks.contains(look) => {
                seen_looks.push(*look);
                sets.extend(look::observed_sets(*look).into_iter().map(|set| (id, Rc::new(set))));
            }
            _ => {}
        };
        rule.exprs().for_each(|expr| expr.visit(&mut collect));
    }
    (sets, seen_looks)
}
