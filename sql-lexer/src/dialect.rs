//! The dialects, and their names.

use core::fmt;
use core::str::FromStr;

use crate::rules::KindMode;

/// Whose SQL it is. Each server is taken with its default settings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// The common ground, and what only one dialect has if no other contradicts it.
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

    /// Its name in lower case, which `parse` takes in any case.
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

    pub(crate) const fn mode(self) -> KindMode {
        match self {
            Self::Generic => KindMode::Generic,
            Self::Postgres => KindMode::Postgres,
            Self::MySql => KindMode::MySql,
            Self::Sqlite => KindMode::Sqlite,
            Self::MsSql => KindMode::MsSql,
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
        let is_named = |dialect: &Self| dialect.name().eq_ignore_ascii_case(name);
        Self::ALL.iter().copied().find(is_named).ok_or(UnknownDialect)
    }
}

/// A name that is no [`Dialect`]'s.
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
