//! Reading input that arrives in chunks: each time that enough has come, a new reader goes on where the last stopped.

mod queue;
mod wait;
mod window;

use crate::reader::{Batch, Reader, Stop, View};
use crate::script::Script;
use crate::{Error, ErrorKind, Options, Span, StreamError};
pub use queue::{Found, TokenQueue};
use wait::Wait;
pub use window::{Strays, Window};

const DEFAULT_MAX_LEN: usize = 64 << 20;
/// How much of a whole input is copied at a time.
const CHUNK_LEN: usize = 64 << 10;
/// A reader starts with no memory of failed matches, so each must pass a fair part of what has arrived.
/// That keeps the time linear, and the queue short.
const READERS_PER_WINDOW: usize = 16;

/// Makes items of the reader's tokens, and holds them until they are asked for.
pub trait Queue {
    type Item;

    fn new(options: Options) -> (Self, Script)
    where
        Self: Sized;

    fn take(&mut self, batch: &Batch<'_>, view: View<'_>);

    fn finish(&mut self, _: &Script) {}

    fn pop(&mut self) -> Option<Result<Self::Item, Error>>;

    fn span_of(item: &Self::Item) -> Span;

    /// Where the first item that it holds or is making starts.
    fn start(&self) -> Option<usize>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Supply {
    More,
    Ended,
    /// It stops before bytes that are not UTF-8.
    Broken,
    /// It stops before offsets would overflow.
    Overflowed,
}

pub struct Stream<Q> {
    pub window: Window,
    pub max_len: usize,
    queue: Q,
    script: Script,
    /// Where the next reader starts.
    read: usize,
    wait: Option<Wait>,
    supply: Supply,
    has_read_all: bool,
    pub is_finished: bool,
}

impl<Q: Queue> Stream<Q> {
    pub fn new(options: Options, strays: Strays) -> Self {
        let ((queue, script), window) = (Q::new(options), Window::new(strays));
        let (max_len, supply) = (DEFAULT_MAX_LEN, Supply::More);
        Self {
            window,
            max_len,
            queue,
            script,
            read: 0,
            wait: None,
            supply,
            has_read_all: false,
            is_finished: false,
        }
    }

    /// The items of a whole input.
    pub fn through(input: &[u8], options: Options) -> impl Iterator<Item = Result<Q::Item, Error>> {
        let mut stream = Self { max_len: usize::MAX, ..Self::new(options, Strays::Replace) };
        let mut chunks = input.chunks(CHUNK_LEN);
        core::iter::from_fn(move || {
            while !stream.is_finished {
                match stream.next_item() {
                    Some(Ok(item)) => return Some(Ok(item)),
                    Some(Err(StreamError::Lex(error))) => return Some(Err(error)),
                    Some(Err(other)) => {
                        unreachable!("it has no limit, and takes any byte: {other}")
                    }
                    None => match chunks.next() {
                        Some(chunk) => stream.feed(chunk),
                        None => stream.finish(),
                    },
                }
            }
            None
        })
    }

    pub fn feed(&mut self, chunk: &[u8]) {
        if self.supply != Supply::More || self.is_finished {
            return;
        }
        self.window.forget_before(self.settled());
        if self.window.end().checked_add(chunk.len() + size_of::<char>()).is_none() {
            self.supply = Supply::Overflowed;
        } else if self.window.push(chunk).is_err() {
            self.supply = Supply::Broken;
        }
    }

    pub fn finish(&mut self) {
        if self.supply == Supply::More {
            self.supply = self.window.finish().map_or(Supply::Broken, |()| Supply::Ended);
        }
    }

    /// The offset before which it has yielded all that it will.
    pub fn settled(&self) -> usize {
        self.queue.start().unwrap_or(self.read)
    }

    #[inline]
    pub fn next_item(&mut self) -> Option<Result<Q::Item, StreamError>> {
        while !self.is_finished {
            let Some(item) = self.queue.pop() else {
                match self.read_more() {
                    Ok(true) => continue,
                    Ok(false) => return None,
                    Err(error) => return Some(self.fail(error)),
                }
            };
            let span = item.as_ref().map_or_else(Error::span, Q::span_of);
            return Some(match item {
                _ if span.len() > self.max_len => {
                    self.fail(StreamError::token_too_long(span.start, self.max_len))
                }
                item => item.map_err(StreamError::Lex),
            });
        }
        None
    }

    fn fail(&mut self, error: StreamError) -> Result<Q::Item, StreamError> {
        self.is_finished = true;
        Err(error)
    }

    /// Returns whether it has done anything.
    #[inline(never)]
    fn read_more(&mut self) -> Result<bool, StreamError> {
        let (start, end) = (self.settled(), self.window.end());
        let is_last = matches!(self.supply, Supply::Ended | Supply::Broken);
        if self.has_read_all {
            self.is_finished = true;
            return if self.supply == Supply::Broken {
                Err(StreamError::invalid_utf8(end))
            } else {
                Ok(false)
            };
        }
        let unread = self.window.text(self.read..end);
        if is_last || self.wait.as_mut().is_none_or(|wait| wait.is_over(unread, self.script.mode()))
        {
            self.read_on(is_last);
            Ok(true)
        } else if end - start > self.max_len {
            Err(StreamError::token_too_long(start, self.max_len))
        } else if self.supply == Supply::Overflowed {
            Err(StreamError::input_too_long(start))
        } else {
            Ok(false)
        }
    }

    fn read_on(&mut self, is_last: bool) {
        let view = self.window.view(is_last);
        let at = self.read - view.origin;
        let enough =
            at + ((view.text.len() - at) / READERS_PER_WINDOW).max(CHUNK_LEN / READERS_PER_WINDOW);
        let mut reader = Reader::new(view, at, self.script.clone());
        let stop = loop {
            let stop = reader.fill();
            // Where bad bytes cut the input short, they are the error to report.
            reader.batch.error.take_if(|(error, _)| {
                let is_at_end = error.span().end == self.window.end()
                    && error.kind() == ErrorKind::UnexpectedEnd;
                self.supply == Supply::Broken
                    && (is_at_end || error.kind() == ErrorKind::UnclosedMode)
            });
            self.queue.take(&reader.batch, view);
            if stop != Stop::Batch || reader.batch.covered > enough {
                break stop;
            }
        };
        let unread_len = view.text.len() - reader.batch.covered;
        (self.read, self.script) = (view.origin + reader.batch.covered, reader.script);
        self.wait =
            if let Stop::Needs(need) = stop { Some(Wait::new(need, unread_len)) } else { None };
        if stop == Stop::End {
            self.queue.finish(&self.script);
            self.has_read_all = true;
        }
    }
}
