//! The `lexgen` command.

mod escape;
mod input;
mod inspect;
mod languages;
mod listing;
mod report;
mod status;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Lex IMP and SQL, and look inside any lexgen lexer.
#[derive(Parser)]
#[command(name = "lexgen", version)]
#[command(after_help = "Exit status: 0 clean, 1 lexical or spec errors, 2 usage or I/O.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Language(languages::Command),
    #[command(flatten)]
    Inspect(inspect::Command),
}

fn main() -> ExitCode {
    status::exit_code(match Cli::parse().command {
        Command::Language(command) => command.run(),
        Command::Inspect(command) => command.run(),
    })
}
