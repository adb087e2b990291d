//! logos' traits for reading an input, for code that names them or calls their methods.
//!
//! The lexer itself reads `str` or `[u8]` directly, and does not go through these traits.
// logos declares two of these methods as `unsafe fn`. Only `Chunk::from_ptr` does anything unsafe here.
#![allow(unsafe_code)]

use core::fmt::Debug;
use core::ops::{Deref, Range};

/// Text or bytes, or anything that dereferences to them.
#[allow(clippy::len_without_is_empty)]
pub trait Source {
    /// A slice of the source: `&str` or `&[u8]`.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// The length in bytes.
    fn len(&self) -> usize;

    /// The byte or the array of bytes at `offset`, if it lies within the source.
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C>;

    /// The slice for `range`, if both its ends are boundaries.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// The slice for `range`.
    ///
    /// # Safety
    ///
    /// Both ends of the range must be boundaries.
    #[cfg(not(feature = "forbid_unsafe"))]
    unsafe fn slice_unchecked(&self, range: Range<usize>) -> Self::Slice<'_> {
        self.slice(range).expect("the range lies on boundaries")
    }

    /// The first boundary from `index` on.
    fn find_boundary(&self, index: usize) -> usize {
        (index..self.len()).find(|&at| self.is_boundary(at)).unwrap_or(index.max(self.len()))
    }

    /// Whether `index` is a boundary: a character boundary in text, or any offset up to the length in bytes.
    fn is_boundary(&self, index: usize) -> bool;

    #[doc(hidden)]
    fn __as_slice(&self) -> Self::Slice<'_> {
        self.slice(0..self.len()).expect("the ends are boundaries")
    }
}

macro_rules! sources {
    ($($source:ty: $is_boundary:expr;)*) => {$(
        impl Source for $source {
            type Slice<'a> = &'a Self;

            #[inline]
            fn len(&self) -> usize {
                Self::len(self)
            }

            #[inline]
            fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
                let bytes: &[u8] = self.as_ref();
                C::__first_of(bytes.get(offset..)?)
            }

            #[inline]
            fn slice(&self, range: Range<usize>) -> Option<&Self> {
                self.get(range)
            }

            #[inline]
            fn is_boundary(&self, index: usize) -> bool {
                $is_boundary(self, index)
            }

            #[inline(always)]
            fn __as_slice(&self) -> &Self {
                self
            }
        }
    )*};
}

sources! {
    str: str::is_char_boundary;
    [u8]: |bytes: &[u8], index| index <= bytes.len();
}

impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    fn len(&self) -> usize {
        T::Target::len(self)
    }

    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        T::Target::read(self, offset)
    }

    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        T::Target::slice(self, range)
    }

    fn is_boundary(&self, index: usize) -> bool {
        T::Target::is_boundary(self, index)
    }
}

/// A fixed number of bytes that [`Source::read`] can give: `u8` or `&[u8; N]`.
pub trait Chunk<'source>: Sized + Copy + PartialEq + Eq {
    /// How many bytes it has.
    const SIZE: usize;

    /// The chunk at `ptr`.
    ///
    /// # Safety
    ///
    /// [`SIZE`](Self::SIZE) bytes from there must be readable, and unchanged for `'source`.
    #[cfg(not(feature = "forbid_unsafe"))]
    unsafe fn from_ptr(ptr: *const u8) -> Self {
        // SAFETY: the caller guarantees that `SIZE` bytes at `ptr` are readable, and unchanged for `'source`.
        let bytes = unsafe { core::slice::from_raw_parts(ptr, Self::SIZE) };
        Self::__first_of(bytes).expect("it has that size")
    }

    /// The chunk at the start of `bytes`, if there are enough of them.
    #[cfg(feature = "forbid_unsafe")]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        Self::__first_of(bytes)
    }

    #[doc(hidden)]
    fn __first_of(bytes: &'source [u8]) -> Option<Self>;
}

impl Chunk<'_> for u8 {
    const SIZE: usize = 1;

    #[inline]
    fn __first_of(bytes: &[u8]) -> Option<Self> {
        bytes.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {
    const SIZE: usize = N;

    #[inline]
    fn __first_of(bytes: &'source [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}
