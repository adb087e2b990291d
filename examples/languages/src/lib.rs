//! The lexers of four real languages. Each is a spec, with no callback and no scanning by hand.
//!
//! Try one with `lexgen run examples/languages/src/python.rs FILE`.
#![allow(missing_docs)]

pub mod go;
pub mod javascript;
pub mod python;
pub mod rust;

#[cfg(test)]
mod tests;
