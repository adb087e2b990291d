//! Follows MySQL's `SET` statements, to learn whether `ANSI_QUOTES` and `NO_BACKSLASH_ESCAPES` are on.
//!
//! User variables are followed too, since a dump saves `sql_mode` in one and later restores it. No expression
//! is evaluated. A value is taken to have every mode that its strings, numbers and variables have, except
//! those that the second argument of `REPLACE` or `list_drop` names.
//!
//! ```text
//! SET @old = @@sql_mode, sql_mode = 'ANSI_QUOTES';        ANSI_QUOTES is on
//! SET sql_mode = REPLACE(@@sql_mode, 'ANSI_QUOTES', '');  it is off
//! SET sql_mode = @old;                                    both modes are as they were at first
//! ```

use super::{Quoting, nested};
use crate::Kind;
use crate::bytes::{hash, is_any, trim};

/// How many user variables are remembered. A variable takes a place only once it has held one of the two modes.
const MAX_VARIABLES: usize = 8;

/// A set of SQL modes, with the server's own bit for each, since a script may set `sql_mode` to a number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Modes(u32);

impl Modes {
    const ANSI_QUOTES: u32 = 1 << 2;
    const NO_BACKSLASH_ESCAPES: u32 = 1 << 20;

    fn of(quoting: Quoting) -> Self {
        let bit = |is_set, bit| if is_set { bit } else { 0 };
        Self(
            bit(quoting.has_ansi_quotes, Self::ANSI_QUOTES)
                | bit(!quoting.has_escapes, Self::NO_BACKSLASH_ESCAPES),
        )
    }

    fn named(list: &[u8]) -> Self {
        let names = trim(list, b"'\"`").split(|&byte| byte == b',').map(<[u8]>::trim_ascii);
        let has = |wanted: &[&str]| names.clone().any(|name| is_any(name, wanted));
        Self::of(Quoting {
            has_escapes: !has(&["no_backslash_escapes"]),
            has_ansi_quotes: has(&[
                "ansi_quotes",
                "ansi",
                "db2",
                "maxdb",
                "mssql",
                "oracle",
                "postgresql",
            ]),
        })
    }

    fn quoting(self) -> Quoting {
        Quoting {
            has_escapes: self.0 & Self::NO_BACKSLASH_ESCAPES == 0,
            has_ansi_quotes: self.0 & Self::ANSI_QUOTES != 0,
        }
    }
}

/// A hash of a variable's name, in lower case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Name(u64);

impl Name {
    fn of(text: &[u8]) -> Self {
        Self(hash(text.iter().map(u8::to_ascii_lowercase)))
    }
}

/// The modes that user variables hold. The variable that changed most recently comes first.
#[derive(Clone, Debug, Default)]
pub struct Variables([(Name, Modes); MAX_VARIABLES]);

impl Variables {
    fn get(&self, name: Name) -> Modes {
        self.0.iter().find(|known| known.0 == name).map_or(Modes(0), |known| known.1)
    }

    fn set(&mut self, name: Name, modes: Modes) {
        if self.get(name) != modes {
            let place =
                self.0.iter().position(|known| known.0 == name).unwrap_or(MAX_VARIABLES - 1);
            self.0[..=place].rotate_right(1);
            self.0[0] = (name, modes);
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Target {
    SqlMode,
    Variable(Name),
    Other,
}

/// The state of a `SET` statement that is being read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Set {
    /// What the current assignment changes. It is `None` until the name has been read.
    target: Option<Target>,
    value: Modes,
    depth: usize,
    /// Two sets of depths of parentheses, with a bit for each depth. The first has the open calls of `REPLACE` or
    /// `list_drop` that are in their first argument, and the second those that are in their second.
    removing: [u64; 2],
    /// Whether a bare `sql_mode` means something other than the session's setting, as it does after `GLOBAL`.
    is_elsewhere: bool,
    /// What an earlier assignment gave `sql_mode`.
    result: Option<Quoting>,
}

impl Set {
    /// Notes the next token. `default` has the settings that the script started with, and `current` those in force.
    pub fn follow(
        &mut self,
        kind: Kind,
        text: &[u8],
        default: Quoting,
        current: Quoting,
        variables: &mut Variables,
    ) {
        let is_sql_mode = || {
            is_any(
                trim(text, b"`"),
                &["sql_mode", "@@sql_mode", "@@session.sql_mode", "@@local.sql_mode"],
            )
        };
        let Some(target) = self.target else {
            self.target = match kind {
                _ if is_any(
                    text,
                    &["set", "session", "local", "global", "persist", "persist_only", "statement"],
                ) =>
                {
                    self.is_elsewhere = !is_any(text, &["set", "session", "local"]);
                    None
                }
                _ if is_sql_mode() && (kind == Kind::Variable || !self.is_elsewhere) => {
                    Some(Target::SqlMode)
                }
                Kind::Variable => Some(Target::Variable(Name::of(text))),
                _ => Some(Target::Other),
            };
            return;
        };
        let bit = 1 << self.depth.min(62);
        let [first, second] = self.removing;
        self.depth = nested(self.depth, kind);
        match kind {
            Kind::RParen => self.removing = [first & !bit, second & !bit],
            Kind::Comma | Kind::Semicolon if self.depth == 0 => _ = self.finish(variables),
            Kind::Comma => self.removing = [first & !bit, second & !bit | first & bit],
            _ if is_any(text, &["replace", "list_drop"]) => self.removing[0] |= bit << 1,
            _ if kind == Kind::Default || is_any(text, &["@@global.sql_mode"]) => {
                self.value.0 |= Modes::of(default).0
            }
            Kind::Variable if is_sql_mode() => self.value.0 |= Modes::of(current).0,
            Kind::Variable => self.value.0 |= variables.get(Name::of(text)).0,
            Kind::Number if matches!(target, Target::SqlMode) => {
                let bits =
                    core::str::from_utf8(text).ok().and_then(|text| text.parse::<u64>().ok());
                self.value.0 |= bits.unwrap_or(0) as u32;
            }
            Kind::String if second & bit != 0 => self.value.0 &= !Modes::named(text).0,
            Kind::String | Kind::QuotedIdent | Kind::Ident => self.value.0 |= Modes::named(text).0,
            _ => {}
        }
    }

    /// Ends the current assignment. Returns the settings that this statement has given `sql_mode`, if any.
    pub fn finish(&mut self, variables: &mut Variables) -> Option<Quoting> {
        match self.target {
            Some(Target::SqlMode) => self.result = Some(self.value.quoting()),
            Some(Target::Variable(name)) => variables.set(name, self.value),
            Some(Target::Other) | None => {}
        }
        *self = Self { result: self.result, is_elsewhere: self.is_elsewhere, ..Self::default() };
        self.result
    }
}
