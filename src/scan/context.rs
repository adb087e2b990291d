//! Tests the text after a closer, for `closer_followed_by`.
//!
//! The tables are the probes that the lexer's own DFA would have for such a `followed_by`: each reads one unit,
//! and gives an answer or another probe. A context has a bounded length, so the test takes a bounded time.

use super::machine::{Class, Ints, Wide};
use crate::steps::count_steps;

const FAILS: usize = 0;
const HOLDS: usize = 1;
const FIRST_PROBE: usize = 2;

/// Says that an answer depends on text that has yet to come.
pub(super) struct NeedsMore;

/// The tables of one context. An entry is 0 if the context fails, 1 if it holds, and otherwise 2 plus the
/// row of a probe.
pub struct Context {
    /// The class of each unit of one byte. These classes are not those of the lexer's own DFA.
    pub classes: Ints,
    /// The classes of the characters beyond ASCII.
    pub wide: Wide,
    /// The number of classes.
    pub class_count: usize,
    /// The first entry, for each class of the unit before the context.
    pub starts: Ints,
    /// Whether those entries differ, as they do for `\b`.
    pub looks_behind: bool,
    /// A row for each probe: an entry for each class of the next unit, and one for the end of the input.
    pub probes: Ints,
}

impl Context {
    /// Whether the context holds at `at`, which is not 0. Unless `is_whole`, more text may follow.
    ///
    /// For `stray`, see [`Machine::stray`](super::Machine::stray).
    #[inline(always)]
    pub(super) fn holds_at(
        &self,
        text: &[u8],
        mut at: usize,
        stray: Option<char>,
        is_whole: bool,
    ) -> Result<bool, NeedsMore> {
        let mut entry = self.starts.get(0);
        if self.looks_behind {
            let behind = self.wide.last_class(&self.classes, stray, &text[..at]);
            let Class(behind) = behind.expect("a closer comes after the start of its token");
            entry = self.starts.get(behind);
        }
        while entry != FAILS && entry != HOLDS {
            count_steps(1);
            let row = (entry - FIRST_PROBE) * (self.class_count + 1);
            let Some((Class(class), after)) = self.wide.class_at(&self.classes, stray, text, at)
            else {
                let holds_at_end = self.probes.get(row + self.class_count) == HOLDS;
                return if is_whole { Ok(holds_at_end) } else { Err(NeedsMore) };
            };
            entry = self.probes.get(row + class);
            at = after;
        }
        Ok(entry == HOLDS)
    }
}
