//! The subcommands. Each has a module of its own, except that `imp` and `sql` share `languages`.

mod check;
mod expand;
mod explain;
mod languages;
mod run;

use clap::Subcommand;

use crate::listing::ListingArgs;
use crate::source::SpecArgs;
use crate::status::Outcome;

#[derive(Subcommand)]
pub enum Command {
    /// Print the tokens of IMP programs
    Imp(ListingArgs),
    /// Print the tokens of SQL, or its statements
    Sql(languages::SqlArgs),
    /// Print the tokens that any spec finds, with no compile step
    Run(run::RunArgs),
    /// Report a spec's errors, its likely mistakes, its overlapping rules and its size
    Check(check::CheckArgs),
    /// Print the Rust that the macro generates, to read
    Expand(SpecArgs),
    /// Show the automata of a spec or a regex, or trace an input through them
    Explain(explain::ExplainArgs),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Imp(args) => languages::imp(&args),
            Self::Sql(args) => languages::sql(&args),
            Self::Run(args) => run::run(&args),
            Self::Check(args) => check::check(&args),
            Self::Expand(args) => expand::expand(&args),
            Self::Explain(args) => explain::explain(&args),
        }
    }
}
