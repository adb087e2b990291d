//! Finds a shortest input that reaches each state of the DFA, for the examples in a report.
//!
//! Among inputs of the same length, it prefers those made of readable characters.

use lexgen_core::automata::table::ShortestPaths;
use lexgen_core::automata::{Alphabet, ClassId, Stages, StateId, Unit};

/// An example that is longer than this is shown without its middle.
const MAX_UNITS: usize = 40;

pub struct Examples<'a> {
    alphabet: &'a Alphabet,
    /// Every class, with the most readable first.
    pub classes: Vec<ClassId>,
    pub paths: ShortestPaths,
}

impl<'a> Examples<'a> {
    pub fn new(Stages { alphabet, dfa, .. }: &'a Stages) -> Self {
        let classes = alphabet.readable_first();
        Self { alphabet, paths: dfa.table.shortest_paths(&classes), classes }
    }

    /// Quotes a shortest input that reaches `state`, with `tail` appended.
    pub fn quote(&self, state: StateId, tail: impl IntoIterator<Item = Unit>) -> String {
        let path = self.paths.to(state).into_iter().map(|class| self.alphabet.example(class));
        let units = Vec::from_iter(path.chain(tail));
        let quote = |units| self.alphabet.universe().quote(units);
        if units.len() <= MAX_UNITS {
            return quote(&units);
        }
        let first = &units[..MAX_UNITS / 2];
        let last = &units[units.len() - MAX_UNITS / 2..];
        format!("{}…{}", quote(first), quote(last))
    }
}
