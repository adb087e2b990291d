//! The commands that look inside a lexer's spec.

use clap::Subcommand;

use crate::status::Outcome;

#[derive(Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> Outcome {
        match self {}
    }
}
