//! Decides how an MDD is to be run, before any code is written.
//!
//! A [`Plan`] has two halves. The first is the MDD as flat tables of numbers, which the runtime's walk reads
//! and which define what the lexer does. The second is the shortcuts: code that finds the most common
//! matches sooner than that walk. Each shortcut is derived from the MDD alone, so it suits any grammar, and
//! it hands over to the walk wherever it cannot be sure of the same result.

pub mod branches;
mod by_start;
mod byte_set;
mod byte_view;
mod chosen;
pub mod classes;
mod first_bytes;
pub mod keywords;
mod numbering;
pub mod one_byte;
pub mod run;
mod shortcuts;
mod starts;
pub mod transitions;
pub mod unfinished;
pub mod words;

pub use by_start::{ByStart, Member};
pub use byte_set::ByteSet;
pub use numbering::{Numbering, Role};
pub use shortcuts::Shortcuts;

use crate::automata::backup::Backup;
use crate::automata::{Mdd, Table, Verdict};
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
    /// The start state of each mode. With `looks_behind`, each mode has a row instead: a state for each
    /// class of the unit before the token, and then one for the start of the input.
    pub starts: Vec<usize>,
    /// Whether the start state depends on the unit before the token, as it does with `^` or `\b`.
    pub looks_behind: bool,
    /// Whether any rule can match the empty string.
    pub matches_empty: bool,
    /// For each probe a row of verdicts: one for each class of the next unit, and then one for the end
    /// of the input.
    pub probes: Vec<usize>,
    /// How far the lexer can back up. If there is no bound, it needs the linear-time guard.
    pub backup: Backup,
    /// The shortcuts of each set of starts. Every start is in one set.
    pub shortcuts: Vec<Shortcuts>,
}

impl Plan {
    /// Plans a lexer. `roles` is indexed by rule.
    pub fn new(mdd: &Mdd, roles: &[Role]) -> Self {
        let Table { verdicts, starts, probes, .. } = &mdd.table;
        let numbering = Numbering::new(roles);
        let looks_behind = starts.iter().any(|start| start.constant().is_none());
        let columns = if looks_behind { usize::MAX } else { 1 };
        let view = ByteView::new(mdd);
        let sets = starts::alike(&view, roles);
        let set_count = sets.len();
        let mut shortcuts = Vec::new();
        for set in sets {
            shortcuts.push(Shortcuts::new(&view, &set.into(), set_count, roles));
        }
        let mut verdict_numbers = Vec::with_capacity(verdicts.len());
        for &verdict in verdicts {
            verdict_numbers.push(numbering.encode(verdict));
        }
        let mut start_states = Vec::new();
        let mut matches_empty = false;
        for row in starts {
            for state in row.values().take(columns) {
                start_states.push(state.index());
                matches_empty |= mdd.table.verdict(state) != Verdict::Reject;
            }
        }
        let mut probe_verdicts = Vec::new();
        for row in probes {
            for verdict in row.values() {
                probe_verdicts.push(numbering.encode(verdict));
            }
        }
        Self {
            classes: ClassMap::new(&mdd.alphabet),
            transitions: Transitions::new(&mdd.table),
            verdicts: verdict_numbers,
            starts: start_states,
            looks_behind,
            matches_empty,
            probes: probe_verdicts,
            backup: Backup::of(&mdd.table),
            shortcuts,
            numbering,
        }
    }

    /// The size of the MDD's tables in the program, without those of the shortcuts.
    pub fn table_bytes(&self) -> usize {
        self.tables().iter().map(|table| table.len() * Width::of(table).bytes()).sum()
    }

    /// A hash of all that the runtime's `Machine` holds. A `TokenBuffer` keeps tables that it has derived
    /// from a machine, and tells by this hash whether they fit the next lexer that fills it.
    pub fn fingerprint(&self) -> u128 {
        const MULTIPLIER: u128 = 0x2360_ED05_1FC6_5DA4_4385_DF64_9FCC_F645;
        let wide_class =
            if let classes::Wide::Uniform(class) = self.classes.wide { class + 1 } else { 0 };
        let Numbering { last_plain, last_fieldless, last_skip, last_trivia, ref rules, .. } =
            self.numbering;
        let figures =
            vec![wide_class, last_plain, last_fieldless, last_skip, last_trivia, rules.len()];
        let mut hash = 0_u128;
        let mut add = |entry| hash = (hash ^ hash >> 64 ^ entry as u128).wrapping_mul(MULTIPLIER);
        let mut tables = self.tables();
        tables.push(&figures);
        for table in tables {
            add(table.len());
            for &entry in table {
                add(entry);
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
