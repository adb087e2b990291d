//! Finding a match: the tables, the walk over them, and the kernels that the shortcuts call.

mod guard;
mod keywords;
mod machine;
mod run;
mod tables;
#[cfg(vectors)]
mod vector;
mod walk;

pub(crate) use guard::Guard;
pub use keywords::Keywords;
#[cfg(lanes)]
pub(crate) use machine::Class;
pub use machine::{Ints, Machine, Rule, Transitions, Trie, Wide};
pub(crate) use machine::{NO_RULE, State};
pub use run::{Run, Test};
pub use tables::{Event, GuardBits, Tables};
pub use walk::MAX_UNGUARDED_BACKUP;
pub(crate) use walk::walk;
