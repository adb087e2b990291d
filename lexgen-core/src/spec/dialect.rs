//! Which derive a spec was written for, and what that choice means for the later stages.
//!
//! Only `spec` knows of dialects. Every later stage reads the one [`Conventions`] field that concerns it.

use crate::automata::Priority;

/// Whose reading of a spec holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// That of `#[derive(Lexer)]` and `lexer!`.
    Lexgen,
    /// That of `#[derive(Logos)]`.
    Logos,
}

/// The points on which lexgen and logos give the same rules different meanings.
#[derive(Clone, Copy)]
pub struct Conventions {
    /// The name of the attribute that holds the enum's options, for help to show.
    pub attribute: &'static str,
    /// How rules that match the same text are ranked.
    pub ties: Ties,
    /// Whether it is an error if a rule wins on no input, or if there are no rules.
    pub rules_must_win: bool,
    /// Whether `(?&name)` pastes the text of a regex, even inside a class. If not, it stands for an expression.
    pub pastes_subpatterns: bool,
    /// Whether a lazy repeat stops early. If not, it takes the longest match as any repeat does.
    pub heeds_laziness: bool,
    /// Whether a regex may spell a character as several bytes in a lexer of text.
    pub joins_bytes: bool,
    /// Whether a repeat of a class such as `[^\n]` also takes bytes that are not UTF-8, as before logos 0.16.
    pub repeats_take_any_byte: bool,
    /// Whether an error takes in the next character if some token could go on with its first byte.
    pub errors_end_by_bytes: bool,
    /// Whether a partial lexer stops before the spaces that end its text. If not, it skips them.
    pub stops_before_last_spaces: bool,
    /// Whether a token is wherever its callback has left the lexer. If not, the lexer makes sure that it
    /// has advanced.
    pub trusts_callbacks: bool,
    /// Whether a function is called in place as a callback, so that it may take `&Lexer` too.
    pub calls_in_place: bool,
    /// Whether the callback of a variant with a field of type `()` may return what that of a unit variant may.
    pub overlooks_unit_fields: bool,
    /// Whether the token type gets methods of its own, such as `lexer`. If not, they come from a trait.
    pub adds_methods: bool,
}

/// How rules that match the same text are ranked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ties {
    /// By `priority`, then a literal before a pattern, then as they are written.
    ByOrder,
    /// By `priority`, whose default grows with the rule's shortest match. Equal priorities are an error.
    ByLength,
}

impl Conventions {
    /// Those of lexgen's own macros.
    pub const LEXGEN: Self = Self {
        attribute: "lexer",
        ties: Ties::ByOrder,
        rules_must_win: true,
        pastes_subpatterns: false,
        heeds_laziness: true,
        joins_bytes: false,
        repeats_take_any_byte: false,
        errors_end_by_bytes: false,
        stops_before_last_spaces: false,
        trusts_callbacks: false,
        calls_in_place: false,
        overlooks_unit_fields: false,
        adds_methods: true,
    };

    /// Those of logos 0.16.
    pub(super) const LOGOS: Self = Self {
        attribute: "logos",
        ties: Ties::ByLength,
        rules_must_win: false,
        pastes_subpatterns: true,
        heeds_laziness: false,
        joins_bytes: true,
        repeats_take_any_byte: false,
        errors_end_by_bytes: true,
        stops_before_last_spaces: true,
        trusts_callbacks: true,
        calls_in_place: true,
        overlooks_unit_fields: true,
        adds_methods: false,
    };
}

impl Dialect {
    pub(super) fn derive(self) -> &'static str {
        match self {
            Self::Lexgen => "Lexer",
            Self::Logos => "Logos",
        }
    }

    pub(super) fn greatest_priority(self) -> Priority {
        match self {
            Self::Lexgen => i32::MAX.into(),
            Self::Logos => u64::MAX.into(),
        }
    }
}
