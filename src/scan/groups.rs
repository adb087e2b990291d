//! Locates the capture groups in a match that the DFA has already found.
//!
//! The result is a list of *registers*, which hold offsets from the start of the match. Group `n` starts at
//! register `2 * n` and ends at register `2 * n + 1`. The compiler picks the cheapest method that works:
//!
//! - Each border of a group may always lie at the same distance from one end of the match.
//! - Otherwise a tagged DFA, the [`GroupTable`], reads the match again and writes the registers as it goes.
//! - A decision tree, [`Ends`], may spare most matches that second walk.
//!
//! ```text
//! rule        0x(?<digits>[0-9a-f]+);      offsets     FromStart(2), FromEnd(1)
//! match       0x1f;                        registers   2, 4
//! ```

use core::ops::Range;

use super::machine::{Class, Ints, Wide};
use crate::steps::count_steps;

/// What a register holds for a group that has no part in the match.
pub const ABSENT: usize = usize::MAX;

/// How to find the groups of a match.
#[derive(Clone, Copy)]
pub enum Groups {
    /// Each register lies at a fixed distance from one end of the match.
    Fixed(&'static [Offset]),
    /// A tagged DFA must read the match.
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

/// A decision tree that locates the groups of most matches from their last byte and their first few bytes.
///
/// An entry of 0 means that the tree cannot tell, so the match must be walked. Entries from 1 up number the
/// leaves, and the entries after the last leaf number the inner nodes.
pub struct Ends {
    /// The first entry, by the class of the last byte.
    pub roots: Ints,
    /// A row for each node: an entry for each class of the next byte, then one for the end of the match.
    pub nodes: Ints,
    /// The start and the end of every group, for each leaf in turn.
    pub leaves: &'static [Offset],
}

/// A tagged DFA: a DFA whose transitions write to registers.
///
/// It keeps a set of registers for each way of matching that is still possible. At the end of the match it
/// copies the winning set into the first registers.
pub struct GroupTable {
    /// The class of each unit of one byte. These classes are not those of the lexer's own DFA.
    pub classes: Ints,
    /// The classes of the characters beyond ASCII.
    pub wide: Wide,
    /// The number of classes.
    pub class_count: usize,
    /// The start state for each class of the unit before the match, and then one for the start of the input.
    pub starts: Ints,
    /// The transitions, with a row for each state and a column for each class.
    pub next: Ints,
    /// For each transition, the index in `writes` of the list to run before it is taken, or 0 for none.
    pub on_step: Ints,
    /// The list in `writes` to run when the match ends. Each state has a row, with a column for each class of
    /// the unit after the match, and a last column for the end of the input.
    pub on_end: Ints,
    /// Lists of register writes. A list is a count and then that many pairs of a target register and a
    /// source. Source 0 is the current offset, and source `n + 1` is register `n`.
    pub writes: Ints,
    /// The decision tree, if the rule has one.
    pub ends: Option<Ends>,
}

/// Where a group lies, if it has a part in the match.
#[inline(always)]
pub(crate) fn group_in(registers: &[usize], group: usize) -> Option<Range<usize>> {
    let start = registers[2 * group];
    let end = registers[2 * group + 1];
    (start != ABSENT).then_some(start..end)
}

impl Groups {
    /// Locates the groups of a match that is the first `len` bytes of `text`. Every register must start out
    /// as [`ABSENT`].
    ///
    /// `before` is the text before the match, which anchors may look at. For `stray`, see
    /// [`Machine::stray`](super::Machine::stray).
    ///
    /// Returns whether the answer would stay the same if `text` went on. It may not, if the match ends with
    /// `text` and a group depends on an anchor there, as in `(?<last>;$)|;`.
    #[inline(always)]
    pub fn locate(
        &self,
        before: &[u8],
        text: &[u8],
        len: usize,
        stray: Option<char>,
        registers: &mut [usize],
    ) -> bool {
        match self {
            Self::Walked(table) => table.walk(before, text, len, stray, registers),
            Self::Fixed(offsets) => {
                resolve(offsets, len, registers);
                true
            }
        }
    }

    /// Writes the start and the end of each group to `borders`, if that needs no walk. Returns whether it
    /// did.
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
    /// The offsets that the decision tree gives for a match, or `None` if it cannot tell. Each leaf has
    /// `leaf_len` offsets.
    #[inline(always)]
    fn decide(&self, matched: &[u8], leaf_len: usize) -> Option<&'static [Offset]> {
        let ends = self.ends.as_ref()?;
        // The tree reads single bytes, so it gives up at a character beyond ASCII.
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
        let leaf = entry.checked_sub(1)?;
        Some(&ends.leaves[leaf * leaf_len..][..leaf_len])
    }

    /// Runs the tagged DFA over the match. The arguments and the result are those of [`Groups::locate`].
    #[inline(always)]
    fn walk(
        &self,
        before: &[u8],
        text: &[u8],
        len: usize,
        stray: Option<char>,
        registers: &mut [usize],
    ) -> bool {
        let column = |class: Option<Class>| class.map_or(self.class_count, |Class(class)| class);
        let mut at = 0;
        let behind = self.wide.last_class(&self.classes, stray, before);
        let mut state = self.starts.get(column(behind));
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
        let row = state * (self.class_count + 1);
        let place = self.on_end.get(row + column(ahead));
        self.write(place, at, registers);
        ahead.is_some() || (0..self.class_count).all(|class| self.on_end.get(row + class) == place)
    }

    /// Runs the list of writes that starts at index `place` of `writes`. `offset` is the current offset.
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
