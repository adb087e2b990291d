//! A small state machine that recognises, by their first words, the few statements that matter to a client.
//!
//! Those are `COPY … FROM stdin`, which data follows; a `SET` that changes how quotes are lexed; and a routine
//! with a body, inside which `;` does not end the statement. Every other statement becomes `Ordinary`, usually at
//! its first token. This is not a parser, and it reports no errors.

use super::sql_mode::Set;
use super::{Role, nested};
use crate::bytes::{is_any, trim};
use crate::{Dialect, Kind, Options};

/// What is known of the current statement from its tokens so far.
// A tag of its own is quicker to test than one that is packed into a field of `Set`.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Statement {
    /// No token has come yet. `after` is the role of the item that ended the previous statement.
    Unstarted {
        after: Role,
    },
    /// Only a prefix such as `EXPLAIN` or `/*!` has come, so the next token counts as the first word.
    Prefixed,
    Ordinary,
    Copy {
        depth: usize,
        is_after_from: bool,
    },
    /// A `COPY` whose data follows in the script.
    CopyIn,
    Create,
    Routine(Routine),
    Block(Block),
    /// PostgreSQL's `SET` or `RESET`, before the name.
    SetName {
        is_reset: bool,
    },
    /// `SET standard_conforming_strings`, before the value.
    SetEscapesTo,
    /// A whole statement that turns backslash escapes on or off, by way of `standard_conforming_strings`.
    SetsEscapes(bool),
    /// MySQL's `SET`.
    SetMode(Set),
}

/// A function, procedure or trigger, before its body.
#[derive(Clone, Copy, Debug)]
pub enum Routine {
    Trigger,
    Function,
    AfterBegin,
    AfterAtomic,
}

/// A place in the body of a routine. Every statement in a body ends in `;`, so only an `END` that stands where
/// a statement could start closes the body. The `END` of a `CASE`, or a column called `end`, does not.
#[derive(Clone, Copy, Debug)]
pub enum Block {
    AtStatement,
    Inside,
    AfterEnd,
}

impl Statement {
    /// Notes one more token. It works in place, since copying a state that has just been written stalls the processor.
    pub fn follow(&mut self, kind: Kind, text: &[u8], options: &Options) {
        use Dialect::{Generic, MySql, Postgres, Sqlite};
        *self = match *self {
            Self::Unstarted { .. } | Self::Prefixed => match (options.dialect, kind) {
                (Postgres, Kind::Copy) => Self::Copy { depth: 0, is_after_from: false },
                (Postgres, Kind::Set) => Self::SetName { is_reset: false },
                (Postgres, Kind::Ident) if is_any(text, &["reset", "discard"]) => {
                    Self::SetName { is_reset: true }
                }
                (MySql, Kind::Set) => Self::SetMode(Set::default()),
                (MySql, Kind::ConditionalStart)
                | (Sqlite, Kind::Explain | Kind::Query | Kind::Plan) => Self::Prefixed,
                (Generic | Postgres | Sqlite, Kind::Create) => Self::Create,
                _ => Self::Ordinary,
            },
            // PostgreSQL heeds only the direction, so `FROM stdout` also reads its data from the script.
            Self::Copy { is_after_from: true, .. }
                if matches!(kind, Kind::Stdin | Kind::Stdout) =>
            {
                Self::CopyIn
            }
            Self::Copy { depth, .. } => Self::Copy {
                depth: nested(depth, kind),
                is_after_from: depth == 0 && kind == Kind::From,
            },
            Self::Create => match (options.dialect, kind) {
                (_, Kind::Or | Kind::Replace | Kind::Temp | Kind::Temporary) => return,
                (Generic | Postgres, Kind::Function | Kind::Procedure) => {
                    Self::Routine(Routine::Function)
                }
                (Generic | Sqlite, Kind::Trigger) => Self::Routine(Routine::Trigger),
                _ => Self::Ordinary,
            },
            Self::Routine(place) => match (place, kind) {
                (Routine::Trigger, Kind::Begin) => Self::Block(Block::AtStatement),
                (Routine::Trigger, _) => return,
                (_, Kind::Begin) => Self::Routine(Routine::AfterBegin),
                (Routine::AfterBegin, _) if is_any(text, &["atomic"]) => {
                    Self::Routine(Routine::AfterAtomic)
                }
                // No statement starts with one of these, so `begin atomic` was a name and its type or alias.
                (
                    Routine::AfterAtomic,
                    Kind::Comma
                    | Kind::RParen
                    | Kind::LBracket
                    | Kind::Dot
                    | Kind::Default
                    | Kind::Eq
                    | Kind::From,
                ) => Self::Routine(Routine::Function),
                (Routine::AfterAtomic, _) => {
                    *self = Self::Block(Block::AtStatement);
                    return self.follow(kind, text, options);
                }
                _ => Self::Routine(Routine::Function),
            },
            Self::Block(place) => Self::Block(match (place, kind) {
                (_, Kind::Semicolon) => Block::AtStatement,
                (Block::AtStatement, Kind::End) => Block::AfterEnd,
                _ => Block::Inside,
            }),
            Self::SetName { is_reset } => {
                match is_any(trim(text, b"\""), &["standard_conforming_strings"]) {
                    is_named if is_reset && (is_named || kind == Kind::All) => {
                        Self::SetsEscapes(options.quoting.has_escapes)
                    }
                    true => Self::SetEscapesTo,
                    false if is_any(text, &["session"]) => return,
                    false => Self::Ordinary,
                }
            }
            Self::SetEscapesTo => match trim(text, b"'\"") {
                _ if matches!(kind, Kind::Eq | Kind::To) => return,
                _ if kind == Kind::Default => Self::SetsEscapes(options.quoting.has_escapes),
                value if is_any(value, &["on", "true", "t", "yes", "y", "1"]) => {
                    Self::SetsEscapes(false)
                }
                value if is_any(value, &["off", "false", "f", "no", "n", "0"]) => {
                    Self::SetsEscapes(true)
                }
                _ => Self::Ordinary,
            },
            Self::SetsEscapes(_) => Self::Ordinary,
            Self::Ordinary | Self::CopyIn | Self::SetMode(_) => return,
        };
    }
}
