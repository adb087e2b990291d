//! Works out how much input a stream may read before it yields each item.
//!
//! A stream promises to yield a token as soon as no later input could change it. The model records each
//! search for a match. This module runs the MDD from the start of each search, to find the byte that
//! settles it. With the rules `[0-9]+` and `;`:
//!
//! ```text
//! input   12;3
//! item    "12"  needs 3 bytes, since only the `;` shows that the number has ended
//! item    ";"   needs 3 bytes, since no rule goes on after a `;`
//! item    "3"   needs the end of the input
//! ```
//!
//! With `layout`, a lexer measures the whole margin of a line before it looks for a match on that line. And a
//! match waits for the unit after it if an anchor or a word boundary makes its groups depend on that unit.

use std::collections::HashMap;

use lexgen_core::Compilation;
use lexgen_core::automata::{Mdd, ModeId, StateId, Verdict};
use lexgen_core::spec::Duty;
use lexgen_model::{Input, Lengthened, Lexed, Match, Matcher, Previous, Search};

/// In place of a number of bytes, this says that the stream must know that the input has ended.
pub const END: usize = usize::MAX;

/// Finds the start state of the MDD for a search of the model.
pub struct Starts {
    /// What each token and mark adds to the index of the next search's mode.
    offsets: HashMap<Previous, usize>,
}

impl Starts {
    /// The starts of the lexer that was compiled from the rules of these indices.
    pub fn new(kept: &[usize], lexer: &Compilation) -> Self {
        let mut offsets = HashMap::from([(Previous::Start, 0)]);
        for (&index, rule) in kept.iter().zip(&lexer.spec.rules) {
            offsets.extend(rule.trace.map(|trace| (Previous::Token(index), trace.start_offset)));
            offsets.extend(rule.mark.map(|offset| (Previous::Mark(index), offset)));
        }
        if let Some(&(marker, _)) = lexer.history.markers.iter().find(|it| it.1 == Duty::Indent) {
            offsets.insert(Previous::Marker, lexer.history.trace(marker).start_offset);
        }
        Self { offsets }
    }

    fn of(&self, search: &Search) -> ModeId {
        ModeId::new(search.start.mode + self.offsets[&search.previous])
    }
}

/// For each item, how many bytes settle that item and all the earlier ones. The items that only the end of
/// the input gives, such as the `#[eof]` token, are left out.
pub fn due(
    mdd: &Mdd,
    starts: &Starts,
    matcher: &mut Matcher,
    input: &[u8],
    lexed: &Lexed,
) -> Vec<usize> {
    let kind = matcher.spec.input;
    let with_next_unit = |end: usize| kind.unit_at(input, end).map_or(END, |(_, end)| end);
    let mut needed = 0;
    let mut due = Vec::new();
    for search in &lexed.searches {
        needed = needed.max(horizon(mdd, starts.of(search), kind, input, search));
        needed = needed.max(match search.lengthened {
            None => 0,
            Some(Lengthened::Through(end)) => end,
            Some(Lengthened::Before(end)) => with_next_unit(end),
            Some(Lengthened::Near(end)) => with_next_unit(with_next_unit(with_next_unit(end))),
            Some(Lengthened::Unclosed) => END,
        });
        needed = needed.max(search.margin_end.map_or(0, with_next_unit));
        if let Some(Match { rule, end }) = search.found {
            if matcher.groups_depend_on_next(rule, input, search.start.offset..end) {
                needed = needed.max(with_next_unit(end));
            }
        }
        due.resize(search.item_count, needed);
    }
    due
}

/// How many bytes it takes to see that no rule can go on, and to judge the context of each match that is at
/// least as long as the winner. The contexts of shorter matches cannot change the result.
fn horizon(mdd: &Mdd, start: ModeId, kind: Input, input: &[u8], search: &Search) -> usize {
    let Mdd { alphabet, table } = mdd;
    let class_at = |at| kind.unit_at(input, at).map(|(unit, end)| (alphabet.class_of(unit), end));
    let winner_end = search.found.map_or(0, |found| found.end);
    let mut at = search.start.offset;
    let behind = kind.step_back(input, at).and_then(class_at).map(|(class, _)| class);
    let mut state = table.start(start, behind);
    let mut furthest = 0;
    loop {
        let mut seen = at;
        if at >= winner_end {
            let mut verdict = table.verdict(state);
            while let Verdict::Ask(probe) = verdict {
                let Some((class, end)) = class_at(seen) else { return END };
                verdict = table.probes[probe.index()].get(Some(class));
                seen = end;
            }
        }
        furthest = furthest.max(seen);
        if at > search.start.offset && table.row(state).iter().all(|&to| to == StateId::DEAD) {
            return furthest;
        }

        let Some((class, end)) = class_at(at) else { return END };
        state = table.step(state, class);
        at = end;
    }
}
