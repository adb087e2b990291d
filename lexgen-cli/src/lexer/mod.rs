//! A spec as the commands work on it: its rules, its automata, and a lexer that runs them.

pub mod automata;
pub mod interpreter;
pub mod subject;
mod tables;
