//! Lays out the transition table for the generated code.
//!
//! A small table has a plain row for each state. A large table consists mostly of the states inside keywords,
//! and each of those differs from the identifier's state in one letter. So a large table is packed: each
//! state has a shared row, and one exception to that row. With `[a-z]+` and `while`, the state after `wh` has
//! the identifier's row, except on `i`.

use crate::automata::interner::Interner;
use crate::automata::{StateId, Table};

/// A table with more entries than this is packed: rustc is slow to read long array literals.
const MAX_PLAIN_ENTRIES: usize = 6000;

/// From states and classes to states.
pub struct Transitions {
    /// Rows with one target for each class. Without `packing`, one row for each state.
    pub rows: Vec<usize>,
    /// How the states share the rows.
    pub packing: Option<Packing>,
}

/// Three tables, each indexed by state.
#[derive(Default)]
pub struct Packing {
    /// The shared row that holds the state's transitions.
    pub row_of: Vec<usize>,
    /// The one class on which the state may differ from that row.
    pub odd_class: Vec<usize>,
    /// Where that class leads.
    pub odd_target: Vec<usize>,
}

impl Transitions {
    pub(super) fn new(table: &Table) -> Self {
        if table.next.len() <= MAX_PLAIN_ENTRIES {
            return Self { rows: indices(&table.next), packing: None };
        }
        let mut edges_in = vec![0_usize; table.state_count()];
        for target in &table.next {
            edges_in[target.index()] += 1;
        }
        let mut rows = Vec::new();
        let mut packing = Packing::default();
        let mut row_ids = Interner::default();
        // Neighbouring states mostly share a row, and comparing is cheaper than hashing.
        let mut last_shared = Vec::new();
        let mut last_id = 0;
        for row in table.next.chunks(table.class_count) {
            // The target with the fewest incoming edges is the exception. In the shared row, the live target
            // with the most incoming edges takes its place.
            let mut odd = 0;
            let mut filler = StateId::DEAD;
            for (class, &target) in row.iter().enumerate() {
                if edges_in[target.index()] < edges_in[row[odd].index()] {
                    odd = class;
                }
                let is_commoner = edges_in[target.index()] > edges_in[filler.index()];
                if target != StateId::DEAD && (filler == StateId::DEAD || is_commoner) {
                    filler = target;
                }
            }
            let mut shared = row.to_vec();
            shared[odd] = if filler == row[odd] { StateId::DEAD } else { filler };
            if shared != last_shared {
                let entries = indices(&shared);
                last_id = row_ids.intern(entries.clone());
                if last_id == rows.len() / table.class_count {
                    rows.extend_from_slice(&entries);
                }
                last_shared = shared;
            }
            packing.row_of.push(last_id);
            packing.odd_class.push(odd);
            packing.odd_target.push(row[odd].index());
        }
        Self { rows, packing: Some(packing) }
    }
}

fn indices(states: &[StateId]) -> Vec<usize> {
    states.iter().map(|state| state.index()).collect()
}
