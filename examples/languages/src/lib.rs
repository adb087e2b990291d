//! The lexers of five real languages. Each is only a list of rules, with no callbacks and no hand-written
//! scanning.
//!
//! Try one with `lexgen run examples/languages/src/python.rs FILE`.
#![allow(missing_docs)]

pub mod go;
pub mod javascript;
pub mod python;
pub mod python312;
pub mod rust;
pub mod template;

#[cfg(test)]
mod tests;
