//! Which derive a spec was written for.

/// Whose reading of a spec holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// That of `#[derive(Lexer)]` and `lexer!`.
    Lexgen,
    /// That of `#[derive(Logos)]`.
    Logos,
}

impl Dialect {
    /// The name of the attribute that holds the enum's options.
    pub fn attribute(self) -> &'static str {
        match self {
            Self::Lexgen => "lexer",
            Self::Logos => "logos",
        }
    }

    pub(super) fn derive(self) -> &'static str {
        match self {
            Self::Lexgen => "Lexer",
            Self::Logos => "Logos",
        }
    }
}
