//! The table-filling algorithm: a DFA in, the minimal DFA with the same verdicts out.
//!
//! The table has a cell for each pair of states, and a mark says that some input tells the two states apart.
//! Pairs with different verdicts are marked first. Then a pair is marked when some class takes its states to
//! a marked pair, until a whole pass marks nothing new. The pairs left unmarked are equivalent.

use crate::automata::{Budget, ClassId, Limit, StateId, Table, hopcroft};

/// The minimal table, with its states numbered breadth first.
pub fn minimize(table: &Table, budget: &mut Budget) -> Result<Table, Limit> {
    Ok(hopcroft::quotient(table, &partition(table, budget, &mut |_, _| {})?))
}

/// Returns the block of each state, as the index of the first state that is equivalent to it.
///
/// Whenever a class leads to the marking of a pair, `observe` is called with the pair, its later state first,
/// and that class. It is not called for pairs whose verdicts differ.
pub fn partition(
    table: &Table,
    budget: &mut Budget,
    observe: &mut dyn FnMut([StateId; 2], ClassId),
) -> Result<Vec<usize>, Limit> {
    let count = table.state_count();
    budget.spend(count.saturating_mul(count) / 2)?;
    // The relation is symmetric, so `marked[p][q]` is stored only for `q < p`.
    let row = |p: usize| (0..p).map(|q| table.verdicts[p] != table.verdicts[q]).collect();
    let mut marked: Vec<Vec<bool>> = (0..count).map(row).collect();

    let mut is_changing = true;
    while is_changing {
        is_changing = false;
        // Marks spread backwards along edges, and edges mostly lead to later states. Visiting the later
        // states first therefore takes fewer passes.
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
                    marked[p][q] = true;
                    is_changing = true;
                    observe([p, q].map(StateId::new), ClassId::new(class));
                }
            }
            budget.spend(work)?;
        }
    }
    let first_equivalent = |p: usize| marked[p].iter().position(|&differs| !differs).unwrap_or(p);
    Ok((0..count).map(first_equivalent).collect())
}
