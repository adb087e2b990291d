//! Finding a match: the tables, the walk over them, and the kernels that the shortcuts call.

mod behind;
mod closer;
mod groups;
mod guard;
mod keywords;
mod machine;
mod needle;
mod run;
mod tables;
#[cfg(vectors)]
mod vector;
mod walk;

pub use behind::Anchors;
pub(crate) use behind::Behind;
#[cfg(feature = "alloc")]
pub(crate) use closer::Search;
pub use closer::{Closer, Placement};
pub(crate) use groups::group_in;
pub use groups::{ABSENT, Ends, GroupTable, Groups, Offset, SecondPass};
pub(crate) use guard::Guard;
pub use keywords::Keywords;
#[cfg(lanes)]
pub(crate) use machine::Class;
pub use machine::{Ints, Machine, Rule, Transitions, Trie, Wide};
pub(crate) use machine::{NO_RULE, State};
pub use needle::Piece;
pub(crate) use needle::count_others;
pub(crate) use run::SPACES;
pub use run::{Run, Test};
pub use tables::{Event, GuardBits, Tables};
pub use walk::MAX_UNGUARDED_BACKUP;
pub(crate) use walk::walk;
