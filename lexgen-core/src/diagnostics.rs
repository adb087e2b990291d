//! Collects the errors of a spec, so that all are reported at once.

use std::fmt::Display;

use proc_macro2::TokenStream;
use quote::ToTokens;

/// Errors, each at the user's own tokens.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics(Vec<syn::Error>);

/// An error that says what is wrong at `tokens`, and how to mend it.
pub(crate) fn error(
    tokens: impl ToTokens,
    problem: impl Display,
    help: impl Display,
) -> syn::Error {
    syn::Error::new_spanned(tokens, format!("{problem}\nhelp: {help}"))
}

impl Diagnostics {
    /// The errors, in the order in which they were found.
    pub fn errors(&self) -> &[syn::Error] {
        &self.0
    }

    /// Whether the spec is free of errors.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether there are so many that more need no costly help.
    pub(crate) fn are_many(&self) -> bool {
        self.0.len() >= 50
    }

    pub(crate) fn report(
        &mut self,
        tokens: impl ToTokens,
        problem: impl Display,
        help: impl Display,
    ) {
        self.0.push(error(tokens, problem, help));
    }

    pub(crate) fn push(&mut self, error: syn::Error) {
        self.0.extend(error);
    }

    /// The value, or `None` once its error is recorded.
    pub(crate) fn take<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.push(error)).ok()
    }

    pub(crate) fn to_compile_errors(&self) -> TokenStream {
        self.0.iter().map(syn::Error::to_compile_error).collect()
    }
}

/// The name among `known` that `given` is most likely a slip for.
pub(crate) fn nearest<'k>(given: &str, known: &[&'k str]) -> Option<&'k str> {
    const MAX_LEN: usize = 64;
    let distance = |name: &str| edit_distance(&given.to_lowercase(), &name.to_lowercase());
    let is_near = |name: &&str| {
        given.len() <= MAX_LEN && name.len().abs_diff(given.len()) <= given.len().div_ceil(3)
    };
    let best = known.iter().copied().filter(is_near).min_by_key(|name| distance(name))?;
    (distance(best) <= given.len().div_ceil(3)).then_some(best)
}

/// Help for an unknown name: the nearest known one, or else all of them.
pub(crate) fn suggest(given: &str, known: &[&str]) -> String {
    match nearest(given, known) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("use one of `{}`", known.join("`, `")),
    }
}

fn edit_distance(a: &str, b: &str) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    for (i, from) in a.bytes().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, to) in b.bytes().enumerate() {
            let cost = (diagonal + usize::from(from != to)).min(row[j] + 1).min(row[j + 1] + 1);
            diagonal = std::mem::replace(&mut row[j + 1], cost);
        }
    }
    row[b.len()]
}
