//! logos' `Lexer` and `SpannedIter`, built on lexgen's scanner.
//!
//! This lexer has logos' methods, and only `native` and `into_native` beside them. Any further method could
//! hide one of the same name that a user has added with an extension trait.

use core::fmt::{self, Debug};
use core::ops::{Deref, DerefMut};
use core::panic::RefUnwindSafe;

use lexgen::__private::CompiledScanner;

use crate::derived::Derived;
use crate::{Logos, Source, Span};

/// Yields the tokens of one input. Make one with `Token::lexer(input)`.
// `unchecked` casts between this struct and `lexgen::Lexer`, which has the same two fields in the same order.
#[repr(C)]
pub struct Lexer<'source, Token: Logos<'source>> {
    pub(crate) scanner: CompiledScanner<'source, Token::Source, Token>,
    /// The user's own state, for callbacks. Its type is the `extras` option.
    pub extras: Token::Extras,
}

impl<'source, Token: Logos<'source>> Lexer<'source, Token> {
    /// A lexer at the start of `source`.
    #[inline]
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// A lexer at the start of `source`, with these extras.
    #[inline]
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self { scanner: CompiledScanner::<_, Token>::new(source), extras }
    }

    /// A lexer for a source that is only the start of the input. Where more input could change the next
    /// token, it yields `None`, and its [`remainder`](Self::remainder) is the text to lex again.
    #[inline]
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Default::default())
    }

    /// Like [`new_partial`](Self::new_partial), with these extras.
    #[inline]
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        let mut lexer = Self::with_extras(source, extras);
        lexer.scanner.make_partial();
        lexer
    }

    /// The whole input.
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.scanner.source()
    }

    /// Where the last token or error lies, in bytes.
    #[inline]
    pub fn span(&self) -> Span {
        self.scanner.span()
    }

    #[doc(hidden)]
    #[deprecated = "use `span`"]
    pub fn range(&self) -> Span {
        self.span()
    }

    /// The text of the last token or error.
    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'source> {
        self.scanner.slice().__as_slice()
    }

    /// The input after the last token.
    #[inline]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'source> {
        self.scanner.remainder().__as_slice()
    }

    /// Extends the current token by `n` bytes.
    ///
    /// # Panics
    ///
    /// If that passes the end of the input, or ends inside a character.
    #[inline]
    pub fn bump(&mut self, n: usize) {
        assert!(self.scanner.try_extend_by(n), "Invalid Lexer bump");
    }

    /// An iterator of each token or error with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter(self)
    }

    /// Goes on from the same place with the rules of another token type.
    pub fn morph<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        Token::Extras: Into<Token2::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`morph`](Self::morph), with these extras.
    pub fn morph_with_extras<Token2>(self, extras: Token2::Extras) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Like [`morph`](Self::morph), with default extras.
    pub fn morph_default_extras<Token2>(self) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source, Extras: Default>,
    {
        self.morph_with_extras(Default::default())
    }

    /// Like [`morph`](Self::morph), with extras made from the present ones.
    pub fn morph_map_extras<Token2, F>(self, convert: F) -> Lexer<'source, Token2>
    where
        Token2: Logos<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Token2::Extras,
    {
        Lexer { scanner: self.scanner.morph(), extras: convert(self.extras) }
    }
}

impl<'source, Token: Derived<'source>> Lexer<'source, Token> {
    /// Converts this into lexgen's lexer, for methods that take it by value, such as `cursor`.
    #[inline]
    pub fn into_native(self) -> lexgen::Lexer<'source, Token> {
        self.scanner.with_extras(self.extras)
    }
}

impl<'source, Token: Logos<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        Token::__next(self)
    }
}

impl<'source, Token: Logos<'source, Extras: Clone> + Clone> Clone for Lexer<'source, Token> {
    fn clone(&self) -> Self {
        Self { scanner: self.scanner.clone(), extras: self.extras.clone() }
    }
}

impl<'source, Token: Logos<'source, Source: Debug, Extras: Debug>> Debug for Lexer<'source, Token> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Lexer");
        fields.field("source", &self.source()).field("extras", &self.extras).finish_non_exhaustive()
    }
}

impl<'source, Token: Logos<'source, Extras: RefUnwindSafe>> RefUnwindSafe
    for Lexer<'source, Token>
{
}

/// Yields each token or error with its span. See [`Lexer::spanned`].
pub struct SpannedIter<'source, Token: Logos<'source>>(Lexer<'source, Token>);

impl<'source, Token: Logos<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (Result<Token, Token::Error>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

impl<'source, Token: Logos<'source, Extras: Clone> + Clone> Clone for SpannedIter<'source, Token> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'source, Token: Logos<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'source, Token: Logos<'source>> DerefMut for SpannedIter<'source, Token> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
