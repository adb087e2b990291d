//! How much input a stream needs before it can yield each item.

use lexgen_core::automata::{Mdd, ModeId, StateId, Verdict};
use lexgen_model::{Input, Lexed, Start};

/// Stands for the need to know that the input has ended.
const END: usize = usize::MAX;

/// For each item that a search gave, how many bytes settle it and all before it.
pub fn due(mdd: &Mdd, kind: Input, input: &[u8], lexed: &Lexed) -> Vec<usize> {
    let (mut needed, mut due) = (0, Vec::new());
    for search in &lexed.searches {
        let one_more = |end| kind.unit_at(input, end).map_or(END, |(_, after)| after);
        needed = needed.max(horizon(mdd, kind, input, search.start));
        needed = needed.max(search.extended_to.map_or(0, one_more));
        due.extend(search.yields.then_some(needed));
    }
    due
}

/// Where all ends that the machine reads for a match, with the context that it asks for.
fn horizon(Mdd { alphabet, table }: &Mdd, kind: Input, input: &[u8], start: Start) -> usize {
    let class_at = |at| kind.unit_at(input, at).map(|(unit, end)| (alphabet.class_of(unit), end));
    let behind = kind.step_back(input, start.offset).and_then(class_at).map(|(class, _)| class);
    let mut state = table.start(ModeId::new(start.mode), behind);
    let (mut at, mut furthest) = (start.offset, 0);
    loop {
        let Some((class, end)) = class_at(at) else { return END };
        (state, at) = (table.step(state, class), end);
        let (mut verdict, mut seen) = (table.verdict(state), at);
        while let Verdict::Ask(probe) = verdict {
            let Some((class, end)) = class_at(seen) else { return END };
            (verdict, seen) = (table.probes[probe.index()].get(Some(class)), end);
        }
        furthest = furthest.max(seen);
        if table.row(state).iter().all(|&to| to == StateId::DEAD) {
            return furthest;
        }
    }
}
