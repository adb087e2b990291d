//! Sets of characters or bytes, stored as sorted ranges, and how they are printed in messages and diagrams.

use std::fmt::Write;

use super::sorting::ascending;

/// A Unicode scalar value, or a byte in a byte lexer.
pub type Unit = u32;

/// What a lexer reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Universe {
    /// Characters, from a `str`.
    Unicode,
    /// Bytes, from a `[u8]`.
    Bytes,
}

const SURROGATES: (Unit, Unit) = (0xD800, 0xDFFF);

impl Universe {
    /// Every unit.
    pub fn all(self) -> CharSet {
        CharSet::new([(0, self.last())])
    }

    /// The highest unit.
    pub fn last(self) -> Unit {
        match self {
            Self::Unicode => char::MAX.into(),
            Self::Bytes => u8::MAX.into(),
        }
    }

    /// Units as they would stand in a Rust string literal, with the quotes.
    pub fn quote(self, units: &[Unit]) -> String {
        match self {
            Self::Unicode => {
                let mut text = String::new();
                for &unit in units {
                    text.extend(char::from_u32(unit));
                }
                format!("{text:?}")
            }
            Self::Bytes => {
                let mut bytes = Vec::new();
                for &unit in units {
                    bytes.push(unit as u8);
                }
                format!("b\"{}\"", bytes.escape_ascii())
            }
        }
    }
}

/// A set of units. Its inclusive ranges are sorted, do not touch, and hold no surrogates, so equal sets
/// compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharSet(Vec<(Unit, Unit)>);

impl CharSet {
    /// The union of inclusive ranges given in any order.
    pub fn new(ranges: impl IntoIterator<Item = (Unit, Unit)>) -> Self {
        let mut listed = Vec::new();
        for range in ranges {
            listed.push(range);
        }
        Self::from_ranges(&listed)
    }

    /// The body of [`Self::new`], kept apart so that it is not compiled again for each type of iterator.
    pub(crate) fn from_ranges(ranges: &[(Unit, Unit)]) -> Self {
        let mut pieces = Vec::new();
        for &(low, high) in ranges {
            if low < SURROGATES.0 {
                pieces.push((low, high.min(SURROGATES.0 - 1)));
            }
            if high > SURROGATES.1 {
                pieces.push((low.max(SURROGATES.1 + 1), high));
            }
        }
        // Large sets, such as Unicode's classes, arrive sorted.
        if !pieces.is_sorted() {
            let mut lows = Vec::with_capacity(pieces.len());
            for &(low, _) in &pieces {
                lows.push(low as usize);
            }
            let unsorted = std::mem::take(&mut pieces);
            for &index in &ascending(&lows) {
                pieces.push(unsorted[index]);
            }
        }
        let mut merged: Vec<(Unit, Unit)> = Vec::with_capacity(pieces.len());
        for &(low, high) in &pieces {
            match merged.last_mut() {
                Some(last) if low <= last.1 + 1 => last.1 = last.1.max(high),
                _ => merged.push((low, high)),
            }
        }
        Self(merged)
    }

    /// The set of one unit.
    pub fn single(unit: Unit) -> Self {
        Self::from_ranges(&[(unit, unit)])
    }

    /// The inclusive ranges, in order.
    pub fn ranges(&self) -> &[(Unit, Unit)] {
        &self.0
    }

    /// Whether the unit is a member.
    pub fn contains(&self, unit: Unit) -> bool {
        let after = self.0.partition_point(|range| range.0 <= unit);
        after > 0 && unit <= self.0[after - 1].1
    }

    /// Every unit of the universe that is not a member.
    pub fn complement(&self, universe: Universe) -> Self {
        universe.all().without(self)
    }

    /// The members that are not in `other`.
    pub fn without(&self, other: &Self) -> Self {
        let mut left = Vec::new();
        let mut holes = &other.0[..];
        for &(mut low, high) in &self.0 {
            while let [(start, end), later @ ..] = holes {
                if *start > high {
                    break;
                }
                if *start > low {
                    left.push((low, start - 1));
                }
                low = low.max(end + 1);
                if *end > high {
                    break;
                }
                holes = later;
            }
            if low <= high {
                left.push((low, high));
            }
        }
        Self(left)
    }

    /// The member that reads best in an example.
    pub fn example(&self) -> Option<Unit> {
        const PREFERRED: [(u8, u8); 4] = [(b'a', b'z'), (b'0', b'9'), (b'!', b'~'), (b' ', b' ')];
        for &(low, high) in &PREFERRED {
            for byte in low..=high {
                if self.contains(byte.into()) {
                    return Some(byte.into());
                }
            }
        }
        // The characters from 0x7F to 0xA0 are controls and a space, which would not show.
        let printable = self.0.iter().find(|range| range.0 > 0xA0);
        Some(printable.or(self.0.first())?.0)
    }

    /// The set in regex notation, such as `[a-z]`, cut after `max_ranges` ranges.
    pub fn describe(&self, universe: Universe, max_ranges: usize) -> String {
        match self.0[..] {
            [(low, high)] if low == high && low != Unit::from(b' ') => {
                let mut text = String::new();
                write_unit(&mut text, low, universe, "\\");
                text
            }
            _ if *self == universe.all() => "any".into(),
            _ => self.bracketed(universe, max_ranges),
        }
    }

    /// Like [`Self::describe`], but always in brackets, even if the set has one member.
    pub fn bracketed(&self, universe: Universe, max_ranges: usize) -> String {
        let complement = self.complement(universe);
        let mut text = String::new();
        let negated = complement.0.len() < self.0.len();
        let shown = if negated { &complement.0 } else { &self.0 };
        text.push_str(if negated { "[^" } else { "[" });
        for &(low, high) in shown.iter().take(max_ranges) {
            write_unit(&mut text, low, universe, "\\[]^-");
            if high > low + 1 {
                text.push('-');
            }
            if high > low {
                write_unit(&mut text, high, universe, "\\[]^-");
            }
        }
        if shown.len() > max_ranges {
            let more = shown.len() - max_ranges;
            let _ = write!(text, " … {more} more range{}", if more == 1 { "" } else { "s" });
        }
        text + "]"
    }
}

/// Appends a unit in regex notation. The characters in `special` get a backslash.
fn write_unit(text: &mut String, unit: Unit, universe: Universe, special: &str) {
    let is_printable = |c: char| universe == Universe::Unicode && c.escape_debug().len() == 1;
    let _ = match char::from_u32(unit) {
        Some(c) if special.contains(c) => write!(text, "\\{c}"),
        Some(c @ ('\t' | '\n' | '\r')) => write!(text, "{}", c.escape_default()),
        Some(c) if c.is_ascii_graphic() || c == ' ' || is_printable(c) => write!(text, "{c}"),
        _ if unit <= 0xFF => write!(text, "\\x{unit:02X}"),
        _ => write!(text, "\\u{{{unit:X}}}"),
    };
}
