//! Reads a Rust file, finds its lexers, and compiles them as the macros would.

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
    pub alternatives: Alternatives,
}

/// A lexer as a front end has read it.
struct Found {
    /// The modules and functions around it, then its name, joined by `::`.
    path: String,
    parsed: (Spec, Diagnostics),
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let mut input = input::open(path, None, None)?;
        Ok(Self {
            text: input.read_to_end()?,
            name: input.name().to_owned(),
            alternatives: Alternatives::Merged,
        })
    }

    /// Every lexer, or those of this name. `None` after a syntax error.
    pub fn lexers(&self, name: Option<&str>) -> Result<Option<Vec<Compilation>>, Failure> {
        Ok(self.find(name)?.map(|found| found.into_iter().map(|it| self.compile(it)).collect()))
    }

    /// The only lexer, or the one of this name. `None` after a syntax error.
    pub fn lexer(&self, name: Option<&str>) -> Result<Option<Compilation>, Failure> {
        let Some(mut found) = self.find(name)? else { return Ok(None) };
        if found.len() > 1 {
            let (file, paths) = (&self.name, paths(&found));
            return Err(Failure::new(format!(
                "{file} has several lexers: pick {paths} with --enum"
            )));
        }
        Ok(found.pop().map(|found| self.compile(found)))
    }

    fn compile(&self, Found { mut parsed, .. }: Found) -> Compilation {
        parsed.0.options.alternatives = self.alternatives;
        lexgen_core::compile(parsed)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Prints the errors that the macro would give.
    pub fn report(&self, lexer: &Compilation) -> Status {
        lexer.diagnostics.errors().iter().for_each(|error| self.print(error));
        if lexer.diagnostics.is_empty() { Status::Clean } else { Status::Errors }
    }

    fn find(&self, name: Option<&str>) -> Result<Option<Vec<Found>>, Failure> {
        let mut found = match find::lexers(&self.text) {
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
        let (known, ending) = (paths(&found), format!("::{name}"));
        let is_whole_path = found.iter().any(|lexer| lexer.path == name);
        found.retain(|it| if is_whole_path { it.path == name } else { it.path.ends_with(&ending) });
        if found.is_empty() {
            return Err(Failure::new(format!("{file} has no lexer `{name}`: pick {known}")));
        }
        Ok(Some(found))
    }

    pub fn print(&self, error: &syn::Error) {
        let message = visible_lines(&error.to_string());
        let mark = AnnotationKind::Primary.span(error.span().byte_range());
        let snippet = Snippet::source(&self.text).path(visible(&self.name)).annotation(mark);
        report::print(&[Level::ERROR.primary_title(message).element(snippet)]);
    }
}

/// [`visible`], but for the line breaks.
pub fn visible_lines(text: &str) -> String {
    text.split('\n').map(visible).collect::<Vec<_>>().join("\n")
}

fn paths(found: &[Found]) -> String {
    found.iter().map(|lexer| format!("`{}`", lexer.path)).collect::<Vec<_>>().join(" or ")
}
