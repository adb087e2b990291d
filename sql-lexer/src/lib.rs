//! A fast SQL lexer for PostgreSQL, MySQL, SQLite and SQL Server, written with lexgen.
//!
//! ```
//! use sql_lexer::{Dialect, Kind};
//!
//! let sql = r"SELECT 'it\'s' FROM `my table` # why not";
//! let tokens = sql_lexer::lex(sql, Dialect::MySql).collect::<Result<Vec<_>, _>>()?;
//!
//! let kinds: Vec<_> = tokens.iter().map(|token| token.kind()).collect();
//! assert_eq!(kinds, [Kind::Select, Kind::String, Kind::From, Kind::QuotedIdent]);
//! assert_eq!(tokens[1].text(), r"'it\'s'");
//! assert_eq!(tokens[1].value()?, "it's");
//! assert_eq!(tokens[3].span(), 20..30);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`lex`] takes a whole text, and [`Feeder`] one that arrives in chunks. [`split`](fn@split) and [`Splitter`] cut a
//! script into statements. [`Options`] offers each of them for bytes, and with a server's settings. They all
//! go on after an error, and take time linear in the input. The crate needs `alloc` but not `std`.
#![no_std]

extern crate alloc;

mod bytes;
mod dialect;
mod errors;
mod feeder;
mod options;
mod queue;
mod reader;
mod rules;
mod script;
mod source;
mod split;
mod stream;
mod token;
mod tokens;
mod value;

pub use dialect::{Dialect, UnknownDialect};
pub use feeder::Feeder;
pub use lexgen::{Error, ErrorKind, Span, StreamError};
pub use options::Options;
pub use rules::Kind;
pub use split::{Part, PartKind, Parts, Splitter, Unfinished, split};
pub use token::Token;
pub use tokens::{Tokens, lex};
pub use value::BadEscape;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
