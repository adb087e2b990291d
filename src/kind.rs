//! Kinds of token, and sets of them.
//!
//! A token's *kind* is its variant without the payload. The `kind` option generates an enum of kinds, and a
//! parser uses sets of them to say which tokens it expects. A set is an array of bits whose length the macro
//! picks, so it needs no allocator and can be built in a `const`.

use core::fmt::{self, Debug, Display};
use core::hash::Hash;
use core::ops::BitOr;

/// An enum of token kinds, as the `kind` option generates it. Only the macros can implement this trait.
pub trait KindType: Copy + Display + Into<u16> + 'static {
    /// An array of words with a bit for each kind.
    #[doc(hidden)]
    type __Bits: Copy + Eq + Hash + AsRef<[u64]> + AsMut<[u64]> + Send + Sync + Unpin;

    #[doc(hidden)]
    const __NO_BITS: Self::__Bits;

    #[doc(hidden)]
    const __KINDS: &'static [Self];
}

/// A token type that has the `kind` option. Use it as a bound in code that takes any such type.
///
/// ```
/// use lexgen::{HasKind, KindSet};
///
/// lexgen::lexer! {
///     #[lexer(kind = Kind)]
///     enum Token;
///
///     '+' => Plus;
///     '-' => Minus;
///     ['0'-'9']+ => Number(u64);
/// }
///
/// fn kinds_in<T: HasKind>(tokens: impl Iterator<Item = T>) -> KindSet<T::Kind> {
///     tokens.map(|token| token.kind()).collect()
/// }
///
/// let seen = kinds_in(Token::lexer("1+2+3").flatten());
/// assert_eq!(Vec::from_iter(seen), [Kind::Plus, Kind::Number]);
/// assert!(!seen.contains(Kind::Minus));
/// assert_eq!((seen | Kind::Minus).len(), 3);
/// ```
pub trait HasKind {
    /// The enum that the `kind` option generates.
    type Kind: KindType;

    /// The token's variant, without its payload.
    fn kind(&self) -> Self::Kind;
}

/// A set of kinds, with a bit for each. Make one with [`kinds!`](crate::kinds).
///
/// It displays as a list in the order of the enum, such as `` `(`, a number or a name ``.
#[derive(Clone, Copy)]
pub struct KindSet<K: KindType>(K::__Bits);

impl<K: KindType> KindSet<K> {
    /// The set of no kinds.
    pub const EMPTY: Self = Self(K::__NO_BITS);

    /// Whether the set holds this kind.
    #[inline]
    pub fn contains(&self, kind: K) -> bool {
        let number = usize::from(kind.into());
        self.0.as_ref()[number / 64] >> (number % 64) & 1 == 1
    }

    /// The number of kinds in the set.
    pub fn len(&self) -> usize {
        self.0.as_ref().iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether the set holds no kinds.
    pub fn is_empty(&self) -> bool {
        *self == Self::EMPTY
    }

    /// Iterates over the kinds in the set, in the order of the enum.
    pub fn iter(&self) -> KindSetIter<K> {
        KindSetIter(*self)
    }

    /// Adds the members to a set that is kept as bare words.
    #[inline(always)]
    pub(crate) fn add_to(&self, words: &mut [u64]) {
        words.iter_mut().zip(self.0.as_ref()).for_each(|(word, more)| *word |= more);
    }

    pub(crate) fn of_words(words: &[u64]) -> Self {
        let mut set = Self::EMPTY;
        set.0.as_mut().copy_from_slice(words);
        set
    }
}

impl<K: KindType<__Bits = [u64; WORDS]>, const WORDS: usize> KindSet<K> {
    /// The kinds that are in either set. Unlike `|`, this works in a `const`.
    #[must_use]
    pub const fn union(mut self, other: Self) -> Self {
        let mut word = 0;
        while word < WORDS {
            self.0[word] |= other.0[word];
            word += 1;
        }
        self
    }

    #[doc(hidden)]
    pub const fn __of_number(number: u16) -> Self {
        let mut words = [0; WORDS];
        words[number as usize / 64] = 1 << (number % 64);
        Self(words)
    }

    /// Each enum of kinds has a method of this name too, so that `kinds!` can take both kinds and sets.
    #[doc(hidden)]
    pub const fn __to_set(self) -> Self {
        self
    }
}

/// A [`KindSet`] of these kinds, and of all the kinds in these sets. It works in a `const`.
///
/// ```
/// use lexgen::{KindSet, kinds};
///
/// lexgen::lexer! {
///     #[lexer(kind = Kind)]
///     enum Token;
///
///     '(' => Open;
///     #[lexer(name = "a number")] ['0'-'9']+ => Number(u64);
///     '-' => Minus;
/// }
///
/// const OPERAND: KindSet<Kind> = kinds![Kind::Number, Kind::Open];
/// assert!(OPERAND.contains(Token::Number(7).kind()));
/// assert_eq!(kinds![OPERAND, Kind::Minus].to_string(), "`(`, a number or `-`");
/// ```
#[macro_export]
macro_rules! kinds {
    () => { $crate::KindSet::EMPTY };
    ($first:expr $(, $more:expr)* $(,)?) => { $first.__to_set()$(.union($more.__to_set()))* };
}

impl<K: KindType> From<K> for KindSet<K> {
    #[inline]
    fn from(kind: K) -> Self {
        let mut set = Self::EMPTY;
        let number = usize::from(kind.into());
        set.0.as_mut()[number / 64] = 1 << (number % 64);
        set
    }
}

/// The right operand may be a kind or a set.
impl<K: KindType, Other: Into<Self>> BitOr<Other> for KindSet<K> {
    type Output = Self;

    #[inline]
    fn bitor(mut self, other: Other) -> Self {
        other.into().add_to(self.0.as_mut());
        self
    }
}

impl<K: KindType> FromIterator<K> for KindSet<K> {
    fn from_iter<I: IntoIterator<Item = K>>(kinds: I) -> Self {
        kinds.into_iter().fold(Self::EMPTY, BitOr::bitor)
    }
}

impl<K: KindType> IntoIterator for KindSet<K> {
    type Item = K;
    type IntoIter = KindSetIter<K>;

    fn into_iter(self) -> KindSetIter<K> {
        self.iter()
    }
}

/// The kinds in a [`KindSet`], in the order of the enum.
#[derive(Clone, Debug)]
pub struct KindSetIter<K: KindType>(KindSet<K>);

impl<K: KindType> Iterator for KindSetIter<K> {
    type Item = K;

    fn next(&mut self) -> Option<K> {
        let (index, word) = self.0.0.as_mut().iter_mut().enumerate().find(|(_, it)| **it != 0)?;
        let number = index * 64 + word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some(K::__KINDS[number])
    }
}

impl<K: KindType> Default for KindSet<K> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<K: KindType> PartialEq for KindSet<K> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<K: KindType> Eq for KindSet<K> {}

impl<K: KindType> Hash for KindSet<K> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<K: KindType> Display for KindSet<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(last) = self.len().checked_sub(1) else { return f.write_str("nothing") };
        for (place, kind) in self.iter().enumerate() {
            let joint = match place {
                0 => "",
                _ if place == last => " or ",
                _ => ", ",
            };
            write!(f, "{joint}{kind}")?;
        }
        Ok(())
    }
}

impl<K: KindType> Debug for KindSet<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("KindSet").field(&format_args!("{self}")).finish()
    }
}
