//! Moore's algorithm: a DFA in, the minimal DFA with the same verdicts out, in O(n²).
//!
//! After round k, two states share a block if no input of up to k units tells them apart. A round
//! splits each block by the blocks that its states step into. One that splits nothing is the last.

use std::collections::HashMap;
use std::hash::Hash;

use crate::automata::{Budget, Limit, StateId, Table, hopcroft};

/// Making and hashing a state's signature costs this many steps more than its length.
const STEPS_PER_STATE: usize = 12;

/// The minimal table, with its states numbered breadth first.
pub fn minimize(table: &Table, budget: &mut Budget) -> Result<Table, Limit> {
    Ok(hopcroft::quotient(table, &partition(table, budget, &mut |_| {})?))
}

/// The block of each state. `observe` sees the same before each round.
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
        if refined == block_of {
            return Ok(block_of);
        }
        block_of = refined;
    }
}

/// Gives equal keys one number, in the order in which they first occur.
fn blocks<K: Eq + Hash>(keys: impl Iterator<Item = K>) -> Vec<usize> {
    let mut numbers = HashMap::new();
    let number = |key| {
        let next = numbers.len();
        *numbers.entry(key).or_insert(next)
    };
    keys.map(number).collect()
}
