//! `eat` and `expect`, which take the cursor's next token only if it is of a given kind.
//!
//! When `expect` fails it returns an [`Unexpected`], from which a parser gets its "expected …, found …"
//! message.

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
        let kinds = kinds.into();
        match self.peek() {
            Some((Ok(token), span)) if kinds.contains(token.kind()) => {
                let taken = (token.clone(), span.clone());
                self.take_peeked();
                Some(taken)
            }
            _ => {
                kinds.add_to(self.tried.as_mut());
                None
            }
        }
    }

    /// Like [`eat`](Self::eat), but with an error that says what came instead. That item is not taken.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Clone, Debug, PartialEq)]
    /// #[lexer(kind = Kind)]
    /// enum Token {
    ///     #[token("(")]
    ///     Open,
    ///     #[token(")")]
    ///     Close,
    /// }
    ///
    /// let mut cursor = Token::lexer("((").cursor();
    /// assert_eq!(cursor.eat(Kind::Close), None);
    /// assert_eq!(cursor.eat(Kind::Open), Some((Token::Open, 0..1)));
    ///
    /// let error = cursor.expect(Kind::Close).unwrap_err();
    /// assert_eq!(error.to_string(), "expected `)`, found `(`");
    /// assert_eq!(error.span(), 1..2);
    /// ```
    ///
    /// # Errors
    ///
    /// If the next item is a token of another kind or a lexical error, or if the input has ended.
    #[inline]
    pub fn expect(
        &mut self,
        kinds: impl Into<KindSet<T::Kind>>,
    ) -> Result<(T, Span), Unexpected<T::Kind, T::Error>> {
        let expected = kinds.into();
        self.eat(expected).ok_or_else(|| self.in_place_of(expected))
    }

    /// The error for the next item, which is not taken. It expects every kind that [`eat`](Self::eat) and
    /// [`expect`](Self::expect) have tried since the last item was taken.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     #[derive(Clone, Copy, Debug)]
    ///     #[lexer(kind = Self)]
    ///     enum Token;
    ///
    ///     '+' => Plus;
    ///     ')' => Close;
    ///     ';' => Semicolon;
    /// }
    ///
    /// let mut cursor = Token::lexer(";").cursor();
    /// assert!(cursor.eat(Token::Plus).is_none() && cursor.eat(Token::Close).is_none());
    /// assert_eq!(cursor.unexpected().to_string(), "expected `+` or `)`, found `;`");
    /// ```
    #[must_use]
    pub fn unexpected(&mut self) -> Unexpected<T::Kind, T::Error> {
        self.peek();
        self.in_place_of(KindSet::of_words(self.tried.as_ref()))
    }

    /// The error for the item that has been peeked at.
    #[cold]
    fn in_place_of(&self, expected: KindSet<T::Kind>) -> Unexpected<T::Kind, T::Error> {
        let Some((item, span)) = self.peeked() else {
            return Unexpected { expected, found: None, span: self.lexer.span() };
        };
        let mut found = item.as_ref().map(T::kind).map_err(Clone::clone);
        let own_span = found.as_mut().err().and_then(T::__span_of_error);
        Unexpected { expected, found: Some(found), span: own_span.unwrap_or_else(|| span.clone()) }
    }
}

/// Why [`Cursor::expect`] failed, or what [`Cursor::unexpected`] found.
///
/// It displays as ``expected `(` or a number, found a name``, or as the lexical error that came next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unexpected<K: KindType, E = Error> {
    expected: KindSet<K>,
    found: Option<Result<K, E>>,
    span: Span,
}

impl<K: KindType, E> Unexpected<K, E> {
    /// The kinds that would have been accepted.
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

    /// The span of the item that came instead. At the end of the input it is empty.
    ///
    /// For an [`Error`] it is the error's own span, which may be only the bad escape in a string. For an error
    /// of your own type it is the text that the lexer has passed.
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
