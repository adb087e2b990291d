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
    // Only this line is compiled again for each combination of types.
    spanned_error(&tokens, &problem, &help)
}

fn spanned_error(tokens: &dyn ToTokens, problem: &dyn Display, help: &dyn Display) -> syn::Error {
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

    pub(crate) fn report(
        &mut self,
        tokens: impl ToTokens,
        problem: impl Display,
        help: impl Display,
    ) {
        self.0.push(spanned_error(&tokens, &problem, &help));
    }

    pub(crate) fn push(&mut self, error: syn::Error) {
        self.0.extend(error);
    }

    /// The value, or `None` once its error is recorded.
    pub(crate) fn take<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(error) => {
                self.push(error);
                None
            }
        }
    }

    pub(crate) fn to_compile_errors(&self) -> TokenStream {
        self.0.iter().map(syn::Error::to_compile_error).collect()
    }
}

/// The name among `known` that `given` is most likely a typing mistake for.
pub(crate) fn nearest<'k>(given: &str, known: &[&'k str]) -> Option<&'k str> {
    const MAX_LEN: usize = 64;
    if given.len() > MAX_LEN {
        return None;
    }
    let lower = given.to_lowercase();
    let mut best = None;
    let mut limit = given.len().div_ceil(3) + 1;
    for &name in known {
        if name.len().abs_diff(given.len()) >= limit {
            continue;
        }
        let distance = edit_distance(&lower, &name.to_lowercase());
        if distance < limit {
            best = Some(name);
            limit = distance;
        }
    }
    best
}

/// Help for an unknown name: the nearest known one, or else all of them.
pub(crate) fn suggest(given: &str, known: &[&str]) -> String {
    match nearest(given, known) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("use one of `{}`", known.join("`, `")),
    }
}

/// The Levenshtein distance between two names, by bytes.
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
