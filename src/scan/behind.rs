//! Sums up the text before a token, as far as a lexer's anchors can see it.
//!
//! `\A`, `^` and `\b` look at one unit behind them. A snapshot holds no text, so it keeps a sample unit that
//! the lexer's anchors cannot tell from the real one. With only `\b`, for example, every ASCII letter becomes
//! `a`, and a line end or the start of the input becomes a space. Two snapshots are then equal even if their
//! real units differ in a way that no rule can see.

#[cfg(feature = "alloc")]
use crate::text::lossy::last_unit;

/// What the anchors in a lexer's rules ask about the unit behind them.
#[derive(Clone, Copy)]
pub struct Anchors {
    /// Some rule asks whether there is no such unit, because the input starts there.
    pub start: bool,
    /// Some rule asks whether the unit ends a line.
    pub lines: bool,
    /// Some rule asks whether the unit is a word character.
    pub words: bool,
}

/// The bytes of a sample unit, padded with zeros. All zeros stand for the start of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Behind([u8; size_of::<char>()]);

impl Anchors {
    /// The sample for the last unit of `before`. `reads_bytes` says that every byte is a unit.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn sample(self, before: &[u8], reads_bytes: bool) -> Behind {
        let ascii = match before.last() {
            None if self.start => 0,
            Some(&line_end @ (b'\n' | b'\r')) if self.lines => line_end,
            Some(b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_') if self.words => b'a',
            // Only the tables know which characters beyond ASCII are word characters, so keep the real one.
            Some(0x80..) if self.words && !reads_bytes => return Behind::of(last_unit(before)),
            _ => b' ',
        };
        Behind([ascii, 0, 0, 0])
    }
}

impl Behind {
    #[cfg(feature = "alloc")]
    fn of(unit: &[u8]) -> Self {
        let mut bytes = [0; size_of::<char>()];
        bytes[..unit.len()].copy_from_slice(unit);
        Self(bytes)
    }

    /// The sample, as a text that can stand in for all the input before the token.
    #[inline]
    pub(crate) fn as_text(&self) -> &[u8] {
        &self.0[..self.0.iter().take_while(|&&byte| byte != 0).count()]
    }
}
