//! The dialects, and their names.

use core::fmt;
use core::str::FromStr;

use crate::bytes::is_any;

/// The server whose SQL is to be lexed. Its default settings are assumed, and [`Options`](crate::Options) can
/// change them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// The syntax that the dialects share, and any syntax of one dialect that no other reads differently.
    #[default]
    Generic,
    /// PostgreSQL, and the scripts of `psql` and `pg_dump`.
    Postgres,
    /// MySQL.
    MySql,
    /// SQLite.
    Sqlite,
    /// SQL Server's Transact-SQL.
    MsSql,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Self] =
        &[Self::Generic, Self::Postgres, Self::MySql, Self::Sqlite, Self::MsSql];

    /// Its name in lower case, which `parse` accepts in upper or lower case.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            Self::Generic => "generic",
            Self::Postgres => "postgres",
            Self::MySql => "mysql",
            Self::Sqlite => "sqlite",
            Self::MsSql => "mssql",
        }
    }

    /// The other names that `parse` takes for it.
    #[must_use]
    pub const fn aliases(self) -> &'static [&'static str] {
        match self {
            Self::Generic => &[],
            Self::Postgres => &["postgresql", "pg"],
            Self::MySql => &["mariadb"],
            Self::Sqlite => &["sqlite3"],
            Self::MsSql => &["tsql", "sqlserver"],
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Dialect {
    type Err = UnknownDialect;

    fn from_str(name: &str) -> Result<Self, UnknownDialect> {
        let name = name.as_bytes();
        let is_named =
            |dialect: &Self| is_any(name, &[dialect.name()]) || is_any(name, dialect.aliases());
        Self::ALL.iter().copied().find(is_named).ok_or(UnknownDialect)
    }
}

/// The error from parsing a name that does not belong to any [`Dialect`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownDialect;

impl fmt::Display for UnknownDialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("unknown SQL dialect; expected one of:")?;
        Dialect::ALL.iter().try_for_each(|dialect| write!(f, " {dialect}"))
    }
}

impl core::error::Error for UnknownDialect {}
