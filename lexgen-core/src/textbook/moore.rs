//! Moore's algorithm: a DFA in, the minimal DFA with the same verdicts out, in O(n²).
//!
//! The states start in one block for each verdict. Each round splits every block by the blocks that its
//! states step into. After round k, two states share a block only if no input of up to k units tells them
//! apart. The algorithm stops at the first round that splits nothing.
//!
//! For this DFA of `ab|cb`, in which 4 accepts and 0 is the dead state:
//!
//! ```text
//! 1 -a→ 2 -b→ 4     round 0   {0, 1, 2, 3} {4}
//! 1 -c→ 3 -b→ 4     round 1   {0, 1} {2, 3} {4}
//!                   round 2   {0} {1} {2, 3} {4}
//! ```

use std::collections::HashMap;
use std::hash::Hash;

use crate::automata::{Budget, Limit, StateId, Table, hopcroft};

/// The fixed cost of making and hashing a state's signature, in steps of the budget. Each class adds one
/// step.
const STEPS_PER_STATE: usize = 12;

/// The minimal table, with its states numbered breadth first.
pub fn minimize(table: &Table, budget: &mut Budget) -> Result<Table, Limit> {
    Ok(hopcroft::quotient(table, &partition(table, budget, &mut |_| {})?))
}

/// Returns the block number of each state. Before each round, `observe` is called with the numbers so far.
pub fn partition(
    table: &Table,
    budget: &mut Budget,
    observe: &mut dyn FnMut(&[usize]),
) -> Result<Vec<usize>, Limit> {
    let mut block_of = blocks(table.verdicts.iter());
    loop {
        observe(&block_of);
        let work = table.state_count() * (table.class_count + STEPS_PER_STATE);
        budget.spend(work)?;
        let signature = |state: usize| {
            let targets = table.row(StateId::new(state)).iter().map(|to| block_of[to.index()]);
            (block_of[state], targets.collect::<Vec<_>>())
        };
        let refined = blocks((0..table.state_count()).map(signature));
        // Blocks are numbered in order of appearance, so equal partitions are equal vectors.
        if refined == block_of {
            return Ok(block_of);
        }
        block_of = refined;
    }
}

/// Numbers the distinct keys in the order in which they first occur, and returns the number of each key.
fn blocks<K: Eq + Hash>(keys: impl Iterator<Item = K>) -> Vec<usize> {
    let mut numbers = HashMap::new();
    let number = |key| {
        let next = numbers.len();
        *numbers.entry(key).or_insert(next)
    };
    keys.map(number).collect()
}
