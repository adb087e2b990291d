//! The table-filling algorithm: a DFA in, the minimal DFA with the same verdicts out.
//!
//! The table has a cell for each pair of states. Pairs with different verdicts are marked first.
//! Then a pair is marked when some class takes it to a marked pair, until a pass marks no more.
//! The pairs left unmarked are equivalent.

use crate::automata::{Budget, Limit, StateId, Table, hopcroft};

/// The minimal table, with its states numbered breadth first.
pub fn minimize(table: &Table, budget: &mut Budget) -> Result<Table, Limit> {
    let count = table.state_count();
    budget.spend(count.saturating_mul(count) / 2)?;
    // A triangle: the row of a state has a cell for each earlier one.
    let row = |p: usize| (0..p).map(|q| table.verdicts[p] != table.verdicts[q]).collect();
    let mut marked: Vec<Vec<bool>> = (0..count).map(row).collect();

    let mut is_changing = true;
    while std::mem::take(&mut is_changing) {
        // Marks spread backwards along edges, and edges mostly lead to later states.
        for p in (0..count).rev() {
            let mut work = p;
            for q in (0..p).rev() {
                if marked[p][q] {
                    continue;
                }
                let mut targets = table.row(StateId::new(p)).iter().zip(table.row(StateId::new(q)));
                let differs = targets.any(|(a, b)| {
                    work += 1;
                    a != b && marked[a.max(b).index()][a.min(b).index()]
                });
                marked[p][q] = differs;
                is_changing |= differs;
            }
            budget.spend(work)?;
        }
    }
    let first_equivalent = |p: usize| marked[p].iter().position(|&differs| !differs).unwrap_or(p);
    Ok(hopcroft::quotient(table, &(0..count).map(first_equivalent).collect::<Vec<_>>()))
}
