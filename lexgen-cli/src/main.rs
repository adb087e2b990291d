//! The `lexgen` command.
//!
//! `commands` parses the arguments and runs a subcommand. The subcommands that lex text read it through
//! `input` and print tokens through `listing`. Those that inspect a spec find it with `source`, build its
//! automata in `lexer`, and show them with `render`. All messages go through `report`, and `status` gives the
//! exit status.

mod commands;
mod escape;
mod input;
mod lexer;
mod listing;
mod render;
mod report;
mod source;
mod status;

use std::process::ExitCode;

use clap::Parser;

/// Lex IMP and SQL, and look inside any lexgen lexer.
#[derive(Parser)]
#[command(name = "lexgen", version)]
#[command(after_help = "Exit status: 0 clean, 1 lexical or spec errors, 2 usage or I/O.")]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    status::exit_code(Cli::parse().command.run())
}
