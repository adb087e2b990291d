//! Values that may differ between the starts that share one set of shortcuts.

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

    /// What `change` makes of each value.
    pub fn map<'a, U>(&'a self, change: impl FnMut(&'a T) -> U) -> ByStart<U> {
        ByStart(self.0.iter().map(change).collect())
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
