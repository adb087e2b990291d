//! Takes a token by its kind, and says what was wanted if another comes.

use core::fmt::{self, Debug, Display};

use super::Cursor;
use crate::error::Error;
use crate::kind::{HasKind, KindSet, KindType};
use crate::lexer::Lex;
use crate::text::Span;

/// These need the `kind` option. `kinds` is one kind or a [`KindSet`].
impl<'s, T: Lex<'s, Error: Clone> + HasKind + Clone> Cursor<'s, T> {
    /// Takes the next item if it is a token of one of these kinds.
    #[inline]
    pub fn eat(&mut self, kinds: impl Into<KindSet<T::Kind>>) -> Option<(T, Span)> {
        let (Ok(token), span) = self.peek()? else { return None };
        if !kinds.into().contains(token.kind()) {
            return None;
        }
        let taken = (token.clone(), span.clone());
        self.take_peeked();
        Some(taken)
    }

    /// The same, or an error that says what came instead. That item is not taken.
    ///
    /// # Errors
    ///
    /// If the next item is a token of another kind or a lexical error, or there is none.
    #[inline]
    pub fn expect(
        &mut self,
        kinds: impl Into<KindSet<T::Kind>>,
    ) -> Result<(T, Span), Unexpected<T::Kind, T::Error>> {
        let expected = kinds.into();
        self.eat(expected).ok_or_else(|| self.unexpected(expected))
    }

    #[cold]
    fn unexpected(&self, expected: KindSet<T::Kind>) -> Unexpected<T::Kind, T::Error> {
        let (found, span) = match self.peeked() {
            Some((item, span)) => {
                (Some(item.as_ref().map(T::kind).map_err(Clone::clone)), span.clone())
            }
            None => (None, self.lexer.span()),
        };
        Unexpected { expected, found, span }
    }
}

/// Why [`Cursor::expect`] failed.
///
/// It displays as ``expected `(` or a number, found a name``, or as the lexical error that came next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unexpected<K: KindType, E = Error> {
    expected: KindSet<K>,
    found: Option<Result<K, E>>,
    span: Span,
}

impl<K: KindType, E> Unexpected<K, E> {
    /// The kinds that would have done.
    pub fn expected(&self) -> KindSet<K> {
        self.expected
    }

    /// The kind of the token that came instead, if one did.
    pub fn found(&self) -> Option<K> {
        self.found.as_ref()?.as_ref().ok().copied()
    }

    /// The lexical error that came instead, if one did.
    pub fn lexical_error(&self) -> Option<&E> {
        self.found.as_ref()?.as_ref().err()
    }

    /// Where that lies. At the end of the input it is empty.
    pub fn span(&self) -> Span {
        self.span.clone()
    }
}

impl<K: KindType, E: Display> Display for Unexpected<K, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.found {
            Some(Ok(kind)) => write!(f, "expected {}, found {kind}", self.expected),
            Some(Err(error)) => error.fmt(f),
            None => write!(f, "expected {}, found the end of the input", self.expected),
        }
    }
}

impl<K: KindType + Debug, E: Debug + Display> core::error::Error for Unexpected<K, E> {}
