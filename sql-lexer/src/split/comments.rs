//! Says which of the comments before a statement each client sends with it, for `Options::keep_comments`.
//!
//! All the clients send the comments inside a statement, and those between it and its terminator.

use crate::{Dialect, Kind};

/// A comment that stands between two statements.
#[derive(Clone, Copy)]
pub struct Comment {
    /// `LineComment` or `BlockComment`.
    pub kind: Kind,
    pub starts_line: bool,
    /// Whether the last statement ended in psql's `\;`, and so has yet to be sent.
    pub follows_unsent_statement: bool,
}

impl Comment {
    /// Whether the client starts to collect the next statement at this comment, if it has not started yet.
    pub fn starts_statement(self, dialect: Dialect) -> bool {
        match dialect {
            Dialect::Generic => true,
            // sqlcmd sends whole lines. A comment that comes later in its line stands after a `GO`.
            Dialect::MsSql => self.starts_line,
            // psql and sqlite3 drop a line comment here, and mysql sends it apart from the next statement.
            Dialect::Postgres | Dialect::MySql | Dialect::Sqlite => {
                self.kind == Kind::BlockComment || self.follows_unsent_statement
            }
        }
    }
}

/// Whether the client drops the comments that it has collected, if their line ends before a statement starts.
pub fn are_dropped_at_line_end(dialect: Dialect) -> bool {
    dialect == Dialect::Sqlite
}
