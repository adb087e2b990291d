//! Reads a Rust file, finds its lexers, and compiles them as the macros would.
//!
//! The file is only parsed, never built. Errors in it are printed here with their lines, and the methods then
//! return `Ok(None)`. A [`Failure`] means that the file cannot be read, or does not have the lexer asked for.

mod cfg;
mod find;

use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Level, Snippet};
use clap::Args;
use lexgen_core::spec::{Alternatives, Spec};
use lexgen_core::{Compilation, Diagnostics};

use crate::escape::visible;
use crate::status::{Failure, Status};
use crate::{input, report};

/// Each error is shown with its line, and a generated spec may have thousands of errors in one very long line.
const MAX_ERRORS: usize = 20;

#[derive(Args)]
pub struct SpecArgs {
    /// A Rust file with `#[derive(Lexer)]`, `lexer!` or `#[derive(Logos)]` in it
    #[arg(value_name = "SPEC.rs")]
    pub spec: PathBuf,
    /// The lexer to use, if the file has several
    #[arg(long = "enum", value_name = "NAME")]
    pub name: Option<String>,
}

/// A Rust file.
pub struct Source {
    name: String,
    text: String,
    /// The folder from which `include` finds its files.
    root: PathBuf,
    /// Whether to compile each `|` as it is written, for `--textbook`, or to merge its branches as the macros
    /// do.
    pub alternatives: Alternatives,
}

/// A lexer's spec that has been parsed and not yet compiled.
struct ParsedLexer {
    /// The modules and functions around it, then its name, joined by `::`.
    path: String,
    spec: Spec,
    diagnostics: Diagnostics,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let mut input = input::open(path, None, None)?;
        Ok(Self {
            text: input.read_to_end()?,
            name: input.name().to_owned(),
            root: package_root(path),
            alternatives: Alternatives::Merged,
        })
    }

    /// Compiles every lexer, or only those called `name`. Returns `None` if the file has a syntax error.
    pub fn lexers(&self, name: Option<&str>) -> Result<Option<Vec<Compilation>>, Failure> {
        Ok(self.find(name)?.map(|found| found.into_iter().map(|it| self.compile(it)).collect()))
    }

    /// Like [`Self::lexers`], but fails unless that selects exactly one lexer.
    pub fn lexer(&self, name: Option<&str>) -> Result<Option<Compilation>, Failure> {
        let Some(mut found) = self.find(name)? else { return Ok(None) };
        if found.len() > 1 {
            let file = &self.name;
            let paths = paths(&found);
            return Err(Failure::new(format!(
                "{file} has several lexers: pick {paths} with --enum"
            )));
        }
        Ok(found.pop().map(|found| self.compile(found)))
    }

    fn compile(&self, ParsedLexer { mut spec, diagnostics, .. }: ParsedLexer) -> Compilation {
        spec.options.alternatives = self.alternatives;
        lexgen_core::compile((spec, diagnostics))
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Prints the errors that the macro would give, or the first of them if they are many.
    pub fn report(&self, lexer: &Compilation) -> Status {
        self.print_first(lexer.diagnostics.errors(), MAX_ERRORS);
        if lexer.diagnostics.is_empty() { Status::Clean } else { Status::Errors }
    }

    /// Prints up to `limit` errors, and counts the rest.
    pub fn print_first(&self, errors: &[syn::Error], limit: usize) {
        errors.iter().take(limit).for_each(|error| self.print(error));
        if errors.len() > limit {
            report::note(&format!(
                "and {} more: `lexgen check --all` lists them",
                errors.len() - limit
            ));
        }
    }

    /// `name` selects the lexers with exactly that path or, if there are none, those whose paths end in it.
    fn find(&self, name: Option<&str>) -> Result<Option<Vec<ParsedLexer>>, Failure> {
        let mut found = match find::lexers(&self.text, &self.root) {
            Ok(found) => found,
            Err(error) => {
                self.print(&error);
                return Ok(None);
            }
        };
        let file = &self.name;
        if found.is_empty() {
            return Err(Failure::new(format!(
                "{file} has no `#[derive(Lexer)]` and no `lexer!`, nor a `#[derive(Logos)]`"
            )));
        }
        let Some(name) = name else { return Ok(Some(found)) };
        let known = paths(&found);
        let ending = format!("::{name}");
        let is_whole_path = found.iter().any(|lexer| lexer.path == name);
        found.retain(|it| if is_whole_path { it.path == name } else { it.path.ends_with(&ending) });
        if found.is_empty() {
            return Err(Failure::new(format!("{file} has no lexer `{name}`: pick {known}")));
        }
        Ok(Some(found))
    }

    /// Prints an error with the lines of this file that it points to.
    pub fn print(&self, error: &syn::Error) {
        let message = visible_lines(&error.to_string());
        let mark = AnnotationKind::Primary.span(error.span().byte_range());
        let snippet = Snippet::source(&self.text).path(visible(&self.name)).annotation(mark);
        report::print(&[Level::ERROR.primary_title(message).element(snippet)]);
    }
}

/// The nearest folder above a file that has a `Cargo.toml`, or else the file's own folder.
fn package_root(file: &Path) -> PathBuf {
    let file = file.canonicalize().or_else(|_| std::path::absolute(file)).unwrap_or_default();
    let package = file.ancestors().find(|folder| folder.join("Cargo.toml").is_file());
    package.or(file.parent()).map(Path::to_owned).unwrap_or_default()
}

/// Like [`visible`], but keeps the line breaks.
pub fn visible_lines(text: &str) -> String {
    text.split('\n').map(visible).collect::<Vec<_>>().join("\n")
}

fn paths(found: &[ParsedLexer]) -> String {
    found.iter().map(|lexer| format!("`{}`", lexer.path)).collect::<Vec<_>>().join(" or ")
}
