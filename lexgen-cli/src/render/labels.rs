//! The labels of states and edges.
//!
//! An edge reads a set of classes. Its label either lists the characters, or describes them with the names
//! that the spec gives to sets of characters.

use std::cell::RefCell;
use std::collections::HashMap;

use lexgen_core::automata::{Alphabet, ClassId, StateId};
use lexgen_core::lowering::SetNames;

/// How many ranges of a set a label lists.
const MAX_RANGES: usize = 12;

/// The labels for the classes of one alphabet.
pub struct Labels<'s> {
    pub alphabet: Alphabet,
    names: &'s SetNames,
    /// A cache for [`Self::named`], since the search for a name is slow and most labels recur.
    known: RefCell<HashMap<Vec<ClassId>, String>>,
}

impl<'s> Labels<'s> {
    pub fn new(alphabet: &Alphabet, names: &'s SetNames) -> Self {
        Self { alphabet: alphabet.clone(), names, known: RefCell::default() }
    }

    /// Describes the classes with the spec's names, such as `letter - [w]`.
    pub fn named(&self, classes: &[ClassId]) -> String {
        let name =
            || unlike_epsilon(self.names.describe(&self.alphabet.union(classes), MAX_RANGES));
        self.known.borrow_mut().entry(classes.to_vec()).or_insert_with(name).clone()
    }

    /// Lists the members of the classes, such as `[a-vx-z]`.
    pub fn listed(&self, classes: &[ClassId]) -> String {
        unlike_epsilon(self.alphabet.union(classes).describe(self.alphabet.universe(), MAX_RANGES))
    }
}

pub fn state_name(state: StateId) -> String {
    if state == StateId::DEAD { "dead".to_owned() } else { state.index().to_string() }
}

/// Puts the Greek letter in brackets, so that an edge which reads it is not mistaken for an ε-edge.
fn unlike_epsilon(label: String) -> String {
    if label == "ε" { "[ε]".to_owned() } else { label }
}
