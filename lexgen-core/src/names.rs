//! A list of declared names, such as a spec's modes, in which a name's place can be looked up.

use std::cell::Cell;
use std::collections::HashMap;

use crate::diagnostics::nearest;

/// A search for the nearest name reads every name. So after this many, unknown names get no such help.
const MAX_SEARCHES: usize = 50;

#[derive(Default)]
pub(crate) struct Names {
    list: Vec<String>,
    indices: HashMap<String, usize>,
    searches: Cell<usize>,
}

impl Names {
    /// Appends a name. If the list has it already, lookups go on finding the earlier one.
    pub(crate) fn push(&mut self, name: String) {
        if !self.indices.contains_key(&name) {
            self.indices.insert(name.clone(), self.list.len());
        }
        self.list.push(name);
    }

    pub(crate) fn all(&self) -> &[String] {
        &self.list
    }

    pub(crate) fn index_of(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// The other name that this one is most likely a typing mistake for.
    pub(crate) fn nearest(&self, suspect: &str) -> Option<&str> {
        self.searches.set(self.searches.get() + 1);
        if self.searches.get() > MAX_SEARCHES {
            return None;
        }
        let mut known = Vec::with_capacity(self.list.len());
        for name in &self.list {
            if name != suspect {
                known.push(name.as_str());
            }
        }
        nearest(suspect, &known)
    }
}
