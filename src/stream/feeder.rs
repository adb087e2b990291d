//! [`Feeder`], the stream into which the user pushes chunks of input.
//!
//! `Reader` is built on it. The two differ only in the `pull` function that they pass to `token_with` and
//! `lexeme_with`, which is called when the lexer needs more input. A reader's `pull` reads a chunk, and a
//! feeder's gives up, so that the user sees `None`.

use core::fmt::{self, Debug};
use core::ops::ControlFlow;

use super::error::StreamError;
use super::refill::{Refill, Stop};
use super::streamable::{Lexeme, Streamable};
use super::unchecked::{Detached, Item, Lent, SelfReferential};
use crate::lexer::{Lex, Lexer, Mode, ModeStack, ReadAhead, Supply};
use crate::text::{Position, Span, Text};

/// A lexer that is fed its input in chunks, for sockets and async code. Make one with
/// `Token::feeder()`.
///
/// It yields the tokens, spans and positions of lexing the whole input, wherever the chunks are cut.
/// Each token comes as soon as no later input could change it.
///
/// ```
/// # use lexgen::Lexer;
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip " +")]
/// enum Token<'s> {
///     #[regex("[a-z]+")]
///     Word(&'s str),
/// }
///
/// let mut feeder = Token::feeder();
/// feeder.feed(b"one tw");
/// assert_eq!(feeder.next_token(), Some(Ok(Token::Word("one"))));
/// assert!(feeder.next_token().is_none()); // `tw` may go on
/// feeder.feed(b"o");
/// feeder.finish();
/// assert_eq!(feeder.next_token().unwrap()?, Token::Word("two"));
/// # Ok::<(), lexgen::StreamError>(())
/// ```
pub struct Feeder<T: Streamable> {
    pub(super) lexer: SelfReferential<T>,
    pub(super) refill: Refill,
}

/// What a stream returns when it is asked for its next `I`.
type Next<I, T> = Option<Result<I, StreamError<<T as Streamable>::Failure>>>;

impl<T: Streamable> Feeder<T> {
    /// A feeder with these extras.
    pub fn with_extras(extras: T::State) -> Self {
        let mut lexer = Lexer::with_extras(T::Text::EMPTY, extras);
        lexer.scanner.set_supply(Supply::More);
        Self { lexer: SelfReferential::new(lexer), refill: Refill::new() }
    }

    /// Sets how many bytes one token may have, which bounds the memory. The default is 64 MiB.
    ///
    /// A longer token ends the stream with [`StreamError::TokenTooLong`].
    ///
    /// ```
    /// # use lexgen::StreamError;
    /// lexgen::lexer! {
    ///     enum Token;
    ///     ['a'-'z']+ => Word;
    /// }
    ///
    /// let mut feeder = Token::feeder().max_token_len(4);
    /// feeder.feed("endless");
    /// assert!(matches!(feeder.next_token(), Some(Err(StreamError::TokenTooLong { offset: 0, .. }))));
    /// assert!(feeder.is_finished());
    /// ```
    #[must_use]
    pub fn max_token_len(mut self, bytes: usize) -> Self {
        self.refill.max_token_len = bytes;
        self
    }

    /// The same feeder, which yields the variants that are marked `trivia` instead of skipping them.
    #[must_use]
    pub fn with_trivia(mut self) -> Self {
        self.lexer.edit(|detached| detached.lexer.scanner.keep_trivia());
        self
    }

