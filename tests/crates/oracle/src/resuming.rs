//! Lexing that stops, takes a snapshot, and goes on in another lexer.

use lexgen::{Lexer, Snapshot};
use lexgen_model::{Fault, Item, Kind};

use crate::drivers::{Family, Observed, View, as_specified, item};

/// An item, and the state after it.
pub type Step = (Item, Snapshot);

/// Where a lexer goes on.
#[derive(Clone, Copy)]
pub struct Restart<'a> {
    /// Its place in the input.
    pub offset: usize,
    /// The state there, unless that is the start.
    pub snapshot: Option<&'a Snapshot>,
    /// What the lexer's text has in place of the input before `offset`.
    pub filler: &'a [u8],
    /// Whether the input goes on after the lexer's text.
    pub is_partial: bool,
}

/// What a lexer gave after a [`Restart`]. Its offsets are into the input.
pub struct Resumed {
    /// Each item with the snapshot after it.
    pub steps: Vec<Step>,
    /// Where the lexer stood after `None`.
    pub offset: usize,
    /// Its state there.
    pub snapshot: Snapshot,
}

impl Restart<'_> {
    /// The start of a whole input.
    pub const START: Self = Self { offset: 0, snapshot: None, filler: b"", is_partial: false };
}

pub(crate) fn resume<F: Family>(input: &[u8], restart: Restart) -> Resumed {
    let text = [restart.filler, &input[restart.offset..]].concat();
    let mut lex =
        as_specified::<F, _>(Lexer::<F::Token<'_>>::new(View::of(&text)), Lexer::with_trivia);
    if restart.is_partial {
        lex = lex.partial();
    }
    if let Some(snapshot) = restart.snapshot {
        lex = lex.resume(restart.filler.len(), snapshot);
    }
    let in_input = |offset: usize| offset + restart.offset - restart.filler.len();
    let mut steps = Vec::new();
    while let Some((mut item, snapshot)) = next_step(&mut lex) {
        item.span = in_input(item.span.start)..in_input(item.span.end);
        if let Kind::Error(_, span) = &mut item.kind {
            *span = in_input(span.start)..in_input(span.end);
        }
        steps.push((item, snapshot));
    }
    Resumed { steps, offset: in_input(lex.span().end), snapshot: lex.snapshot() }
}

fn next_step<'s, T: Observed<'s>>(lex: &mut Lexer<'s, T>) -> Option<Step> {
    let result = lex.next_token()?;
    Some((item(&result, lex.span()), lex.snapshot()))
}

/// What an item becomes in a lexer that was resumed at `offset`, and has no blanks before there.
pub fn resumed_at(offset: usize, mut item: Item) -> Item {
    match &mut item.kind {
        // An opener's span is its match, which reaches past `offset` if a callback gave some of it back.
        Kind::Error(Fault::UnclosedMode | Fault::UnclosedBracket, span) if span.start < offset => {
            *span = offset..offset
        }
        Kind::Error(Fault::BadIndent | Fault::IndentTooDeep, span) => {
            *span = span.start.max(offset)..span.end.max(offset);
        }
        _ => {}
    }
    item
}
