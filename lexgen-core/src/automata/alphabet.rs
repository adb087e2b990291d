//! Groups the characters (or bytes) into classes that no pattern tells apart. A grammar goes in, and an
//! [`Alphabet`] comes out.
//!
//! The rules `if` and `[a-z]+` give four classes: `f`, `i`, the other small letters, and everything else.
//! Every set in the grammar is a union of classes, so the automata can read classes in place of characters.
//! A large set such as `\p{XID_Continue}` then costs a column of the table, and no extra states.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use regex_syntax::utf8::Utf8Sequences;

use super::interner::Interner;
use super::look::{self, Anchors, Look, Neighbor};
use super::sorting::sort_and_dedup;
use super::{Budget, CharSet, ClassId, Expr, Grammar, RuleId, TooLarge, Unit, Universe};

/// A partition of the universe. Classes are numbered in the order of their least members.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    universe: Universe,
    /// The first unit of each interval, in order. An interval reaches to the start of the next, and all its
    /// units are in one class.
    starts: Vec<Unit>,
    class_of_interval: Vec<ClassId>,
    members: Vec<CharSet>,
    neighbors: Vec<Neighbor>,
    anchors: Anchors,
}

impl Alphabet {
    /// The alphabet with the fewest classes in which every set of the grammar is a union of classes.
    pub fn of(grammar: &Grammar, budget: &mut Budget) -> Result<Self, TooLarge> {
        let (sets, looks) = distinct_sets(grammar);
        let everything = grammar.universe.all();
        let mut starts = Vec::new();
        let mut cut_at_ends_of = |set: &CharSet| {
            for &(low, high) in set.ranges() {
                starts.push(low);
                starts.push(high + 1);
            }
        };
        cut_at_ends_of(&everything);
        for (_, set) in &sets {
            cut_at_ends_of(set);
        }
        sort_and_dedup(&mut starts);
        starts.retain(|&start| everything.contains(start));

        // All intervals begin in one group. Each set then splits every group that it meets, by moving its own
        // intervals to a new group. `moved_to` names that new group, if its entry is at least `first_new`.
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

    /// A coarser alphabet, in which the classes of each group are one class. `group_of` is indexed by class.
    pub(super) fn merged(&self, group_of: &[usize]) -> Self {
        let mut groups = Vec::with_capacity(self.starts.len());
        for class in &self.class_of_interval {
            groups.push(group_of[class.index()]);
        }
        Self::from_groups(self.universe, self.anchors, self.starts.clone(), &groups)
    }

    /// Makes a class of each group of intervals. `group_of` is indexed by interval.
    fn from_groups(
        universe: Universe,
        anchors: Anchors,
        starts: Vec<Unit>,
        group_of: &[usize],
    ) -> Self {
        debug_assert_eq!(starts.len(), group_of.len());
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
        let mut neighbors = Vec::new();
        let mut members = Vec::new();
        for ranges in &ranges {
            neighbors.push(Neighbor::of(ranges[0].0));
            members.push(CharSet::from_ranges(ranges));
        }
        Self { universe, starts, class_of_interval, members, neighbors, anchors }
    }

    /// Whether the classes hold characters or bytes.
    pub fn universe(&self) -> Universe {
        self.universe
    }

    /// What the grammar's looks ask about the unit behind them.
    pub fn anchors(&self) -> Anchors {
        self.anchors
    }

    /// The number of classes.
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
        sort_and_dedup(&mut classes);
        classes
    }

    /// The members of a class.
    pub fn members(&self, class: ClassId) -> &CharSet {
        &self.members[class.index()]
    }

    /// The members of all these classes.
    pub fn union(&self, classes: &[ClassId]) -> CharSet {
        let mut is_taken = vec![false; self.class_count()];
        for class in classes {
            is_taken[class.index()] = true;
        }
        let mut ranges = Vec::new();
        for (interval, class) in self.class_of_interval.iter().enumerate() {
            if is_taken[class.index()] {
                let next_start = self.starts.get(interval + 1);
                let high = next_start.map_or(self.universe.last(), |next| next - 1);
                ranges.push((self.starts[interval], high));
            }
        }
        CharSet::from_ranges(&ranges)
    }

    /// Every class, with those that hold a visible ASCII character first. Examples of input prefer those.
    pub fn readable_first(&self) -> Vec<ClassId> {
        let is_plain = |unit: Unit| u8::try_from(unit).is_ok_and(|byte| byte.is_ascii_graphic());
        let mut classes = Vec::new();
        for wants_plain in [true, false] {
            for class in self.classes() {
                if is_plain(self.example(class)) == wants_plain {
                    classes.push(class);
                }
            }
        }
        classes
    }

    /// The bytes that start a multi-byte member of the class in UTF-8. Bit `n` stands for the byte
    /// `0xC0 + n`.
    pub fn lead_bytes(&self, class: ClassId) -> u64 {
        if self.universe != Universe::Unicode {
            return 0;
        }
        let mut bits = 0;
        for &(low, high) in self.members(class).ranges() {
            let (Some(low), Some(high)) = (char::from_u32(low), char::from_u32(high)) else {
                continue;
            };
            for sequence in Utf8Sequences::new(low, high) {
                let leads = sequence.as_slice()[0];
                for lead in leads.start.max(0xC0)..=leads.end {
                    bits |= 1 << (lead - 0xC0);
                }
            }
        }
        bits
    }

    /// The member of a class that reads best in an example.
    pub fn example(&self, class: ClassId) -> Unit {
        self.members(class).example().expect("no class is empty")
    }

    /// How anchors and word boundaries see the members of a class.
    pub fn neighbor(&self, class: ClassId) -> Neighbor {
        self.neighbors[class.index()]
    }
}

/// The indices of the intervals that overlap an inclusive range.
fn intervals_in(starts: &[Unit], (low, high): (Unit, Unit)) -> Range<usize> {
    let count_up_to = |unit: Unit| starts.partition_point(|&start| start <= unit);
    count_up_to(low) - 1..count_up_to(high)
}

/// The distinct sets that the classes must respect, and the distinct looks of the grammar. Each set comes
/// with the first rule that uses it, which is blamed if the budget runs out.
fn distinct_sets(grammar: &Grammar) -> (Vec<(RuleId, Rc<CharSet>)>, Vec<Look>) {
    // The values are not used. A `HashSet` would be one more type of table to compile.
    let mut seen_addresses: HashMap<usize, usize> = HashMap::new();
    let mut seen_sets = Interner::default();
    let mut seen_looks = Vec::new();
    let mut sets = Vec::new();
    for (index, rule) in grammar.rules.iter().enumerate() {
        let id = RuleId::new(index);
        let mut collect = |expr: &Expr| match expr {
            Expr::Set(set) => {
                // Comparing addresses first spares hashing a large set at each use.
                if seen_addresses.insert(Rc::as_ptr(set).addr(), 0).is_some() {
                    return;
                }
                let mut bounds = Vec::with_capacity(2 * set.ranges().len());
                for &(low, high) in set.ranges() {
                    bounds.push(low as usize);
                    bounds.push(high as usize);
                }
                if seen_sets.insert(bounds) {
                    sets.push((id, set.clone()));
                }
            }
            Expr::Look(look) if !seen_looks.contains(look) => {
                seen_looks.push(*look);
                for set in look::observed_sets(*look) {
                    sets.push((id, Rc::new(set)));
                }
            }
            _ => {}
        };
        for expr in rule.exprs() {
            expr.visit(&mut collect);
        }
    }
    (sets, seen_looks)
}
