//! Reads a script that arrives in chunks. `Feeder` and `Splitter` are both built on this module.
//!
//! A `lexgen::Feeder` holds the text, and lends its lexer to the [`Reader`] whenever enough new text has
//! arrived. The resulting tokens or parts wait in a [`Queue`], as spans into that text. The feeder is told to
//! keep all the text from the first item that has not been yielded.

use core::ops::ControlFlow;

use lexgen::{Lexer, Streamable};

use crate::reader::{Data, Reader};
use crate::rules::ByteKind;
use crate::source::{Rules, View};
use crate::{Error, Kind, Options, Span, StreamError};

const DEFAULT_MAX_LEN: usize = 64 << 20;

/// Turns the reader's items into tokens or parts, and holds those until they are asked for.
pub trait Queue {
    type Item;
    /// How the reader is to cut up data.
    const DATA: Data;
    /// How much text the stream must be able to hold, however low the limit on an item is.
    const MIN_HELD_LEN: usize;

    fn new(options: Options) -> Self;

    /// Reads a batch of items. Returns `Break` if the text in the view has run out.
    fn fill<K: Rules>(
        &mut self,
        reader: &mut Reader,
        lexer: &mut Lexer<'_, K>,
        view: View,
    ) -> ControlFlow<()>;

    fn pop(&mut self) -> Option<Result<Self::Item, Error>>;

    fn span_of(item: &Self::Item) -> Span;

    /// The offset in the whole input at or after which all the items that have yet to be popped start.
    fn settled(&self) -> usize;
}

/// A feeder for UTF-8, or one for any bytes.
pub enum Input {
    Text(lexgen::Feeder<Kind>),
    Bytes(lexgen::Feeder<ByteKind>),
}

/// Evaluates an expression with whichever feeder an [`Input`] has.
macro_rules! with_feeder {
    ($input:expr, |$feeder:ident| $expression:expr) => {
        match $input {
            Input::Text($feeder) => $expression,
            Input::Bytes($feeder) => $expression,
        }
    };
}

impl Input {
    /// The text of an item of a stream of UTF-8.
    #[inline]
    pub fn text(&self, span: Span) -> &str {
        let Self::Text(feeder) = self else { unreachable!("a stream of bytes has no text") };
        feeder.text(span).expect("an item's text is kept until the next is asked for")
    }

    /// The text of an item, as bytes.
    #[inline]
    pub fn bytes(&self, span: Span) -> &[u8] {
        let bytes = with_feeder!(self, |feeder| feeder.text(span).map(AsRef::as_ref));
        bytes.expect("an item's text is kept until the next is asked for")
    }
}

fn feeder<K: Streamable<State = ()>>(options: Options) -> lexgen::Feeder<K> {
    let feeder = lexgen::Feeder::with_extras(());
    if options.keeps_trivia { feeder.with_trivia() } else { feeder }
}

/// A script that is being read from chunks, into tokens or parts according to `Q`.
pub struct Stream<Q> {
    input: Input,
    reader: Reader,
    queue: Q,
    max_len: usize,
    has_too_long_item: bool,
}

impl<Q: Queue> Stream<Q> {
    pub fn of_text(options: Options) -> Self {
        Self::new(Input::Text(feeder(options)), options)
    }

    pub fn of_bytes(options: Options) -> Self {
        Self::new(Input::Bytes(feeder(options)), options)
    }

    fn new(mut input: Input, options: Options) -> Self {
        let reader = Reader::new(options, Q::DATA);
        with_feeder!(&mut input, |feeder| feeder.switch_mode(reader.script.mode()));
        let stream =
            Self { input, reader, queue: Q::new(options), max_len: 0, has_too_long_item: false };
        stream.max_len(DEFAULT_MAX_LEN)
    }

    /// Limits the length of an item, and so the text that is held.
    pub fn max_len(self, max_len: usize) -> Self {
        let held_len = max_len.max(Q::MIN_HELD_LEN);
        let input = match self.input {
            Input::Text(feeder) => Input::Text(feeder.max_token_len(held_len)),
            Input::Bytes(feeder) => Input::Bytes(feeder.max_token_len(held_len)),
        };
        Self { input, max_len, ..self }
    }

    #[inline]
    pub fn input(&self) -> &Input {
        &self.input
    }

    pub fn reader(&self) -> &Reader {
        &self.reader
    }

    pub fn feed(&mut self, chunk: &[u8]) {
        if !self.has_too_long_item {
            self.keep_unsettled_text();
            with_feeder!(&mut self.input, |feeder| feeder.feed(chunk));
        }
    }

    pub fn finish(&mut self) {
        with_feeder!(&mut self.input, |feeder| feeder.finish());
    }

    pub fn is_finished(&self) -> bool {
        self.has_too_long_item || with_feeder!(&self.input, |feeder| feeder.is_finished())
    }

    /// See [`Queue::settled`].
    pub fn settled(&self) -> usize {
        self.queue.settled()
    }

    #[inline]
    pub fn next_item(&mut self) -> Option<Result<Q::Item, StreamError>> {
        while !self.has_too_long_item {
            let Some(item) = self.queue.pop() else {
                match self.fill_queue()? {
                    Ok(()) => continue,
                    Err(StreamError::TokenTooLong { offset, .. }) => {
                        return Some(Err(StreamError::token_too_long(offset, self.max_len)));
                    }
                    Err(error) => return Some(Err(error)),
                }
            };
            let span = item.as_ref().map_or_else(Error::span, Q::span_of);
            if span.len() > self.max_len {
                self.has_too_long_item = true;
                return Some(Err(StreamError::token_too_long(span.start, self.max_len)));
            }
            return Some(item.map_err(StreamError::Lex));
        }
        None
    }

    #[inline(never)]
    fn fill_queue(&mut self) -> Option<Result<(), StreamError>> {
        self.keep_unsettled_text();
        let Self { input, reader, queue, .. } = self;
        with_feeder!(input, |feeder| feeder.lend(|lexer, loan| {
            let view = View::lent(lexer, loan);
            let flow = queue.fill(reader, lexer, view);
            reader.pass(view, lexer.span().end);
            flow
        }))
    }

    fn keep_unsettled_text(&mut self) {
        let settled = self.settled();
        with_feeder!(&mut self.input, |feeder| feeder.keep_from(settled));
    }
}
