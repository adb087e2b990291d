//! Runs a lexer in each way that the runtime offers, and checks that it gives the expected items.

use std::ops::ControlFlow;

use fastrand::Rng;
use lexgen::__private::buffer_forcing_lanes;
use lexgen::{Feeder, HasKind, Lexeme, Reader, StreamError};

use crate::callbacks::Extras;
use crate::items::{Family, Item, Job, Lexed, Text, next_item};
use crate::lexers;

/// The lexer whose layout has brackets.
type Blocks = lexers::Blocks<'static>;

/// Lexers with the same rules have the same extras.
type Expected<F> = Lexed<<F as lexgen::Streamable>::State>;

pub fn take_each<F: Family>(job: Job, expected: &Expected<F>, rng: &mut Rng) {
    let mut lex = job.lexer::<F>();
    let mut items = Vec::new();
    loop {
        let stop = lex.take_each(|token, _, span| {
            items.push(Item::new(Ok::<_, F::Failure>(token), span));
            if rng.u8(..8) == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        match stop {
            Ok(ControlFlow::Break(())) => {}
            Ok(ControlFlow::Continue(())) => break,
            Err(error) => items.push(Item::new(Err::<(), _>(error), lex.span())),
        }
    }
    assert_eq!(&Lexed { items, extras: lex.extras }, expected);
}

/// Peeks, undoes peeks and rewinds at random. None of that may show in the items or the snapshots.
pub fn cursor<F: Family>(job: Job, expected: &Expected<F>, rng: &mut Rng) {
    let mut plain = job.lexer::<F>();
    let mut cursor = job.lexer::<F>().cursor();
    let mut end = 0;
    for item in &expected.items {
        match rng.u8(..8) {
            0 => drop(cursor.peek_nth(rng.usize(..6))),
            1 => {
                cursor.peek();
                cursor.seek(end);
            }
            2 => {
                let checkpoint = cursor.checkpoint();
                cursor.next_token();
                cursor.rewind(checkpoint);
            }
            _ => {}
        }
        let taken = cursor.next_token().map(|(result, span)| Item::new(result, span));
        assert_eq!(taken.as_ref(), Some(item));
        plain.next_token();
        assert_eq!(cursor.snapshot(), plain.snapshot(), "after {item:?}");
        end = item.span.end;
    }
    assert!(cursor.peek().is_none());
}

/// Takes each token by its kind, after trying the kind of the token before it.
pub fn kinds<F>(job: Job, expected: &Expected<F>, _: &mut Rng)
where
    F: Family,
    for<'s> F::Token<'s>: HasKind,
{
    let mut cursor = job.lexer::<F>().cursor();
    let mut items = Vec::new();
    let mut previous = None;
    while let Some((result, _)) = cursor.peek() {
        let kind = result.as_ref().ok().map(HasKind::kind);
        let guessed = previous.and_then(|guess| cursor.expect(guess).ok());
        let is_repeated = kind.is_some() && kind.map(Into::<u16>::into) == previous.map(Into::into);
        assert_eq!(guessed.is_some(), is_repeated);
        if guessed.is_none() {
            let unexpected = cursor.unexpected();
            let tried = Vec::from_iter(unexpected.expected().iter().map(Into::<u16>::into));
            assert_eq!(tried, Vec::from_iter(previous.map(Into::into)));
            assert_eq!(unexpected.found().map(Into::<u16>::into), kind.map(Into::into));
        }
        let (result, span) = match guessed.or_else(|| cursor.eat(kind?)) {
            Some((token, span)) => (Ok(token), span),
            None => {
                assert!(kind.is_none(), "`eat` refused a token of its kind");
                cursor.next_token().expect("an item was peeked at")
            }
        };
        items.push(Item::new(result, span));
        previous = kind;
    }
    assert_eq!(items, expected.items);
}

/// Closes the brackets after some items. A cursor that has peeked must then agree with one that has not, and
/// with a lexer that goes on from its snapshot.
pub fn close_brackets(job: Job, _: &Expected<Blocks>, rng: &mut Rng) {
    let mut plain = job.lexer::<Blocks>().cursor();
    let mut peeking = job.lexer::<Blocks>().cursor();
    let mut resumed = job.lexer::<Blocks>();
    let mut end = 0;
    loop {
        if rng.bool() {
            peeking.peek_nth(rng.usize(..6));
        }
        if rng.u8(..4) == 0 {
            plain.close_brackets();
            peeking.close_brackets();
            resumed = job.lexer::<Blocks>().resume(end, &peeking.snapshot());
        }
        assert_eq!(peeking.snapshot(), plain.snapshot());
        let item = plain.next_token().map(|(result, span)| Item::new(result, span));
        assert_eq!(peeking.next_token().map(|(result, span)| Item::new(result, span)), item);
        let again = next_item::<Blocks>(&mut resumed);
        assert_eq!(again.as_ref().map(Item::unplaced), item.as_ref().map(Item::unplaced));
        let Some(item) = item else { return };
        end = item.span.end;
    }
}

pub fn drain_into<F: Family>(job: Job, expected: &Expected<F>, rng: &mut Rng) {
    let mut buffer = buffer_forcing_lanes();
    let mut lex = job.lexer::<F>();
    let taken = lex.by_ref().take(rng.usize(..3)).count();
    lex.drain_into(&mut buffer);
    let tokens = buffer.tokens().iter().enumerate();
    let tokens = tokens.map(|(index, it)| Item::new(Ok::<_, F::Failure>(it), buffer.span(index)));
    let errors = buffer.errors().iter().cloned().enumerate();
    let errors = errors.map(|(index, it)| Item::new(Err::<(), _>(it), buffer.error_span(index)));
    let rest = &expected.items[taken..];
    let of_sort = |is_ok| rest.iter().filter(move |item| item.value.is_ok() == is_ok).cloned();
    assert_eq!(Vec::from_iter(tokens), Vec::from_iter(of_sort(true)));
    assert_eq!(Vec::from_iter(errors), Vec::from_iter(of_sort(false)));
    assert_eq!(lex.extras, expected.extras);
}

/// Offsets at which to cut a text, in order: all of them, or about every second, fourth and so on.
fn cuts(len: usize, rng: &mut Rng) -> Vec<usize> {
    let distance = 1 << rng.u8(..6);
    (0..=len).filter(|_| rng.usize(..distance) == 0).collect()
}

fn chunks<'s>(input: &'s [u8], rng: &mut Rng) -> Vec<&'s [u8]> {
    let borders = [&[0][..], &cuts(input.len(), rng), &[input.len()]].concat();
    borders.windows(2).map(|pair| &input[pair[0]..pair[1]]).collect()
}

