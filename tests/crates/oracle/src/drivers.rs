//! Runs a generated lexer in each way that the runtime offers, and converts the results to the model's types.

use std::cell::Cell;
use std::io::{self, Read};
use std::ops::ControlFlow;

use lexgen::__private::buffer_forcing_lanes;
use lexgen::{Error, ErrorKind, Feeder, Lex, Lexeme, Lexer, Reader, Span, StreamError, Streamable};
use lexgen_model::{Fault, Item, Kind, Start};

use crate::{Subject, resuming};

/// Checking the snapshots all through a long input would only slow the tests.
const MAX_CHECKED_SNAPSHOTS: usize = 100;

/// A generated token type.
pub(crate) trait Observed<'s>: Lex<'s, Extras = u64, Error = Error> + Clone {
    const KEEPS_TRIVIA: bool;

    fn kind(&self) -> Kind;

    fn enter(_: &mut Lexer<'s, Self>, mode: usize) {
        assert_eq!(mode, 0, "this lexer has one mode");
    }

    fn push_current(_: &mut Lexer<'s, Self>) {
        panic!("this lexer has one mode");
    }
}

/// `str` or `[u8]`.
pub(crate) trait View: AsRef<[u8]> {
    fn of(bytes: &[u8]) -> &Self;
}

impl View for str {
    fn of(bytes: &[u8]) -> &Self {
        std::str::from_utf8(bytes).expect("inputs for text are UTF-8")
    }
}

impl View for [u8] {
    fn of(bytes: &[u8]) -> &Self {
        bytes
    }
}

/// A generated token type for every lifetime at once, since a stream lends each token for a different one.
pub(crate) trait Family:
    for<'s> Streamable<Text: View, State = u64, Failure = Error, Token<'s>: Observed<'s>> + 'static
{
}

impl<T> Family for T where
    T: for<'s> Streamable<Text: View, State = u64, Failure = Error, Token<'s>: Observed<'s>>
        + 'static
{
}

/// What `next_token` gave.
pub struct Tokens {
    /// The tokens and errors.
    pub items: Vec<Item>,
    /// The extras at the end.
    pub calls: u64,
}

/// An input to drain, and how many of its items to take one by one first.
pub type Job<'i> = (&'i [u8], usize);

/// What `drain_into` gave.
pub struct Drained {
    /// The tokens in the buffer.
    pub tokens: Vec<Item>,
    /// The errors in the buffer.
    pub errors: Vec<Item>,
    /// The extras at the end.
    pub calls: u64,
}

/// A form of stream.
#[derive(Clone, Copy, Debug)]
pub enum Stream {
    /// The push form.
    Feeder,
    /// The pull form.
    Reader,
}

/// What a stream gave.
#[derive(Default)]
pub struct Streamed {
    /// The tokens and lexical errors.
    pub items: Vec<Item>,
    /// The line and column of each.
    pub positions: Vec<(usize, usize)>,
    /// The text of each.
    pub texts: Vec<u8>,
    /// For each item, the offset at which the last `read` before it began. Only a `Reader` fills this in.
    pub last_reads: Vec<usize>,
    /// The errors of the stream itself.
    pub failures: Vec<StreamError>,
    /// The extras at the end.
    pub calls: u64,
}

impl Subject {
    pub(crate) const fn of<F: Family>(seed: u64, index: usize, kept: &'static [usize]) -> Self {
        let next_token = next_token::<F>;
        let drain_into = drain_into::<F>;
        let stream = stream::<F>;
        Self { seed, index, kept, next_token, drain_into, stream, resume: resuming::resume::<F> }
    }
}

pub(crate) fn as_specified<F: Family, L>(lexer: L, with_trivia: fn(L) -> L) -> L {
    if <F::Token<'static> as Observed>::KEEPS_TRIVIA { with_trivia(lexer) } else { lexer }
}

