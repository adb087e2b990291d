//! How much input a stream needs before it can yield each item.

use lexgen_core::automata::{Mdd, ModeId, StateId, Verdict};
use lexgen_model::{Input, Lexed, Matcher, Start};

/// Stands for the need to know that the input has ended.
const END: usize = usize::MAX;

/// For each item that a search gave, how many bytes settle it and all before it.
pub fn due(mdd: &Mdd, matcher: &mut Matcher, input: &[u8], lexed: &Lexed) -> Vec<usize> {
    let (kind, mut needed, mut due) = (matcher.spec.input, 0, Vec::new());
    for search in &lexed.searches {
        let one_more = |end| kind.unit_at(input, end).map_or(END, |(_, after)| after);
        let Start { mode, offset } = search.start;
        let winner_end = matcher.longest(mode, input, offset).map_or(0, |winner| winner.end);
        needed = needed.max(horizon(mdd, kind, input, search.start, winner_end));
        needed = needed.max(search.extended_to.map_or(0, one_more));
        due.extend(search.yields.then_some(needed));
    }
    due
}

/// How far it takes to see that no rule goes on, and to judge the contexts of the matches from
/// `winner_end` on. The model has found that end, and no shorter match matters.
fn horizon(
    Mdd { alphabet, table }: &Mdd,
    kind: Input,
    input: &[u8],
    start: Start,
    winner_end: usize,
) -> usize {
    let class_at = |at| kind.unit_at(input, at).map(|(unit, end)| (alphabet.class_of(unit), end));
    let behind = kind.step_back(input, start.offset).and_then(class_at).map(|(class, _)| class);
    let mut state = table.start(ModeId::new(start.mode), behind);
    let (mut at, mut furthest) = (start.offset, 0);
    loop {
        let Some((class, end)) = class_at(at) else { return END };
        (state, at) = (table.step(state, class), end);
        let (mut verdict, mut seen) = (table.verdict(state), at);
        while let (Verdict::Ask(probe), true) = (verdict, at >= winner_end) {
            let Some((class, end)) = class_at(seen) else { return END };
            (verdict, seen) = (table.probes[probe.index()].get(Some(class)), end);
        }
        furthest = furthest.max(seen);
        if table.row(state).iter().all(|&to| to == StateId::DEAD) {
            return furthest;
        }
    }
}
