//! The lexer, and what users ask of it.

mod automaton;
mod drive;
mod history;
mod layout;
mod lex;
mod modes;
mod moves;
mod scanner;
#[cfg(feature = "alloc")]
mod snapshot;
mod state;
mod step;
mod supply;

use core::fmt;

use crate::text::{Position, Span, Text};
pub use automaton::{Automaton, Found, ModeChangeOf, Scan, Settings};
#[cfg(feature = "alloc")]
pub(crate) use drive::{Concluded, Consumer};
pub use history::{History, LayoutEffect, Previous, Trace};
pub use layout::{Layout, Marker};
pub use lex::{Lex, Lexer, Sink};
pub(crate) use modes::Modes;
pub use modes::{Mode, ModeChange, ModeStack, NoModes};
pub(crate) use scanner::{Bookmark, ReadAhead};
pub use scanner::{CompiledScanner, Halt, Scanner};
#[cfg(feature = "alloc")]
pub use snapshot::Snapshot;
#[cfg(feature = "alloc")]
pub(crate) use {scanner::Awaited, step::fieldless, supply::Supply};

impl<'s, T: Lex<'s>> CompiledScanner<'s, T::Source, T> {
    /// The lexer with this state.
    #[inline]
    pub fn with_extras(self, extras: T::Extras) -> Lexer<'s, T> {
        Lexer { scanner: self, extras }
    }
}

impl<'s, T: Lex<'s>> Lexer<'s, T> {
    /// A lexer at the start of `source`. `Token::lexer(source)` does the same.
    #[inline]
    pub fn new(source: &'s T::Source) -> Self
    where
        T::Extras: Default,
    {
        Self::with_extras(source, T::Extras::default())
    }

    /// A lexer at the start of `source`, with these extras.
    #[inline]
    pub fn with_extras(source: &'s T::Source, extras: T::Extras) -> Self {
        CompiledScanner::new(source).with_extras(extras)
    }

    /// The same lexer, which yields the variants that are marked `trivia` instead of skipping them.
    #[inline]
    #[must_use]
    pub fn with_trivia(mut self) -> Self {
        self.scanner.keep_trivia();
        self
    }

    /// The same lexer, for a source that is only the start of the input.
    ///
    /// It yields `None` at the first match that more input could change, and its span is then empty,
    /// where a lexer for the longer text must `resume`. Callbacks see only the text that it has.
    #[inline]
    #[must_use]
    pub fn partial(mut self) -> Self {
        self.scanner.make_partial();
        self
    }

    /// The next token or error, or `None` at the end of the input.
    #[inline(always)]
    pub fn next_token(&mut self) -> Option<Result<T, T::Error>> {
        step::next_item(self)
    }

    /// Where the last token or error lies, in bytes. After `None` it is empty, at the end.
    #[inline]
    pub fn span(&self) -> Span {
        self.scanner.span()
    }

    /// The text of the last token or error.
    #[inline]
    pub fn slice(&self) -> &'s T::Source {
        self.scanner.slice()
    }

    /// The whole input. A stream has none to give, and fails if a callback asks.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.scanner.note(ReadAhead::Looked);
        self.scanner.source()
    }

    /// The input after the last token. A stream has none to give, and fails if a callback asks.
    #[inline]
    pub fn remainder(&self) -> &'s T::Source {
        self.source().rest(self.scanner.end())
    }

    /// The line and column at which the last token or error starts.
    ///
    /// It counts from where it was last called, so calling it at every token takes linear time in
    /// all, on clones too. A lexer that is never asked or cloned counts nothing.
    // With `&self` it would lose to `Iterator::position` on a `&mut Lexer`, as in every callback.
    pub fn position(&mut self) -> Position {
        self.scanner.position_at(self.scanner.start())
    }

    /// The line and column of any byte offset, such as the start of an error's span.
    ///
    /// An offset inside a character means the next one, and one past the end means the end. It takes
    /// time for the distance from the place that was last asked about, and on going back into a long
    /// line, for that line, unless it was the last such. A stream fails if a callback
    /// calls it.
    pub fn position_at(&self, offset: usize) -> Position {
        self.scanner.position_at(self.source().boundary_from(offset))
    }

    /// Goes on from the same place with the rules of another token type, in its first mode.
    pub fn morph<U>(self) -> Lexer<'s, U>
    where
        U: Lex<'s, Source = T::Source>,
        T::Extras: Into<U::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`morph`](Self::morph), with these extras.
    pub fn morph_with_extras<U>(self, extras: U::Extras) -> Lexer<'s, U>
    where
        U: Lex<'s, Source = T::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Like [`morph`](Self::morph), with default extras.
    pub fn morph_default_extras<U>(self) -> Lexer<'s, U>
    where
        U: Lex<'s, Source = T::Source, Extras: Default>,
    {
        self.morph_with_extras(U::Extras::default())
    }

    /// Like [`morph`](Self::morph), with extras made from the present ones.
    pub fn morph_map_extras<U, F>(self, convert: F) -> Lexer<'s, U>
    where
        U: Lex<'s, Source = T::Source>,
        F: FnOnce(T::Extras) -> U::Extras,
    {
        self.scanner.morph().with_extras(convert(self.extras))
    }
}

impl<'s, T: Lex<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        step::next_item(self)
    }
}

impl<'s, T: Lex<'s, Extras: Clone>> Clone for Lexer<'s, T> {
    fn clone(&self) -> Self {
        // A clone can lex ahead.
        self.scanner.note(ReadAhead::Looked);
        self.scanner.count_lines_for_clones();
        self.scanner.clone().with_extras(self.extras.clone())
    }
}

impl<'s, T: Lex<'s, Extras: fmt::Debug>> fmt::Debug for Lexer<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("span", &self.span())
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}