fn next_token<F: Family>(input: &[u8], start: Start) -> Tokens {
    let mut lex =
        as_specified::<F, _>(Lexer::<F::Token<'_>>::new(View::of(input)), Lexer::with_trivia);
    Observed::enter(&mut lex, start.mode);
    if start.offset > 0 {
        lex.seek(start.offset);
    }
    let mut items = Vec::new();
    let mut other = lex.clone();
    let through_cursor = take_with_undone_peeks(lex.clone(), input.len() as u64);
    while let Some(result) = lex.next_token() {
        items.push(item(&result, lex.span()));
    }
    let mut taken = Vec::new();
    loop {
        let stop = other.take_each(|token, text, span| {
            assert_eq!(text.as_ref(), &input[span.clone()]);
            taken.push(Item { kind: token.kind(), span });
            if taken.len() % 5 == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        match stop {
            Ok(ControlFlow::Break(())) => assert_eq!(other.span(), taken[taken.len() - 1].span),
            Ok(ControlFlow::Continue(())) => break,
            Err(error) => taken.push(Item { kind: error_kind(&error), span: other.span() }),
        }
    }
    assert_eq!((&taken, other.extras), (&items, lex.extras), "`take_each` differs");
    assert_eq!(through_cursor, items, "the cursor differs");
    assert!(lex.next_token().is_none(), "a lexer that has ended stays so");
    Tokens { items, calls: lex.extras }
}

/// Takes every item through a cursor. Now and then it peeks, and undoes the peek by seeking to the end of the
/// last item. The cursor's snapshots must equal those of a lexer that never peeks.
fn take_with_undone_peeks<'s, T: Observed<'s>>(lex: Lexer<'s, T>, seed: u64) -> Vec<Item> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut end = lex.span().end;
    let mut plain = lex.clone();
    let mut cursor = lex.cursor();
    let mut items = Vec::new();
    while cursor.peek().is_some() {
        if rng.u8(..8) == 0 {
            cursor.peek_nth(rng.usize(..4));
        }
        if rng.u8(..4) == 0 {
            cursor.seek(end);
        }
        let is_checked = items.len() < MAX_CHECKED_SNAPSHOTS;
        assert!(!is_checked || cursor.snapshot() == plain.snapshot(), "a peek shows in a snapshot");
        let (result, span) = cursor.next_token().expect("an item was peeked at");
        if is_checked {
            plain.next_token();
            assert_eq!(cursor.snapshot(), plain.snapshot());
        }
        end = span.end;
        items.push(item(&result, span));
    }
    items
}

fn drain_into<F: Family>(inputs: &[Job]) -> Vec<Drained> {
    // Plain steps are still tested, since they run wherever the lanes cannot.
    let mut buffer = buffer_forcing_lanes();
    let mut results = Vec::new();
    for &(input, taken) in inputs {
        let mut lex =
            as_specified::<F, _>(Lexer::<F::Token<'_>>::new(View::of(input)), Lexer::with_trivia);
        for _ in 0..taken {
            lex.next_token();
        }
        lex.drain_into(&mut buffer);
        assert!(lex.next_token().is_none(), "a drained lexer has ended");
        let mut tokens = Vec::new();
        let mut errors = Vec::new();
        for (index, token) in buffer.tokens().iter().enumerate() {
            tokens.push(Item { kind: token.kind(), span: buffer.span(index) });
        }
        for (index, error) in buffer.errors().iter().enumerate() {
            errors.push(Item { kind: error_kind(error), span: buffer.error_span(index) });
        }
        results.push(Drained { tokens, errors, calls: lex.extras });
    }
    results
}

fn stream<F: Family>(form: Stream, chunks: &[&[u8]]) -> Streamed {
    let mut streamed = Streamed::default();
    match form {
        Stream::Feeder => {
            let mut feeder = as_specified::<F, _>(Feeder::<F>::with_extras(0), Feeder::with_trivia);
            for index in 0..=chunks.len() {
                match chunks.get(index) {
                    Some(chunk) => feeder.feed(chunk),
                    None => feeder.finish(),
                }
                // Some chunks arrive while tokens are still waiting.
                let is_hasty = index % 4 == 3 && index < chunks.len();
                while let Some(lexeme) = feeder.next_lexeme() {
                    streamed.push(lexeme);
                    if is_hasty {
                        break;
                    }
                }
            }
            assert!(feeder.is_finished());
            streamed.calls = *feeder.extras();
        }
        Stream::Reader => {
            let last_read = &Cell::new(0);
            let input = Chunks { current: &[], later: chunks, offset: 0, last_read };
            let mut reader =
                as_specified::<F, _>(Reader::<F, _>::with_extras(input, 0), Reader::with_trivia);
            while let Some(lexeme) = reader.next_lexeme() {
                streamed.last_reads.extend(lexeme.is_ok().then(|| last_read.get()));
                streamed.push(lexeme);
            }
            streamed.calls = *reader.extras();
        }
    }
    streamed
}

impl Streamed {
    fn push<F: Family>(&mut self, result: Result<Lexeme<'_, F>, StreamError>) {
        match result {
            Ok(Lexeme { token, text, span, position, .. }) => {
                self.items.push(item(&token, span));
                self.positions.push((position.line, position.column));
                self.texts.extend_from_slice(text.as_ref());
            }
            Err(failure) => self.failures.push(failure),
        }
    }
}

struct Chunks<'a> {
    current: &'a [u8],
    later: &'a [&'a [u8]],
    offset: usize,
    last_read: &'a Cell<usize>,
}

impl Read for Chunks<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let ([], [next, later @ ..]) = (self.current, self.later) {
            self.current = next;
            self.later = later;
        }
        let len = self.current.read(buffer)?;
        self.last_read.set(self.offset);
        self.offset += len;
        Ok(len)
    }
}

pub(crate) fn item<'s>(result: &Result<impl Observed<'s>, Error>, span: Span) -> Item {
    match result {
        Ok(token) => Item { kind: token.kind(), span },
        Err(error) => Item { kind: error_kind(error), span },
    }
}

fn error_kind(error: &Error) -> Kind {
    let fault = match error.kind() {
        ErrorKind::UnexpectedChar => Fault::UnexpectedChar,
        ErrorKind::UnexpectedEnd => Fault::UnexpectedEnd,
        ErrorKind::BadValue => Fault::BadValue,
        ErrorKind::UnclosedMode => Fault::UnclosedMode,
        ErrorKind::UnclosedBracket => Fault::UnclosedBracket,
        ErrorKind::NothingToPop => Fault::NothingToPop,
        ErrorKind::ModeTooDeep => Fault::ModeTooDeep,
        ErrorKind::NoProgress => Fault::NoProgress,
        ErrorKind::BadOffset => Fault::BadOffset,
        ErrorKind::BadIndent => Fault::BadIndent,
        ErrorKind::IndentTooDeep => Fault::IndentTooDeep,
        other => panic!("the model has no {other:?}"),
    };
    Kind::Error(fault, error.span())
}
