//! The callbacks of the fuzzer's lexers, with their extras and an error type of their own.

use std::fmt::Debug;

use lexgen::{Error, Filter, Lex, Lexer};

/// The extras of a lexer.
pub trait Extras: Clone + Debug + Default + PartialEq {
    /// Whether a callback has looked past its token, which streams and partial lexers do not allow.
    fn has_read_ahead(&self) -> bool {
        false
    }
}

impl Extras for () {}

/// What the callbacks have done.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Calls {
    /// The length of the token at each call.
    lens: Vec<usize>,
    has_read_ahead: bool,
}

impl Extras for Calls {
    fn has_read_ahead(&self) -> bool {
        self.has_read_ahead
    }
}

/// An error type other than lexgen's own.
#[derive(Clone, Debug)]
pub struct Wrapped(pub lexgen::ErrorKind);

impl From<Error> for Wrapped {
    fn from(error: Error) -> Self {
        Self(error.kind())
    }
}

/// Notes the call, and returns the length of the token.
fn note<'s, T: Lex<'s, Extras = Calls>>(lex: &mut Lexer<'s, T>) -> usize {
    let len = lex.span().len();
    lex.extras.lens.push(len);
    len
}

pub fn skip_even<'s, T: Lex<'s, Extras = Calls>>(lex: &mut Lexer<'s, T>) -> Filter<()> {
    if note(lex).is_multiple_of(2) { Filter::Skip } else { Filter::Emit(()) }
}

pub fn refuse_three<'s, T: Lex<'s, Extras = Calls>>(lex: &mut Lexer<'s, T>) -> bool {
    note(lex) != 3
}

pub fn unread<'s, T: Lex<'s, Extras = Calls>>(lex: &mut Lexer<'s, T>) {
    note(lex);
    lex.unread(1);
}

pub fn bump<'s, T: Lex<'s, Extras = Calls>>(lex: &mut Lexer<'s, T>) {
    lex.extras.has_read_ahead = true;
    lex.bump(1);
}

/// Takes as many bytes as the match's first digit says.
pub fn counted(matched: &str, rest: &str) -> Option<usize> {
    let count = usize::from(matched.as_bytes()[0] - b'0');
    (count..=rest.len()).find(|&len| rest.is_char_boundary(len))
}
