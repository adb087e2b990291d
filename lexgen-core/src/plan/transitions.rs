//! The layout of the transition table.
//!
//! A small table is plain rows. A large one is mostly keywords, whose states differ from the
//! identifier's in one letter, so there each state has a shared row and one exception to it.

use std::collections::HashMap;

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
    /// The row that gives its transitions.
    pub row_of: Vec<usize>,
    /// The one class on which it departs from that row.
    pub odd_class: Vec<usize>,
    /// Where that class leads.
    pub odd_target: Vec<usize>,
}

impl Transitions {
    pub(super) fn new(table: &Table) -> Self {
        if table.next.len() <= MAX_PLAIN_ENTRIES {
            return Self {
                rows: table.next.iter().map(|state| state.index()).collect(),
                packing: None,
            };
        }
        let mut edges_in = vec![0_usize; table.state_count()];
        for target in &table.next {
            edges_in[target.index()] += 1;
        }
        let (mut rows, mut packing) = (Vec::new(), Packing::default());
        let mut row_ids: HashMap<Vec<StateId>, usize> = HashMap::new();
        let mut last_shared: (Vec<StateId>, usize) = (Vec::new(), 0);
        for row in table.next.chunks(table.class_count) {
            // The rarest target is the exception, and the commonest live one takes its place.
            let (mut odd, mut filler) = (0, StateId::DEAD);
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
            if shared != last_shared.0 {
                let id = *row_ids.entry(shared.clone()).or_insert_with(|| {
                    rows.extend(shared.iter().map(|state| state.index()));
                    rows.len() / table.class_count - 1
                });
                last_shared = (shared, id);
            }
            packing.row_of.push(last_shared.1);
            packing.odd_class.push(odd);
            packing.odd_target.push(row[odd].index());
        }
        Self { rows, packing: Some(packing) }
    }
}
