//! A spec as the commands work on it: its rules, its automata, and a lexer that runs them.

pub mod automata;
pub mod interpreter;
pub mod keywords;
pub mod subject;
mod tables;
