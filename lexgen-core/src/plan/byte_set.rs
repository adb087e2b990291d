//! Sets of bytes.

use std::fmt;
use std::ops::{BitAnd, BitOr, Not};

use crate::automata::{CharSet, Universe};

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteSet([u128; 2]);

impl ByteSet {
    /// The bytes for which `test` holds.
    pub fn matching(mut test: impl FnMut(u8) -> bool) -> Self {
        (0..=u8::MAX).filter(|&byte| test(byte)).collect()
    }

    /// Whether the byte is a member.
    #[inline(always)]
    pub fn contains(self, byte: u8) -> bool {
        self.0[(byte >> 7) as usize] >> (byte & 0x7F) & 1 == 1
    }

    /// Adds a member.
    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte >> 7)] |= 1 << (byte & 0x7F);
    }

    /// How many members it has.
    pub fn len(self) -> usize {
        (self.0[0].count_ones() + self.0[1].count_ones()) as usize
    }

    /// Whether it has none.
    pub fn is_empty(self) -> bool {
        self.0 == [0; 2]
    }

    /// The members, in order.
    pub fn iter(self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(move |&byte| self.contains(byte))
    }

    /// The members as inclusive ranges.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        self.to_char_set().ranges().iter().map(|&(low, high)| (low as u8, high as u8)).collect()
    }

    fn to_char_set(self) -> CharSet {
        CharSet::new(self.iter().map(|byte| (byte.into(), byte.into())))
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::default();
        bytes.into_iter().for_each(|byte| set.insert(byte));
        set
    }
}

impl BitOr for ByteSet {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

impl BitAnd for ByteSet {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        !(!self | !other)
    }
}

impl Not for ByteSet {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0.map(|bits| !bits))
    }
}

impl fmt::Display for ByteSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_char_set().describe(Universe::Bytes, usize::MAX))
    }
}
