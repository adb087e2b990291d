//! Finds one match in a text, from a lexer's tables. Nothing here knows of tokens or callbacks.
//!
//! - `machine` reads the DFA's tables, and `tables` is the handle by which other code reaches them.
//! - `walk` runs the DFA to the longest match, and so defines what a lexer does. `guard` keeps it linear.
//! - `run`, `vector` and `keywords` are the kernels that the generated fast paths call.
//! - `second_pass` describes what follows a match: `groups` locates its capture groups, and `closer` finds
//!   the end of an `until` token with the substring search in `needle`, which `candidates` speeds up.
//!   `context` tests what follows a closer.
//! - `behind` sums up the text before a token, for snapshots.
//!
//! These files import one another without a cycle, and a test checks that.

mod behind;
mod candidates;
mod closer;
mod context;
mod groups;
mod guard;
mod keywords;
mod machine;
mod needle;
mod run;
mod second_pass;
mod tables;
#[cfg(vectors)]
mod vector;
mod walk;

pub use behind::Anchors;
pub(crate) use behind::Behind;
pub(crate) use candidates::count_others;
pub(crate) use closer::Haystack;
#[cfg(feature = "alloc")]
pub(crate) use closer::Search;
pub use closer::{Closer, Placement};
pub use context::Context;
pub(crate) use groups::group_in;
pub use groups::{ABSENT, Ends, GroupTable, Groups, Offset};
pub(crate) use guard::Guard;
pub use keywords::Keywords;
#[cfg(lanes)]
pub(crate) use machine::Class;
pub use machine::{Ints, Machine, Rule, Transitions, Trie, Wide};
pub(crate) use machine::{NO_RULE, State};
pub use needle::Piece;
pub(crate) use run::SPACES;
pub use run::{Run, Test};
pub use second_pass::SecondPass;
pub use tables::{Event, GuardBits, Tables};
pub use walk::MAX_UNGUARDED_BACKUP;
pub(crate) use walk::walk;
