//! Looks: anchors such as `^`, and word boundaries such as `\b`.
//!
//! A look is a condition on the two neighbours of a position, the unit behind it and the unit ahead. Looks
//! can tell only six kinds of [`Neighbor`] apart, so the automata track the kind and not the unit.

pub use regex_syntax::hir::Look;
use regex_syntax::hir::{Class, HirKind};

use super::{CharSet, Unit};

/// What stands on one side of a position, as far as any look can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Neighbor {
    /// The start or the end of the input.
    Edge,
    /// `\n`.
    LineFeed,
    /// `\r`.
    CarriageReturn,
    /// `[0-9A-Za-z_]`.
    AsciiWord,
    /// Any other `\w`.
    UnicodeWord,
    /// Anything else.
    Other,
}

impl Neighbor {
    /// Every kind, in the order of their discriminants.
    pub const ALL: [Self; 6] = [
        Self::Edge,
        Self::LineFeed,
        Self::CarriageReturn,
        Self::AsciiWord,
        Self::UnicodeWord,
        Self::Other,
    ];

    pub(super) fn of(unit: Unit) -> Self {
        match char::from_u32(unit) {
            Some('\n') => Self::LineFeed,
            Some('\r') => Self::CarriageReturn,
            Some('0'..='9' | 'A'..='Z' | 'a'..='z' | '_') => Self::AsciiWord,
            Some(c) if regex_syntax::is_word_character(c) => Self::UnicodeWord,
            _ => Self::Other,
        }
    }
}

/// A set of [`Neighbor`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Neighbors(u8);

impl Neighbors {
    /// The empty set.
    pub const NONE: Self = Self(0);
    /// The set of every kind.
    pub const ANY: Self = Self((1 << Neighbor::ALL.len()) - 1);

    /// The neighbours ahead for which `look` holds, given the neighbour behind.
    pub(super) fn satisfying(look: Look, behind: Neighbor) -> Self {
        let mut bits = 0;
        for ahead in Neighbor::ALL {
            if holds(look, behind, ahead) {
                bits |= 1 << ahead as u8;
            }
        }
        Self(bits)
    }

    /// Whether the set has this member.
    pub fn contains(self, neighbor: Neighbor) -> bool {
        self.0 & 1 << neighbor as u8 != 0
    }

    pub(super) fn bits(self) -> u8 {
        self.0
    }

    pub(super) fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub(super) fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// What a grammar's looks ask about the neighbour behind them. A lexer's snapshot keeps only that much.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Anchors {
    /// Whether some look asks if the position is the start of the input.
    pub start: bool,
    /// Whether some look asks if the unit behind ends a line.
    pub lines: bool,
    /// Whether some look asks if the unit behind is a word character.
    pub words: bool,
}

impl Anchors {
    pub(super) fn of(looks: &[Look]) -> Self {
        let tell_from_other = |behind| {
            let differs = |&look| {
                Neighbors::satisfying(look, behind) != Neighbors::satisfying(look, Neighbor::Other)
            };
            looks.iter().any(differs)
        };
        Self {
            start: tell_from_other(Neighbor::Edge),
            lines: tell_from_other(Neighbor::LineFeed) || tell_from_other(Neighbor::CarriageReturn),
            words: tell_from_other(Neighbor::AsciiWord),
        }
    }
}

/// Whether the look asks about Unicode's word characters.
pub fn is_unicode_word(look: Look) -> bool {
    regex_syntax::hir::LookSet::singleton(look).contains_word_unicode()
}

/// Whether a look holds between these two neighbours.
pub(super) fn holds(look: Look, behind: Neighbor, ahead: Neighbor) -> bool {
    use Neighbor::{AsciiWord, CarriageReturn, Edge, LineFeed, UnicodeWord};
    let is_word = |side| side == AsciiWord || (side == UnicodeWord && is_unicode_word(look));
    let ends_line = |side| matches!(side, Edge | LineFeed | CarriageReturn);
    let splits_crlf = behind == CarriageReturn && ahead == LineFeed;
    match look {
        Look::Start => behind == Edge,
        Look::End => ahead == Edge,
        Look::StartLF => matches!(behind, Edge | LineFeed),
        Look::EndLF => matches!(ahead, Edge | LineFeed),
        Look::StartCRLF => ends_line(behind) && !splits_crlf,
        Look::EndCRLF => ends_line(ahead) && !splits_crlf,
        Look::WordAscii | Look::WordUnicode => is_word(behind) != is_word(ahead),
        Look::WordAsciiNegate | Look::WordUnicodeNegate => is_word(behind) == is_word(ahead),
        Look::WordStartAscii | Look::WordStartUnicode => !is_word(behind) && is_word(ahead),
        Look::WordEndAscii | Look::WordEndUnicode => is_word(behind) && !is_word(ahead),
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !is_word(behind),
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !is_word(ahead),
    }
}

/// The sets that the alphabet must keep apart for `look` to be decided by class.
pub(super) fn observed_sets(look: Look) -> Vec<CharSet> {
    let line_feed = CharSet::single('\n'.into());
    let carriage_return = CharSet::single('\r'.into());
    match look {
        Look::Start | Look::End => vec![],
        Look::StartLF | Look::EndLF => vec![line_feed],
        Look::StartCRLF | Look::EndCRLF => vec![line_feed, carriage_return],
        _ if is_unicode_word(look) => vec![class_of(r"\w")],
        _ => vec![class_of("[0-9A-Za-z_]")],
    }
}

fn class_of(regex: &str) -> CharSet {
    match regex_syntax::parse(regex).map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => {
            let mut ranges = Vec::new();
            for range in class.ranges() {
                ranges.push((range.start().into(), range.end().into()));
            }
            CharSet::from_ranges(&ranges)
        }
        _ => unreachable!("`{regex}` is a class"),
    }
}
