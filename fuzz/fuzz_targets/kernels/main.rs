//! Checks that the shortcuts, the cursor, the lanes and streams all give the same items as the plain table
//! walk.
//!
//! The first byte of the fuzzer's input picks a lexer, and the rest is the text. Run it with
//! `cargo +nightly fuzz run kernels`.
#![no_main]

mod lexers;
mod walked;

use std::cell::RefCell;
use std::fmt::Debug;

use lexgen::__private::Tuning;
use lexgen::{Error, Lex, Lexer, Span, StreamError, Streamable, TokenBuffer};
use walked::Walked;

/// The lanes run only on inputs of a kilobyte or more, so the text is repeated to at least this length.
const LONG: usize = 1100;

const LANES: Tuning = Tuning { always_lanes: true, ..Tuning::DEFAULT };

type Items<T> = Vec<(Result<T, Error>, Span)>;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    macro_rules! check {
        ($token:ty, $input:expr) => {{
            thread_local!(static BUFFER: RefCell<TokenBuffer<$token>> = RefCell::new(LANES.buffer()));
            let expected = check_one_by_one::<$token>($input);
            check_stream::<$token>($input.as_ref(), &expected);
            let long = $input.repeat(LONG / $input.len().max(1) + 1);
            BUFFER.with_borrow_mut(|buffer| check_bulk::<$token>(&long, buffer));
        }};
    }
    let Some((choice, bytes)) = bytes.split_first() else { return };
    // A box has no spare capacity, so the sanitiser catches any read past the end of the text.
    let text: Box<str> = String::from_utf8_lossy(bytes).into();
    match choice % 5 {
        0 => check!(lexers::Query, &*text),
        1 => check!(lexers::Program, &*text),
        2 => check!(lexers::Data, &*text),
        3 => check!(lexers::Script, &*text),
        _ => check!(lexers::Binary, bytes),
    }
});

/// A token type with no payloads, callbacks or extras, so that its tables alone decide its tokens.
pub trait Plain:
    for<'s> Lex<'s, Source = Self::Input, Extras = (), Error = Error> + Copy + Debug + PartialEq
{
    type Input: lexgen::Source + ?Sized;
}

/// The expected items, from the table walk alone.
fn by_table<T: Plain>(input: &T::Input) -> Items<T> {
    let items = Lexer::<Walked<T>>::new(input).spanned();
    items.map(|(item, span)| (item.map(|walked| walked.0), span)).collect()
}

/// Checks the lexer and its cursor, and returns the expected items.
fn check_one_by_one<T: Plain>(input: &T::Input) -> Items<T> {
    let expected = by_table(input);
    assert_eq!(Lexer::<T>::new(input).spanned().collect::<Items<T>>(), expected);
    assert_eq!(Lexer::<T>::new(input).cursor().collect::<Items<T>>(), expected);
    expected
}

fn check_bulk<T: Plain>(input: &T::Input, buffer: &mut TokenBuffer<T>) {
    Lexer::<T>::new(input).drain_into(buffer);
    let tokens =
        buffer.tokens().iter().enumerate().map(|(index, &token)| (Ok(token), buffer.span(index)));
    let errors = buffer.errors().iter().enumerate();
    let errors = errors.map(|(index, error)| (Err(error.clone()), buffer.error_span(index)));
    let mut found: Items<T> = tokens.chain(errors).collect();
    found.sort_by_key(|(_, span)| span.start);
    assert_eq!(found, by_table(input));
}

fn check_stream<T>(input: &[u8], expected: &Items<T>)
where
    T: for<'a> Streamable<Token<'a> = T, State = (), Failure = Error> + Debug + PartialEq,
{
    let mut feeder = lexgen::Feeder::<T>::with_extras(());
    let mut found = Items::new();
    for chunk in input.chunks(1 + input.len() % 23).map(Some).chain([None]) {
        match chunk {
            Some(chunk) => feeder.feed(chunk),
            None => feeder.finish(),
        }
        while let Some(item) = feeder.next_token() {
            let item = item.map_err(|error| match error {
                StreamError::Lex(error) => error,
                other => panic!("{other}"),
            });
            found.push((item, feeder.span()));
        }
    }
    assert_eq!(&found, expected);
}
