//! The lexer: it takes a source text and a token type's tables, and yields items (tokens and errors).
//!
//! A [`Lexer`] is a [`Scanner`], which does all the work that involves none of the user's types, plus the
//! user's extras. This file has the basic public methods. The rest is divided by job:
//!
//! | Modules | Job |
//! |---|---|
//! | `lex`, `automaton` | The traits that the macros implement for a token type |
//! | `step`, `drive` | Find one match and run its action, or do so in a loop |
//! | `scanner` | The source, the current token, and the table-driven slow path |
//! | `state`, `modes`, `history`, `layout` | The state that is carried from one item to the next |
//! | `supply` | Whether more input may follow the source |
//! | `moves`, `snapshot` | Public methods that move the lexer, and that save and restore its state |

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
pub use history::{HasLayout, History, LayoutEffect, Previous, Trace};
#[cfg(feature = "alloc")]
pub(crate) use layout::is_blank;
pub use layout::{Layout, Marker};
pub use lex::{Lex, Lexer, Sink};
pub use modes::{Mode, ModeChange, ModeStack, Modes, NoModes};
pub(crate) use scanner::{Bookmark, ReadAhead};
pub use scanner::{CompiledScanner, Halt, Scanner};
#[cfg(feature = "alloc")]
pub use snapshot::Snapshot;
#[cfg(feature = "alloc")]
pub(crate) use {scanner::Awaited, step::fieldless, supply::Supply};

impl<'s, T: Lex<'s>> CompiledScanner<'s, T::Source, T> {
    /// Makes a lexer from this scanner and the user's extras.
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
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex("[a-z]+")]
    ///     Word,
    ///     #[regex(" +")]
    ///     #[lexer(trivia)]
    ///     Blank,
    /// }
    ///
    /// assert_eq!(Token::lexer(" a").next_token(), Some(Ok(Token::Word)));
    /// assert_eq!(Token::lexer(" a").with_trivia().next_token(), Some(Ok(Token::Blank)));
    /// ```
    #[inline]
    #[must_use]
    pub fn with_trivia(mut self) -> Self {
        self.scanner.keep_trivia();
        self
    }

    /// The same lexer, for a source that is only the start of the input.
    ///
    /// It yields `None` at the first match that more input could change. Its span is then empty, and marks
    /// the place where a lexer for the longer text must `resume`. Callbacks see only the text that has
    /// arrived.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     #[derive(Debug, PartialEq)]
    ///     enum Token<'s>;
    ///
    ///     skip ' ';
    ///     ['a'-'z']+ => Word(&'s str);
    /// }
    ///
    /// let mut lex = Token::lexer("one tw").partial();
    /// assert_eq!(lex.next_token(), Some(Ok(Token::Word("one"))));
    /// assert_eq!(lex.next_token(), None); // More letters could follow `tw`.
    /// assert_eq!(lex.remainder(), "tw");
    /// ```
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

    /// The byte range of the last token or error. After `None`, it is empty and lies where lexing stopped.
    #[inline]
    pub fn span(&self) -> Span {
        self.scanner.span()
    }

    /// The text of the last token or error.
    #[inline]
    pub fn slice(&self) -> &'s T::Source {
        self.scanner.slice()
    }

    /// The whole input.
    ///
    /// A stream does not hold the whole input, so it ends with an error if a callback calls this.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.scanner.note(ReadAhead::Looked);
        self.scanner.source()
    }

    /// The input after the last token.
    ///
    /// A stream may not have that text yet, so it ends with an error if a callback calls this.
    #[inline]
    pub fn remainder(&self) -> &'s T::Source {
        self.source().rest(self.scanner.end())
    }

    /// The line and column at which the last token or error starts.
    ///
    /// Each call counts on from the previous one, so calling this at every token takes linear time in all, on
    /// clones too. A lexer that is never asked for a position, and never cloned, does not count lines.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     enum Token;
    ///
    ///     skip [' ' '\n']+;
    ///     ['a'-'z']+ => Word;
    /// }
    ///
    /// let mut lex = Token::lexer("one\n  two");
    /// lex.nth(1);
    /// assert_eq!(lex.position().to_string(), "2:3");
    /// assert_eq!(lex.position_at(1).to_string(), "1:2");
    /// ```
    // If this took `&self`, method lookup on a `&mut Lexer`, which is what every callback has, would find
    // `Iterator::position` first.
    pub fn position(&mut self) -> Position {
        self.scanner.position_at(self.scanner.start())
    }

    /// The line and column of any byte offset, such as the start of an error's span.
    ///
    /// An offset inside a character means the next character, and an offset past the end means the end.
    ///
    /// The time is proportional to the distance from the offset that was last asked about. Going back into a
    /// long line also costs the length of that line, unless it is the long line that was last gone back into.
    /// A stream ends with an error if a callback calls this.
    pub fn position_at(&self, offset: usize) -> Position {
        self.scanner.position_at(self.source().boundary_from(offset))
    }

    /// Goes on from the same place with the rules of another token type, in that type's first mode.
    ///
    /// The extras are converted with `Into`.
    ///
    /// ```
    /// lexgen::lexer! {
    ///     enum Key;
    ///     ['a'-'z']+ '=' => Name;
    /// }
    /// lexgen::lexer! {
    ///     #[derive(Debug, PartialEq)]
    ///     enum Value<'s>;
    ///     [^'\n']+ => Text(&'s str);
    /// }
    ///
    /// let mut keys = Key::lexer("sum=a=b");
    /// keys.next_token();
    /// let mut values = keys.morph::<Value>();
    /// assert_eq!(values.next_token(), Some(Ok(Value::Text("a=b"))));
    /// ```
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
        // A callback could use the clone to lex ahead, which a stream cannot allow.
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
