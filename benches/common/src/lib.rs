//! What lexgen and its peers share: the same rules, and the same loops around them.

mod contender;
mod grammar;
mod realistic;

pub use contender::{Contender, Found, Sinks, Tally, mix};
pub use grammar::{Generator, Grammar, Rule, RuleKind};
pub use realistic::{Language, Loop, Realistic};
