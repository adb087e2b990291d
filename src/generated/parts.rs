//! Finds the parts of the current token: its groups, and the text up to its closer. Their spans count from
//! the start of the token.

use core::ops::ControlFlow;

use crate::lexer::{Lex, Lexer, Sink};
use crate::scan::{ABSENT, SecondPass, group_in};
use crate::text::Span;

/// A stretch of the input that is to become a field, and where it starts in the whole input.
pub struct Excerpt<'s, S: ?Sized>(pub &'s S, pub(super) usize);

/// Where each group of the current match starts and ends. If the ends of the match do not tell, a tagged
/// DFA reads the match again, and needs `REGISTERS` offsets to work in.
///
/// Returns `None` if the groups depend on input that has yet to arrive. The match has then been given up.
#[cfg_attr(not(unoptimised), inline(always))]
pub fn groups<'s, const BORDERS: usize, const REGISTERS: usize, T: Lex<'s>>(
    lex: &mut Lexer<'s, T>,
    pass: &SecondPass,
) -> Option<[usize; BORDERS]> {
    let mut borders = [ABSENT; BORDERS];
    if !pass.groups.locate_by_ends(lex.scanner.token_bytes(), &mut borders) {
        crate::hint::cold_path();
        let mut registers = [ABSENT; REGISTERS];
        lex.scanner.locate(&pass.groups, &mut registers).ok()?;
        borders.copy_from_slice(&registers[..BORDERS]);
    }
    Some(borders)
}

/// Where a group lies in the current token, unless the match has not passed through that group.
#[inline(always)]
pub fn optional_group(registers: &[usize], group: usize) -> Option<Span> {
    group_in(registers, group)
}

/// Where a group lies that is in every match.
#[inline(always)]
pub fn group(registers: &[usize], group: usize) -> Span {
    registers[2 * group]..registers[2 * group + 1]
}

/// All of the current token.
#[inline(always)]
pub fn whole<'s, T: Lex<'s>>(lex: &Lexer<'s, T>) -> Span {
    0..lex.scanner.end() - lex.scanner.start()
}

/// A stretch of the current token.
#[cfg_attr(not(unoptimised), inline(always))]
pub fn excerpt<'s, T: Lex<'s>>(lex: &Lexer<'s, T>, within: Span) -> Excerpt<'s, T::Source> {
    let start = lex.scanner.start();
    let text = lex.scanner.part(start + within.start, start + within.end);
    Excerpt(text, lex.span().start + within.start)
}

/// Moves the end of the token to its closer, and returns the span between match and closer. If there is
/// no closer, this hands the sink an error or asks for more input, and breaks with the sink's output.
#[cfg_attr(not(unoptimised), inline(always))]
pub fn until<'s, T: Lex<'s>, S: Sink<'s, T>>(
    lex: &mut Lexer<'s, T>,
    sink: S,
    if_unclosed: Option<&'static str>,
    pass: &SecondPass,
    groups: &mut [usize],
) -> ControlFlow<S::Output, (S, Span)> {
    let Some(closer) = &pass.closer else { return ControlFlow::Continue((sink, 0..0)) };
    match lex.scanner.close(closer, groups, if_unclosed) {
        Ok(body) => ControlFlow::Continue((sink, body)),
        Err(halt) => ControlFlow::Break(lex.halt(halt, sink)),
    }
}

/// [`until`] as one function for all the rules that call it. It reads the closer as data, where an inlined copy has it
/// as constants.
#[inline(never)]
pub fn shared_until<'s, T: Lex<'s>, S: Sink<'s, T>>(
    lex: &mut Lexer<'s, T>,
    sink: S,
    if_unclosed: Option<&'static str>,
    pass: &SecondPass,
    groups: &mut [usize],
) -> ControlFlow<S::Output, (S, Span)> {
    until(lex, sink, if_unclosed, pass, groups)
}
