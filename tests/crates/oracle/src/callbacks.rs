//! The callbacks of the generated lexers. `lexgen_model::Action` says what each does.

// Which of them are used depends on the seed and the count.
#![allow(dead_code)]

use lexgen::{Filter, Lex, Lexer};

use crate::drivers::Observed;

/// Notes the call in the extras, and returns the length of the match.
fn note<'s, T: Lex<'s, Extras = u64>>(lex: &mut Lexer<'s, T>) -> usize {
    let span = lex.span();
    lexgen_model::note_call(&mut lex.extras, span.clone());
    span.len()
}

pub(crate) fn skip_even<'s, T: Lex<'s, Extras = u64>>(lex: &mut Lexer<'s, T>) -> Filter<()> {
    if note(lex) % 2 == 0 { Filter::Skip } else { Filter::Emit(()) }
}

pub(crate) fn refuse_three<'s, T: Lex<'s, Extras = u64>>(lex: &mut Lexer<'s, T>) -> bool {
    note(lex) != 3
}

pub(crate) fn bump<'s, T: Lex<'s, Extras = u64>>(lex: &mut Lexer<'s, T>) {
    note(lex);
    lex.bump(1);
}

pub(crate) fn unread<'s, T: Lex<'s, Extras = u64>>(lex: &mut Lexer<'s, T>) {
    note(lex);
    lex.unread(1);
}

pub(crate) fn push_again<'s, T: Observed<'s>>(lex: &mut Lexer<'s, T>) {
    note(lex);
    T::push_current(lex);
}

pub(crate) fn through_space<S: AsRef<[u8]> + ?Sized>(_matched: &S, rest: &S) -> Option<usize> {
    rest.as_ref().iter().position(|&byte| byte == b' ').map(|place| place + 1)
}
