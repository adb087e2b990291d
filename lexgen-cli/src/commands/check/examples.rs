//! A short and readable input for each state of the DFA.

use lexgen_core::automata::table::ShortestPaths;
use lexgen_core::automata::{Alphabet, ClassId, Stages, StateId, Unit};

/// A longer example loses its middle.
const MAX_UNITS: usize = 40;

pub struct Examples<'a> {
    alphabet: &'a Alphabet,
    /// The visible ones first.
    pub classes: Vec<ClassId>,
    pub paths: ShortestPaths,
}

impl<'a> Examples<'a> {
    pub fn new(Stages { alphabet, dfa, .. }: &'a Stages) -> Self {
        let classes = alphabet.readable_first();
        Self { alphabet, paths: dfa.table.shortest_paths(&classes), classes }
    }

    /// A shortest input to a state, and then `tail`, in quotes.
    pub fn quote(&self, state: StateId, tail: impl IntoIterator<Item = Unit>) -> String {
        let path = self.paths.to(state).into_iter().map(|class| self.alphabet.example(class));
        let units = Vec::from_iter(path.chain(tail));
        let quote = |units| self.alphabet.universe().quote(units);
        if units.len() <= MAX_UNITS {
            return quote(&units);
        }
        let (first, last) = (&units[..MAX_UNITS / 2], &units[units.len() - MAX_UNITS / 2..]);
        format!("{}…{}", quote(first), quote(last))
    }
}
