//! The table-filling algorithm: a DFA in, the minimal DFA with the same verdicts out.
//!
//! The table has a cell for each pair of states. Pairs with different verdicts are marked first.
//! Then a pair is marked when some class takes it to a marked pair, until a pass marks no more.
//! The pairs left unmarked are equivalent.

use crate::automata::{Budget, ClassId, Limit, StateId, Table, hopcroft};

/// The minimal table, with its states numbered breadth first.
pub fn minimize(table: &Table, budget: &mut Budget) -> Result<Table, Limit> {
    Ok(hopcroft::quotient(table, &partition(table, budget, &mut |_, _| {})?))
}

/// The block of each state. `observe` sees each pair that a class marks, the later state first.
pub fn partition(
    table: &Table,
    budget: &mut Budget,
    observe: &mut dyn FnMut([StateId; 2], ClassId),
) -> Result<Vec<usize>, Limit> {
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
                let class = targets.position(|(a, b)| {
                    work += 1;
                    a != b && marked[a.max(b).index()][a.min(b).index()]
                });
                if let Some(class) = class {
                    (marked[p][q], is_changing) = (true, true);
                    observe([p, q].map(StateId::new), ClassId::new(class));
                }
            }
            budget.spend(work)?;
        }
    }
    let first_equivalent = |p: usize| marked[p].iter().position(|&differs| !differs).unwrap_or(p);
    Ok((0..count).map(first_equivalent).collect())
}
