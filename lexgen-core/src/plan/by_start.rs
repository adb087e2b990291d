//! Values that may differ between the starts that share one copy of the shortcuts.
//!
//! A word's rule is an example: in JavaScript `if` is a keyword, but after a dot it is a name. Where such a
//! value is the same in every start, the generated code need not test the start.

/// One of the starts that share a set of shortcuts, by its place in [`Shortcuts::starts`](super::Shortcuts).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Member(pub usize);

/// A value for each [`Member`]. There is at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ByStart<T>(Vec<T>);

impl<T> ByStart<T> {
    /// The values, in the order of the members.
    pub fn values(&self) -> &[T] {
        &self.0
    }

    /// Applies `change` to each member's value.
    pub fn map<'a, U>(&'a self, mut change: impl FnMut(&'a T) -> U) -> ByStart<U> {
        let mut values = Vec::with_capacity(self.0.len());
        for value in &self.0 {
            values.push(change(value));
        }
        ByStart(values)
    }

    pub(super) fn values_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T: PartialEq> ByStart<T> {
    /// The one value, if the start makes no difference.
    pub fn constant(&self) -> Option<&T> {
        let first = &self.0[0];
        self.0.iter().all(|value| value == first).then_some(first)
    }

    /// Each distinct value, with the members that have it.
    pub fn cases(&self) -> Vec<(Vec<Member>, &T)> {
        let mut cases: Vec<(Vec<Member>, &T)> = Vec::new();
        for (index, value) in self.0.iter().enumerate() {
            match cases.iter_mut().find(|case| case.1 == value) {
                Some(case) => case.0.push(Member(index)),
                None => cases.push((vec![Member(index)], value)),
            }
        }
        cases
    }
}

impl<T> From<Vec<T>> for ByStart<T> {
    fn from(values: Vec<T>) -> Self {
        assert!(!values.is_empty(), "shortcuts have at least one start");
        Self(values)
    }
}
