//! Items in a form that can be compared across token types, since each reference lexer has a type of its own.

use std::fmt::Debug;

use lexgen::{Error, Lex, Lexer, Span, Streamable};

use crate::callbacks::{Extras, Wrapped};

/// A token or an error, and the lexer's span after it.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub value: Result<String, Fault>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    what: String,
    /// The span that the error carries.
    place: Option<Span>,
}

impl Item {
    pub fn new(result: Result<impl Debug, impl Into<Fault>>, span: Span) -> Self {
        Self { value: result.map(|token| format!("{token:?}")).map_err(Into::into), span }
    }

    /// The item without its error's span. A resumed lexer cannot point to text before its start.
    pub fn unplaced(&self) -> Self {
        let value = self.value.clone().map_err(|fault| Fault { place: None, ..fault });
        Self { value, span: self.span.clone() }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        // A byte-order mark is named only at offset 0, and a resumed lexer has other offsets.
        let message = error.message().replace("byte-order mark (U+FEFF)", "character");
        Self { what: format!("{:?}: {message}", error.kind()), place: Some(error.span()) }
    }
}

impl From<Wrapped> for Fault {
    fn from(Wrapped(kind): Wrapped) -> Self {
        Self { what: format!("{kind:?}"), place: None }
    }
}

/// `str` or `[u8]`.
pub trait Text: AsRef<[u8]> {
    /// The fuzzer's bytes, made valid for this kind of text.
    fn repair(bytes: &[u8]) -> Box<[u8]>;

    fn of(bytes: &[u8]) -> Option<&Self>;
}

impl Text for str {
    fn repair(bytes: &[u8]) -> Box<[u8]> {
        String::from_utf8_lossy(bytes).as_bytes().into()
    }

    fn of(bytes: &[u8]) -> Option<&Self> {
        str::from_utf8(bytes).ok()
    }
}

impl Text for [u8] {
    fn repair(bytes: &[u8]) -> Box<[u8]> {
        bytes.into()
    }

    fn of(bytes: &[u8]) -> Option<&Self> {
        Some(bytes)
    }
}

/// A token type for every lifetime at once, since a stream lends each token for a different one.
pub trait Family:
    for<'s> Streamable<
        Text: Text,
        State: Extras,
        Failure: Clone + Into<Fault>,
        Token<'s>: Clone + Debug,
    > + 'static
{
}

impl<T> Family for T where
    T: for<'s> Streamable<
            Text: Text,
            State: Extras,
            Failure: Clone + Into<Fault>,
            Token<'s>: Clone + Debug,
        > + 'static
{
}

/// A text, and the setting with which to lex it.
#[derive(Clone, Copy)]
pub struct Job<'s> {
    pub input: &'s [u8],
    pub keeps_trivia: bool,
}

impl<'s> Job<'s> {
    pub fn lexer<F: Family>(self) -> Lexer<'s, F::Token<'s>> {
        let lex = Lex::lexer(Text::of(self.input).expect("the input has been repaired"));
        if self.keeps_trivia { lex.with_trivia() } else { lex }
    }

    /// Lexes by `next_token`.
    pub fn lex<F: Family>(self) -> Lexed<F::State> {
        let mut lex = self.lexer::<F>();
        let items = std::iter::from_fn(|| next_item::<F>(&mut lex)).collect();
        Lexed { items, extras: lex.extras }
    }
}

/// All that comes of lexing a text.
#[derive(Debug, PartialEq)]
pub struct Lexed<E> {
    pub items: Vec<Item>,
    pub extras: E,
}

pub fn next_item<'s, F: Family>(lex: &mut Lexer<'s, F::Token<'s>>) -> Option<Item> {
    let result = lex.next_token()?;
    Some(Item::new(result, lex.span()))
}
