//! The lexer: its state, and what users ask of it.

mod moves;
mod munch;

use core::cell::Cell;
use core::fmt;

use crate::modes::Modes;
use crate::position::Landmark;
use crate::scan::FailedStates;
use crate::source::Text;
use crate::{Cursor, ErrorKind, Lex, Position, Span, SpannedIter, Triples};
pub use munch::Sink;
#[cfg(feature = "alloc")]
pub(crate) use munch::plain;

/// Yields the tokens of one input. Make one with `Token::lexer(input)`.
///
/// Its tokens, skips and errors cover the input exactly. It allocates nothing, takes time linear in
/// the input, and no input makes it panic.
// The fields of every token come first, where short instructions reach them. `start` and `end` lie
// apart, or `span` would load as one vector what was stored as two words, and stall.
#[repr(C)]
pub struct Lexer<'s, T: Lex<'s>> {
    pub(crate) start: usize,
    /// What the shortcuts may read: the source, or nothing while the table walk must take over.
    /// Their one bounds check thus also stands for every rare condition.
    pub(crate) open: &'s [u8],
    pub(crate) end: usize,
    pub(crate) source: &'s T::Source,
    /// The offset of `source` in the whole input. Only a stream's is not 0.
    pub(crate) origin: usize,
    pub(crate) landmark: Cell<Landmark>,
    pub(crate) supply: Supply,
    pub(crate) interruption: Option<Interruption>,
    has_ended: bool,
    /// Set by whatever looks at input that a stream may not hold.
    pub(crate) has_read_ahead: Cell<bool>,
    /// The user's own state, for callbacks. Its type is the `extras` option.
    pub extras: T::Extras,
    pub(crate) modes: T::Modes,
    pub(crate) guard: T::Guard,
}

/// How much of the input `source` is.
#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(crate) enum Supply {
    Whole,
    /// Part of a stream, and more may follow.
    More,
    /// The last part of a stream.
    Last,
    /// The last part of a stream before bytes that are not UTF-8.
    Cut,
}

/// Why the lexer cannot simply go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Interruption {
    /// It was asked for something impossible, and owes an error.
    Fault(ErrorKind),
    /// The match depends on input that a stream has yet to supply.
    MatchStarved,
    /// So does the end that `extend` looks for.
    ExtendStarved,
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
        Self {
            extras,
            source,
            open: source.raw(),
            start: 0,
            end: 0,
            origin: 0,
            supply: Supply::Whole,
            interruption: None,
            has_ended: false,
            has_read_ahead: Cell::new(false),
            landmark: Cell::new(Landmark::START),
            modes: T::Modes::new(),
            guard: T::Guard::NONE,
        }
    }

    /// The next token or error, or `None` at the end of the input.
    #[inline(always)]
    pub fn next_token(&mut self) -> Option<Result<T, T::Error>> {
        munch::next_item(self)
    }

    /// Where the last token or error lies, in bytes.
    #[inline]
    pub fn span(&self) -> Span {
        self.origin + self.start..self.origin + self.end
    }

    /// The text of the last token or error.
    #[inline]
    pub fn slice(&self) -> &'s T::Source {
        self.source.part(self.start..self.end)
    }

    /// The whole input. A stream has none to give, and fails if a callback asks.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.has_read_ahead.set(true);
        self.source
    }

    /// The input after the last token. A stream has none to give, and fails if a callback asks.
    #[inline]
    pub fn remainder(&self) -> &'s T::Source {
        self.source().rest(self.end)
    }

    /// The line and column at which the last token or error starts.
    ///
    /// It counts from where it was last called, so calling it at every token takes linear time in
    /// all, and never calling it takes none.
    // With `&self` it would lose to `Iterator::position` on a `&mut Lexer`, as in every callback.
    pub fn position(&mut self) -> Position {
        self.start_position()
    }

    /// The line and column of any byte offset, such as the start of an error's span.
    ///
    /// An offset inside a character means the next one, and one past the end means the end. It takes
    /// time for the distance from the place that was last asked about. A stream fails if a callback
    /// calls it.
    pub fn position_at(&self, offset: usize) -> Position {
        self.position_in_source(self.source().boundary_from(offset))
    }

    pub(crate) fn start_position(&self) -> Position {
        self.position_in_source(self.start)
    }

    fn position_in_source(&self, offset: usize) -> Position {
        self.landmark.set(self.landmark.get().moved_to(self.source, offset));
        self.landmark.get().position
    }

    /// An iterator of each token or error with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'s, T> {
        SpannedIter::new(self)
    }

    /// An iterator of `Ok((start, token, end))` and errors, as a LALRPOP parser takes them.
    #[inline]
    pub fn triples(self) -> Triples<'s, T> {
        Triples::new(self)
    }

    /// A cursor, which can also peek at the next token and recall the last.
    #[inline]
    pub fn cursor(self) -> Cursor<'s, T> {
        Cursor::new(self)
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
        let Self { extras, source, start, end, origin, supply, interruption, landmark, .. } = self;
        let fresh = Lexer::with_extras(source, convert(extras));
        let mut morphed = Lexer { start, end, origin, supply, interruption, landmark, ..fresh };
        morphed.reopen();
        morphed
    }

    /// Lets the shortcuts see the source, unless something needs the table walk.
    #[inline(always)]
    pub(crate) fn reopen(&mut self) {
        let is_clear = self.interruption.is_none() && self.guard.is_empty();
        self.open = if is_clear { self.source.raw() } else { &[] };
    }

    #[inline]
    pub(crate) fn interrupt(&mut self, interruption: Interruption) {
        self.interruption.get_or_insert(interruption);
        self.open = &[];
    }
}

impl<'s, T: Lex<'s>> Iterator for Lexer<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        munch::next_item(self)
    }
}

impl<'s, T: Lex<'s, Extras: Clone>> Clone for Lexer<'s, T> {
    fn clone(&self) -> Self {
        // A clone can lex ahead.
        self.has_read_ahead.set(true);
        Self {
            extras: self.extras.clone(),
            has_read_ahead: self.has_read_ahead.clone(),
            landmark: self.landmark.clone(),
            modes: self.modes.clone(),
            guard: self.guard.clone(),
            ..*self
        }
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
