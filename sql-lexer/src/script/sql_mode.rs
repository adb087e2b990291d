//! Follows MySQL's `SET` as far as it bears on quotes. A dump saves `sql_mode` in a variable, changes it, and restores it.
//!
//! No expression is evaluated. A value has the modes that its strings, numbers and variables have, less those that
//! `REPLACE` or `list_drop` names.

use super::{Quoting, nested};
use crate::Kind;
use crate::bytes::{is_any, trim};

/// How many variables that hold one of the two modes are remembered.
const MAX_VARIABLES: usize = 8;

/// The modes that matter, as the server numbers them.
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

/// A hash of a variable's name, since lexing allocates nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Name(u64);

impl Name {
    /// FNV-1a.
    fn of(text: &[u8]) -> Self {
        let add = |hash: u64, byte: u8| {
            (hash ^ u64::from(byte.to_ascii_lowercase())).wrapping_mul(0x100_0000_01B3)
        };
        Self(text.iter().copied().fold(0xCBF2_9CE4_8422_2325, add))
    }
}

/// User variables, the latest first.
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

/// A `SET` statement under way.
#[derive(Clone, Copy, Debug, Default)]
pub struct Set {
    /// What the current assignment changes, once it has said.
    target: Option<Target>,
    value: Modes,
    depth: usize,
    /// A bit for each depth at which it is in the first argument of a call that removes, and in the second.
    removing: [u64; 2],
    /// Whether a bare name is not the session's variable, as after `GLOBAL`.
    is_elsewhere: bool,
    /// What an earlier assignment gave `sql_mode`.
    result: Option<Quoting>,
}

impl Set {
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
        let (bit, [first, second]) = (1 << self.depth.min(62), self.removing);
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

    /// Ends the current assignment. Returns what `sql_mode` has been given.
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
