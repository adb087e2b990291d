//! What states are called, and sets of classes in the words of their spec.

use std::cell::RefCell;
use std::collections::HashMap;

use lexgen_core::automata::{Alphabet, ClassId, StateId};
use lexgen_core::lowering::SetNames;

/// How many ranges of a set a label lists.
const MAX_RANGES: usize = 12;

/// The labels of one alphabet. The search for a name is slow, and most labels recur.
pub struct Labels<'s> {
    pub alphabet: Alphabet,
    names: &'s SetNames,
    known: RefCell<HashMap<Vec<ClassId>, String>>,
}

impl<'s> Labels<'s> {
    pub fn new(alphabet: &Alphabet, names: &'s SetNames) -> Self {
        Self { alphabet: alphabet.clone(), names, known: RefCell::default() }
    }

    /// Such as `letter - [w]`.
    pub fn named(&self, classes: &[ClassId]) -> String {
        let name =
            || unlike_epsilon(self.names.describe(&self.alphabet.union(classes), MAX_RANGES));
        self.known.borrow_mut().entry(classes.to_vec()).or_insert_with(name).clone()
    }

    /// Such as `[a-vx-z]`.
    pub fn listed(&self, classes: &[ClassId]) -> String {
        unlike_epsilon(self.alphabet.union(classes).describe(self.alphabet.universe(), MAX_RANGES))
    }
}

pub fn state_name(state: StateId) -> String {
    if state == StateId::DEAD { "dead".to_owned() } else { state.index().to_string() }
}

fn unlike_epsilon(label: String) -> String {
    if label == "ε" { "[ε]".to_owned() } else { label }
}
