//! The lexers of four real languages. Each is only a list of rules, with no callbacks and no hand-written
//! scanning.
//!
//! Try one with `lexgen run examples/languages/src/python.rs FILE`.
#![allow(missing_docs)]

pub mod go;
pub mod javascript;
pub mod python;
pub mod rust;

#[cfg(test)]
mod tests;
