//! Sets of characters or bytes, as sorted ranges.

use std::fmt::Write;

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
                let text: String = units.iter().filter_map(|&unit| char::from_u32(unit)).collect();
                format!("{text:?}")
            }
            Self::Bytes => {
                let bytes: Vec<u8> = units.iter().map(|&unit| unit as u8).collect();
                format!("b\"{}\"", bytes.escape_ascii())
            }
        }
    }
}

/// Inclusive ranges that are sorted, do not touch, and hold no surrogates.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharSet(Vec<(Unit, Unit)>);

impl CharSet {
    /// The union of inclusive ranges given in any order.
    pub fn new(ranges: impl IntoIterator<Item = (Unit, Unit)>) -> Self {
        let mut pieces = Vec::new();
        for (low, high) in ranges {
            if low < SURROGATES.0 {
                pieces.push((low, high.min(SURROGATES.0 - 1)));
            }
            if high > SURROGATES.1 {
                pieces.push((low.max(SURROGATES.1 + 1), high));
            }
        }
        pieces.sort_unstable();
        let mut merged: Vec<(Unit, Unit)> = Vec::with_capacity(pieces.len());
        for (low, high) in pieces {
            match merged.last_mut() {
                Some(last) if low <= last.1 + 1 => last.1 = last.1.max(high),
                _ => merged.push((low, high)),
            }
        }
        Self(merged)
    }

    /// The set of one unit.
    pub fn single(unit: Unit) -> Self {
        Self::new([(unit, unit)])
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
        let (mut left, mut holes) = (Vec::new(), &other.0[..]);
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
        let preferred = PREFERRED.iter().flat_map(|&(low, high)| low..=high).map(Unit::from);
        let printable_starts = self.0.iter().map(|range| range.0).filter(|&low| low > 0xA0);
        preferred
            .chain(printable_starts)
            .find(|&unit| self.contains(unit))
            .or(self.0.first().map(|range| range.0))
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

    /// The same, in brackets even if it has one member.
    pub fn bracketed(&self, universe: Universe, max_ranges: usize) -> String {
        let (complement, mut text) = (self.complement(universe), String::new());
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
