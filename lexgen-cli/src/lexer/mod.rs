//! A spec in the form that the commands work on.
//!
//! [`subject`] holds its rules and their names. [`automata`] builds its automata by a chosen route,
//! [`keywords`] finds its keywords, and [`interpreter`] lexes text with it, without generating any code.

pub mod automata;
pub mod interpreter;
pub mod keywords;
pub mod subject;
mod tables;