    /// Adds a chunk of input. The feeder holds it until its tokens are taken, so take them after each chunk.
    ///
    /// A chunk may end inside a character. After [`finish`](Self::finish), or an error that ends the stream,
    /// chunks are ignored.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        let chunk = chunk.as_ref();
        self.lexer.edit(|detached| self.refill.feed(detached, chunk));
    }

    /// Says that the input has ended, which releases the last tokens.
    pub fn finish(&mut self) {
        self.lexer.edit(|detached| self.refill.end_input(detached));
    }

    /// The next token or error.
    ///
    /// `None` means that the feeder needs more input or has finished. [`is_finished`](Self::is_finished)
    /// tells which.
    #[inline]
    pub fn next_token(&mut self) -> Option<Result<T::Token<'_>, StreamError<T::Failure>>> {
        self.token_with(|_, _| ControlFlow::Break(None))
    }

    /// The next token or lexical error, with its text, span and position.
    pub fn next_lexeme(&mut self) -> Option<Result<Lexeme<'_, T>, StreamError<T::Failure>>> {
        self.lexeme_with(|_, _| ControlFlow::Break(None))
    }

    /// Whether the feeder has yielded its last item.
    pub fn is_finished(&self) -> bool {
        self.refill.is_finished
    }

    /// Where the last token or error lies in the whole input, in bytes.
    ///
    /// After `None` it is the empty span up to which the input has been lexed, as in a `Lexer`.
    #[inline]
    pub fn span(&self) -> Span {
        self.lexer.get().span()
    }

    /// The text of the last token or error.
    #[inline]
    pub fn slice(&self) -> &T::Text {
        self.lexer.get().slice()
    }

    /// The line and column at which the last token or error starts.
    pub fn position(&mut self) -> Position {
        self.lexer.get().scanner.position_in_stream()
    }

    /// The extras.
    pub fn extras(&self) -> &T::State {
        &self.lexer.get().extras
    }

    /// The extras, to change.
    pub fn extras_mut(&mut self) -> &mut T::State {
        self.lexer.extras_mut()
    }

    /// Like `next_token`, but calls `pull` whenever the lexer needs more input.
    #[inline(always)]
    pub(super) fn token_with(
        &mut self,
        pull: impl FnMut(&mut Refill, &mut Detached<T>) -> ControlFlow<Stop<T>>,
    ) -> Next<T::Token<'_>, T> {
        Some(self.item_with(pull)?.and_then(|(item, _)| item.map_err(StreamError::Lex)))
    }

    /// Like `next_lexeme`, but calls `pull` whenever the lexer needs more input.
    #[inline(always)]
    pub(super) fn lexeme_with(
        &mut self,
        pull: impl FnMut(&mut Refill, &mut Detached<T>) -> ControlFlow<Stop<T>>,
    ) -> Next<Lexeme<'_, T>, T> {
        Some(self.item_with(pull)?.map(|(token, lexer)| Lexeme {
            token,
            text: lexer.slice(),
            span: lexer.span(),
            position: lexer.scanner.position_at(lexer.scanner.start()),
        }))
    }

    /// The next item, and the lexer, which can say where that item lies.
    #[inline(always)]
    fn item_with(
        &mut self,
        mut pull: impl FnMut(&mut Refill, &mut Detached<T>) -> ControlFlow<Stop<T>>,
    ) -> Next<(Item<'_, T>, &Lent<'_, T>), T> {
        let Self { lexer, refill } = self;
        let limit = refill.max_token_len;
        // An item that fails this test is dropped, and `until_ready` reports the reason.
        let is_allowed = |lexer: &Lent<'_, T>| {
            let may_read_ahead = <T::Token<'static> as Lex>::__HAS_CALLBACKS;
            lexer.scanner.end() - lexer.scanner.start() <= limit
                && !(may_read_ahead && lexer.scanner.read_ahead() != ReadAhead::No)
        };
        match lexer.next_item(is_allowed, |detached| refill.until_ready(detached, &mut pull)) {
            Ok(item) => Some(Ok(item)),
            Err(stop) => stop.map(Err),
        }
    }
}

impl<T, M, const DEPTH: usize> Feeder<T>
where
    T: Streamable<Token<'static>: Lex<'static, Mode = M, __Modes = ModeStack<M, DEPTH>>>,
    M: Mode,
{
    /// The current mode.
    pub fn mode(&self) -> M {
        self.lexer.modes().current()
    }

    /// Replaces the current mode, for all the input that has not been lexed yet.
    ///
    /// Call it before the first token is asked for, or right after a token. Once the feeder has
    /// asked for more input, it may have skipped some text in the old mode.
    pub fn switch_mode(&mut self, mode: M) {
        if mode.index() != self.mode().index() {
            self.lexer.edit(|detached| {
                detached.lexer.switch_mode(mode);
                self.refill.stop_waiting(detached);
            });
        }
    }
}

impl<T: Streamable<State: Debug>> Debug for Feeder<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Feeder")
            .field("span", &self.span())
            .field("extras", self.extras())
            .finish_non_exhaustive()
    }
}
