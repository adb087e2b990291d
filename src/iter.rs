//! Iterators that give each token its place.

use core::fmt::{self, Debug};
use core::ops::{Deref, DerefMut};

use crate::lexer::{Lex, Lexer};
use crate::text::{Position, Span};

/// Yields each token or error with its span. See [`Lexer::spanned`].
pub struct SpannedIter<'s, T: Lex<'s>>(Lexer<'s, T>);

/// Yields `Ok((start, token, end))` for each token, and each error. See [`Lexer::triples`].
pub struct Triples<'s, T: Lex<'s>>(Lexer<'s, T>);

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// An iterator of each token or error with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'s, T> {
        SpannedIter(self)
    }

    /// An iterator of `Ok((start, token, end))` and errors, as a LALRPOP parser takes them.
    #[inline]
    pub fn triples(self) -> Triples<'s, T> {
        Triples(self)
    }
}

impl<'s, T: Lex<'s>> Iterator for SpannedIter<'s, T> {
    type Item = (Result<T, T::Error>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next_token()?, self.0.span()))
    }
}

impl<'s, T: Lex<'s>> Iterator for Triples<'s, T> {
    type Item = Result<(usize, T, usize), T::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let item = self.0.next_token()?;
        let Span { start, end } = self.0.span();
        Some(item.map(|token| (start, token, end)))
    }
}

macro_rules! wraps_lexer {
    ($($wrapper:ident),*) => {$(
        impl<'s, T: Lex<'s>> $wrapper<'s, T> {
            /// The line and column of the last item. See [`Lexer::position`].
            // Through `Deref` it would lose to `Iterator::position`.
            pub fn position(&mut self) -> Position {
                self.0.position()
            }
        }

        impl<'s, T: Lex<'s, Extras: Clone>> Clone for $wrapper<'s, T> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<'s, T: Lex<'s, Extras: Debug>> Debug for $wrapper<'s, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($wrapper)).field(&self.0).finish()
            }
        }

        impl<'s, T: Lex<'s>> Deref for $wrapper<'s, T> {
            type Target = Lexer<'s, T>;

            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl<'s, T: Lex<'s>> DerefMut for $wrapper<'s, T> {
            fn deref_mut(&mut self) -> &mut Self::Target {
                &mut self.0
            }
        }
    )*};
}

wraps_lexer!(SpannedIter, Triples);