/// What a stream has given.
#[derive(Default)]
struct Streamed {
    items: Vec<Item>,
    has_failed: bool,
}

impl Streamed {
    fn push<F: Family>(&mut self, job: Job, result: Result<Lexeme<F>, StreamError<F::Failure>>) {
        match result {
            Ok(Lexeme { token, text, span, .. }) => {
                assert_eq!(text.as_ref(), &job.input[span.clone()]);
                self.items.push(Item::new(token, span));
            }
            Err(StreamError::ReadAhead { .. }) => self.has_failed = true,
            Err(_) => panic!("the stream failed after {:?}", self.items),
        }
    }

    fn check<E: Extras>(self, extras: &E, expected: &Lexed<E>) {
        assert_eq!(self.has_failed, expected.extras.has_read_ahead());
        if self.has_failed {
            assert_eq!(self.items, expected.items[..self.items.len()]);
        } else {
            assert_eq!(&Lexed { items: self.items, extras: extras.clone() }, expected);
        }
    }
}

pub fn feeder<F: Family>(job: Job, expected: &Expected<F>, rng: &mut Rng) {
    let mut feeder = Feeder::<F>::with_extras(Default::default());
    if job.keeps_trivia {
        feeder = feeder.with_trivia();
    }
    let mut streamed = Streamed::default();
    for chunk in chunks(job.input, rng).into_iter().map(Some).chain([None]) {
        match chunk {
            Some(chunk) => feeder.feed(chunk),
            None => feeder.finish(),
        }
        // Some chunks arrive while tokens are still waiting.
        while chunk.is_none() || rng.u8(..8) > 0 {
            let Some(result) = feeder.next_lexeme() else { break };
            streamed.push(job, result);
        }
    }
    streamed.check(feeder.extras(), expected);
}

pub fn reader<F: Family>(job: Job, expected: &Expected<F>, rng: &mut Rng) {
    let (first, second) = job.input.split_at(rng.usize(..=job.input.len()));
    let mut reader =
        Reader::<F, _>::with_extras(std::io::Read::chain(first, second), Default::default());
    if job.keeps_trivia {
        reader = reader.with_trivia();
    }
    let mut streamed = Streamed::default();
    while let Some(result) = reader.next_lexeme() {
        streamed.push(job, result);
    }
    streamed.check(reader.extras(), expected);
}

/// Lexes ever longer starts of the text with `partial` lexers. Each goes on from the snapshot of the last, and
/// is given none of the text before that. Some stop early, so a snapshot may be taken after any item.
pub fn partial<F: Family>(job: Job, expected: &Expected<F>, rng: &mut Rng) {
    // A callback that looks beyond its token would see the cut.
    if expected.extras.has_read_ahead() {
        return;
    }
    let mut ends = cuts(job.input.len(), rng);
    ends.retain(|&end| F::Text::of(&job.input[..end]).is_some());
    let mut snapshot = job.lexer::<F>().snapshot();
    let mut offset = 0;
    let mut items = Vec::new();
    for end in ends.into_iter().map(Some).chain([None]) {
        let input = &job.input[offset..end.unwrap_or(job.input.len())];
        let mut lex = Job { input, ..job }.lexer::<F>();
        if end.is_some() {
            lex = lex.partial();
        }
        lex = lex.resume(0, &snapshot);
        while end.is_none() || rng.u8(..4) > 0 {
            let Some(item) = next_item::<F>(&mut lex) else { break };
            let span = offset + item.span.start..offset + item.span.end;
            items.push(Item { span, ..item.unplaced() });
        }
        snapshot = lex.snapshot();
        offset += lex.span().end;
    }
    assert_eq!(items, Vec::from_iter(expected.items.iter().map(Item::unplaced)));
}
