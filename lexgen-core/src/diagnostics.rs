//! Collects the errors of a spec, so that all are reported at once.

use std::fmt::Display;
use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::ToTokens;

/// Errors, each at the user's own tokens.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    errors: Vec<syn::Error>,
    /// The statement that errors are taken to be about, unless they say otherwise.
    origin: Origin,
}

/// Where a statement is written: in the macro's own input, which is the default, or in an included file.
///
/// A macro cannot make a span in another file. So all the tokens of an included file have the span of the path
/// that names it, and an error about one of them has the file and the line in its message.
#[derive(Clone, Debug, Default)]
pub struct Origin(Option<(Rc<str>, usize)>);

impl Origin {
    pub(crate) fn in_file(path: Rc<str>, line: usize) -> Self {
        Self(Some((path, line)))
    }

    /// `path:line`, if the statement is in an included file.
    pub fn place(&self) -> Option<String> {
        self.0.as_ref().map(|(path, line)| format!("{path}:{line}"))
    }
}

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
        &self.errors
    }

    /// Whether the spec is free of errors.
    pub fn is_empty(&self) -> bool {
        self.errors.is_empty()
    }

    pub(crate) fn report(
        &mut self,
        tokens: impl ToTokens,
        problem: impl Display,
        help: impl Display,
    ) {
        self.push(spanned_error(&tokens, &problem, &help));
    }

    pub(crate) fn push(&mut self, error: syn::Error) {
        self.push_at(&self.origin(), error);
    }

    /// Records an error about the statement at `origin`.
    pub(crate) fn push_at(&mut self, origin: &Origin, error: syn::Error) {
        let Some(place) = origin.place() else { return self.errors.extend(error) };
        for error in error {
            self.errors.push(syn::Error::new(error.span(), format!("{place}: {error}")));
        }
    }

    pub(crate) fn origin(&self) -> Origin {
        self.origin.clone()
    }

    /// Makes the next errors be about the statement at `origin`. The caller must put back the origin that this returns.
    pub(crate) fn replace_origin(&mut self, origin: Origin) -> Origin {
        std::mem::replace(&mut self.origin, origin)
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
        self.errors.iter().map(syn::Error::to_compile_error).collect()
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
