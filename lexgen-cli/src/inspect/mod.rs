//! The commands that look inside a lexer's spec.

mod automata;
mod check;
mod columns;
mod diagram;
mod expand;
mod explain;
mod munch;
mod overlaps;
mod page;
mod run;
mod shortcuts;
mod source;
mod subject;
mod trace;
mod traps;

use clap::Subcommand;

use crate::status::Outcome;

#[derive(Subcommand)]
pub enum Command {
    /// Print the tokens that any spec finds, with no compile step
    Run(run::RunArgs),
    /// Report a spec's errors, its size, its overlapping rules and its shortcuts
    Check(source::SpecArgs),
    /// Print the Rust that the macro generates, to read
    Expand(source::SpecArgs),
    /// Show the automata of a spec or a regex, or trace an input through them
    Explain(explain::ExplainArgs),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Run(args) => run::run(&args),
            Self::Check(args) => check::check(&args),
            Self::Expand(args) => expand::expand(&args),
            Self::Explain(args) => explain::explain(&args),
        }
    }
}
