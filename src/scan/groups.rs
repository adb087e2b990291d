//! The second pass over a match, which finds where its groups lie.
//!
//! The answer is in registers: where group `n` starts in `2 * n`, and where it ends in the next.
//! They count from the start of the match.

use core::ops::Range;

use super::closer::Closer;
use super::machine::{Class, Ints, Rule, Wide};
use crate::steps::count_steps;

/// What a register holds for a group that has no part in the match.
pub const ABSENT: usize = usize::MAX;

/// What follows the match of one rule.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct SecondPass {
    pub rule: Rule,
    pub register_count: usize,
    pub groups: Groups,
    pub closer: Option<Closer>,
}

/// How to find the groups of a match.
#[derive(Clone, Copy)]
pub enum Groups {
    /// Each register is always so far from one end.
    Fixed(&'static [Offset]),
    /// They take a walk.
    Walked(&'static GroupTable),
}

/// A distance in bytes from one end of a match.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Offset {
    FromStart(usize),
    FromEnd(usize),
    /// The group has no part in the match.
    Absent,
}

/// A decision tree that finds the groups of most matches from their last byte and their first few.
///
/// An entry is 0 if the match must be walked. Then come the leaves, and then the nodes.
pub struct Ends {
    /// The first entry, by the class of the last byte.
    pub roots: Ints,
    /// A row for each node: an entry for each class of the next byte, then one for the end of the match.
    pub nodes: Ints,
    /// The start and the end of every group, for each leaf in turn.
    pub leaves: &'static [Offset],
}

/// A DFA whose steps write to registers. It has a set of those for each way of matching that is still open.
#[allow(missing_docs)]
pub struct GroupTable {
    pub classes: Ints,
    pub wide: Wide,
    pub class_count: usize,
    /// The first state, by the class of the unit before. In each such row the edge of the input comes last.
    pub starts: Ints,
    /// A row for each state, a column for each class.
    pub next: Ints,
    /// Likewise, the place in `writes` of what to do before the step. 0 is nothing.
    pub on_step: Ints,
    /// For each state, what to do if the match ends there, by the class of the unit after.
    pub on_end: Ints,
    /// A count, and as many pairs: a register, and 0 for the current offset or 1 + the register to copy.
    pub writes: Ints,
    /// What spares most matches the walk.
    pub ends: Option<Ends>,
}

/// Where a group lies, if it has a part in the match.
#[inline(always)]
pub(crate) fn group_in(registers: &[usize], group: usize) -> Option<Range<usize>> {
    let (start, end) = (registers[2 * group], registers[2 * group + 1]);
    (start != ABSENT).then_some(start..end)
}

impl Groups {
    /// Fills in registers that start out [`ABSENT`], for a match of the first `len` bytes of `text`.
    /// Anchors see `before` behind it. For `stray`, see [`Machine::stray`](super::Machine::stray).
    #[inline(always)]
    pub fn locate(
        &self,
        before: &[u8],
        text: &[u8],
        len: usize,
        stray: Option<char>,
        registers: &mut [usize],
    ) {
        match self {
            Self::Walked(table) => table.walk(before, text, len, stray, registers),
            Self::Fixed(offsets) => resolve(offsets, len, registers),
        }
    }

    /// Fills in the start and the end of each group, if that takes no walk. Returns whether it did.
    #[inline(always)]
    pub fn locate_by_ends(&self, matched: &[u8], borders: &mut [usize]) -> bool {
        let offsets = match self {
            Self::Fixed(offsets) => Some(*offsets),
            Self::Walked(table) => table.decide(matched, borders.len()),
        };
        let Some(offsets) = offsets else { return false };
        resolve(offsets, matched.len(), borders);
        true
    }
}

/// Turns offsets from either end of a match of `len` bytes into offsets from its start.
#[inline(always)]
fn resolve(offsets: &[Offset], len: usize, registers: &mut [usize]) {
    for (register, offset) in registers.iter_mut().zip(offsets) {
        *register = match *offset {
            Offset::FromStart(bytes) => bytes,
            Offset::FromEnd(bytes) => len - bytes,
            Offset::Absent => ABSENT,
        };
    }
}

impl GroupTable {
    /// The leaf of the decision tree for a match, if it has one.
    #[inline(always)]
    fn decide(&self, matched: &[u8], leaf_len: usize) -> Option<&'static [Offset]> {
        let ends = self.ends.as_ref()?;
        let class_of = |byte: u8| {
            let is_unit = byte < 0x80 || matches!(self.wide, Wide::Absent);
            is_unit.then(|| self.classes.get(byte as usize))
        };
        let first_node = 1 + ends.leaves.len() / leaf_len;
        let mut entry = ends.roots.get(class_of(*matched.last()?)?);
        let mut at = 0;
        while entry >= first_node {
            count_steps(1);
            let column = if at < matched.len() { class_of(matched[at])? } else { self.class_count };
            entry = ends.nodes.get((entry - first_node) * (self.class_count + 1) + column);
            at += 1;
        }
        Some(&ends.leaves[entry.checked_sub(1)? * leaf_len..][..leaf_len])
    }

    #[inline(always)]
    fn walk(
        &self,
        before: &[u8],
        text: &[u8],
        len: usize,
        stray: Option<char>,
        registers: &mut [usize],
    ) {
        let column = |class: Option<Class>| class.map_or(self.class_count, |Class(class)| class);
        let mut at = 0;
        let mut state = self.starts.get(column(self.wide.last_class(&self.classes, stray, before)));
        while let Some((Class(class), after)) =
            self.wide.class_at(&self.classes, stray, &text[..len], at)
        {
            count_steps(1);
            let cell = state * self.class_count + class;
            self.write(self.on_step.get(cell), at, registers);
            state = self.next.get(cell);
            at = after;
        }
        let ahead = self.wide.class_at(&self.classes, stray, text, at).map(|(class, _)| class);
        self.write(self.on_end.get(state * (self.class_count + 1) + column(ahead)), at, registers);
    }

    #[inline(always)]
    fn write(&self, place: usize, offset: usize, registers: &mut [usize]) {
        if place == 0 {
            return;
        }
        for pair in (0..self.writes.get(place)).map(|index| place + 1 + 2 * index) {
            let source = self.writes.get(pair + 1).checked_sub(1);
            registers[self.writes.get(pair)] = source.map_or(offset, |source| registers[source]);
        }
    }
}
