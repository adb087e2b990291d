//! From an MDD to the layout of its tables, and the shortcuts that are valid for it.

pub mod branches;
mod byte_set;
mod byte_view;
pub mod classes;
mod first_bytes;
pub mod keywords;
mod numbering;
pub mod run;
pub mod shortcuts;
pub mod transitions;
pub mod unfinished;
pub mod words;

use std::collections::HashMap;

pub use byte_set::ByteSet;
pub use numbering::{Numbering, Role};
pub use shortcuts::Shortcuts;

use crate::automata::backup::Backup;
use crate::automata::{Mdd, ModeId, Table};
use byte_view::ByteView;
use classes::ClassMap;
use transitions::Transitions;

/// All that is decided before code is written.
pub struct Plan {
    /// The number that each rule has in the tables.
    pub numbering: Numbering,
    /// From bytes and characters to classes.
    pub classes: ClassMap,
    /// From states and classes to states.
    pub transitions: Transitions,
    /// For each state, its verdict as a number.
    pub verdicts: Vec<usize>,
    /// For each mode its start, or if `looks_behind` a row: one for each class, then the edge.
    pub starts: Vec<usize>,
    /// Whether where a token starts depends on the unit before it.
    pub looks_behind: bool,
    /// For each probe a row of verdicts: one for each class, then the edge.
    pub probes: Vec<usize>,
    /// How far the lexer can back up. If without bound, it carries a guard.
    pub backup: Backup,
    /// Each set of shortcuts, in the order of the first mode that has it.
    pub shortcuts: Vec<Shortcuts>,
    /// For each mode, the place of its shortcuts. Modes that start alike share them.
    pub shortcuts_of_mode: Vec<usize>,
}

impl Plan {
    /// Plans a lexer. `roles` is indexed by rule.
    pub fn new(mdd: &Mdd, roles: &[Role]) -> Self {
        let Table { verdicts, starts, probes, .. } = &mdd.table;
        let numbering = Numbering::new(roles);
        let looks_behind = starts.iter().any(|start| start.constant().is_none());
        let columns = if looks_behind { usize::MAX } else { 1 };
        let view = ByteView::new(mdd);
        let (mut shortcuts, mut places) = (Vec::new(), HashMap::new());
        let place_of = |(mode, start)| {
            let start =
                Some(start).filter(|start| places.contains_key(&Some(*start)) || view.spend(0));
            *places.entry(start).or_insert_with(|| {
                let new = |_| Shortcuts::new(&view, ModeId::new(mode), roles);
                shortcuts.push(start.map_or_else(|| Shortcuts::none(&view), new));
                shortcuts.len() - 1
            })
        };
        let shortcuts_of_mode = starts.iter().enumerate().map(place_of).collect();
        Self {
            classes: ClassMap::new(&mdd.alphabet),
            transitions: Transitions::new(&mdd.table),
            verdicts: verdicts.iter().map(|&verdict| numbering.encode(verdict)).collect(),
            starts: starts
                .iter()
                .flat_map(|row| row.values().take(columns))
                .map(|s| s.index())
                .collect(),
            looks_behind,
            probes: probes
                .iter()
                .flat_map(|row| row.values())
                .map(|v| numbering.encode(v))
                .collect(),
            backup: Backup::of(&mdd.table),
            shortcuts,
            shortcuts_of_mode,
            numbering,
        }
    }

    /// The size of the MDD's tables in the program, without those of the shortcuts.
    pub fn table_bytes(&self) -> usize {
        self.tables().iter().map(|table| table.len() * Width::of(table).bytes()).sum()
    }

    /// A hash of all that the runtime's `Machine` holds.
    pub fn fingerprint(&self) -> u128 {
        const MULTIPLIER: u128 = 0x2360_ED05_1FC6_5DA4_4385_DF64_9FCC_F645;
        let wide_class =
            if let classes::Wide::Uniform(class) = self.classes.wide { class + 1 } else { 0 };
        let Numbering { last_plain, last_skip, last_trivia, ref rules, .. } = self.numbering;
        let figures = vec![wide_class, last_plain, last_skip, last_trivia, rules.len()];
        let mut hash = 0_u128;
        for table in self.tables().into_iter().chain([&figures]) {
            for &entry in [table.len()].iter().chain(table) {
                hash = (hash ^ hash >> 64 ^ entry as u128).wrapping_mul(MULTIPLIER);
            }
        }
        hash
    }

    fn tables(&self) -> Vec<&Vec<usize>> {
        let mut tables = vec![&self.classes.bytes, &self.verdicts, &self.starts, &self.probes];
        if let classes::Wide::Trie(trie) = &self.classes.wide {
            tables.extend([&trie.top, &trie.middle, &trie.leaves]);
        }
        tables.push(&self.transitions.rows);
        if let Some(packing) = &self.transitions.packing {
            tables.extend([&packing.row_of, &packing.odd_class, &packing.odd_target]);
        }
        tables
    }
}

/// The narrowest integer type that holds every entry of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Width {
    U8,
    U16,
    U32,
}

impl Width {
    pub(crate) fn of(table: &[usize]) -> Self {
        match table.iter().max().unwrap_or(&0) {
            0..=0xFF => Self::U8,
            0x100..=0xFFFF => Self::U16,
            _ => Self::U32,
        }
    }

    pub(crate) fn bytes(self) -> usize {
        1 << self as usize
    }
}
