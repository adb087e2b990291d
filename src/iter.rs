//! Iterators that yield each token together with its span.
//!
//! Each wraps a [`Lexer`] and dereferences to it, so the lexer's methods stay available between items.

use core::fmt::{self, Debug};
use core::ops::{Deref, DerefMut};

use crate::lexer::{Lex, Lexer};
use crate::text::{Position, Span};

/// Yields each token or error with its span. See [`Lexer::spanned`].
pub struct SpannedIter<'s, T: Lex<'s>>(Lexer<'s, T>);

/// Yields `Ok((start, token, end))` for each token, and each error. See [`Lexer::triples`].
pub struct Triples<'s, T: Lex<'s>>(Lexer<'s, T>);

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// Turns the lexer into an iterator that yields each token or error with its span.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     #[derive(Debug, PartialEq)]
    ///     enum Token;
    ///     skip ' '+;
    ///     ['a'-'z']+ => Word;
    /// }
    ///
    /// let mut spanned = Token::lexer("to be").spanned();
    /// assert_eq!(spanned.next(), Some((Ok(Token::Word), 0..2)));
    /// assert_eq!(spanned.remainder(), " be");
    ///
    /// let mut triples = Token::lexer("to be").triples();
    /// assert_eq!(triples.nth(1), Some(Ok((3, Token::Word, 5))));
    /// ```
    #[inline]
    pub fn spanned(self) -> SpannedIter<'s, T> {
        SpannedIter(self)
    }

    /// Turns the lexer into an iterator of `Ok((start, token, end))` and errors, which is the form that a
    /// LALRPOP parser takes. [`spanned`](Self::spanned) has an example.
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
            // Without this method, `.position()` would resolve to `Iterator::position` before `Deref` is
            // tried.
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
