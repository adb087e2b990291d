//! `lexgen run`, `check`, `expand` and `explain`, driven as a user drives them.

mod browser;
mod check;
mod command;
mod docs;
mod explain;
mod formats;
mod include;
mod lexers;
#[allow(dead_code)]
#[path = "../../../examples/logic.rs"]
mod logic;
mod pictures;
mod reports;
mod run;
mod steps;
mod trace;
mod traps;
