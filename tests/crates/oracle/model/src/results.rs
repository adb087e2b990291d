//! What [`lex`](crate::lex) gives, and the summaries by which a real lexer's results are compared with it.

use std::ops::Range;

use crate::{Input, Match, Previous};

/// A token or error, and the lexer's span after it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    /// What it is.
    pub kind: Kind,
    /// Where it is.
    pub span: Range<usize>,
}

/// A token or error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The token of a rule, and its number, the [`digest`] of its text, or 0 for no payload.
    Token(usize, u64),
    /// A block opens.
    Indent,
    /// A block closes.
    Dedent,
    /// The trivia for a line end that does not count.
    Ignored,
    /// The `#[eof]` variant.
    Eof,
    /// The `#[fallback]` variant.
    Fallback,
    /// An error, and the span that it carries.
    Error(Fault, Range<usize>),
}

/// The kinds of error, named as lexgen names them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Fault {
    UnexpectedChar,
    UnexpectedEnd,
    BadValue,
    UnclosedMode,
    UnclosedBracket,
    NothingToPop,
    ModeTooDeep,
    NoProgress,
    BadOffset,
    BadIndent,
    IndentTooDeep,
}

/// Where lexing starts.
#[derive(Clone, Copy, Debug, Default)]
pub struct Start {
    /// In which mode.
    pub mode: usize,
    /// At which byte.
    pub offset: usize,
}

/// All that comes of lexing an input.
#[derive(Debug, Default)]
pub struct Lexed {
    /// The tokens and errors.
    pub items: Vec<Item>,
    /// A hash of all the calls of callbacks, made by [`note_call`].
    pub calls: u64,
    /// How many items come before a callback first reads ahead, if one does.
    pub before_read_ahead: Option<usize>,
    /// Every search for a match, including those that gave no item.
    pub searches: Vec<Search>,
}

/// One search for a match. The test of promptness works out from it how far a stream had to read.
#[derive(Debug)]
pub struct Search {
    /// Where it started.
    pub start: Start,
    /// What `after` and `not_after` saw.
    pub previous: Previous,
    /// The winning match, if there was one.
    pub found: Option<Match>,
    /// What became of the match, if its rule has `extend` or `until`.
    pub lengthened: Option<Lengthened>,
    /// Where the margin of its line ends, if `layout` had yet to compare that margin with the open blocks.
    pub margin_end: Option<usize>,
    /// How many items there were once it was done, including any that it gave.
    pub item_count: usize,
}

/// How `extend` or `until` ended a token, before any callback ran.
#[derive(Clone, Copy, Debug)]
pub enum Lengthened {
    /// A closer ends here.
    Through(usize),
    /// The token ends here, which only the next unit shows.
    Before(usize),
    /// A closer ends here, which the next three units show.
    Near(usize),
    /// The input ended first.
    Unclosed,
}

/// A number that stands for a borrowed payload: its length, and its first and last bytes.
pub fn digest(text: impl AsRef<[u8]>) -> u64 {
    let text = text.as_ref();
    let ends = text.first().zip(text.last());
    ends.map_or(0, |(&first, &last)| (text.len() as u64) << 16 | (first as u64) << 8 | last as u64)
}

/// Adds the call of a callback to a hash, which depends on the span of each call and on their order.
pub fn note_call(calls: &mut u64, span: Range<usize>) {
    for offset in [span.start, span.end] {
        *calls = calls.wrapping_mul(1_000_003).wrapping_add(offset as u64);
    }
}

/// The line and column at which each item starts.
pub fn positions(kind: Input, input: &[u8], items: &[Item]) -> Vec<(usize, usize)> {
    let mut at = 0;
    let mut line = 1;
    let mut column = 1;
    let position = |item: &Item| {
        while at < item.span.start {
            match input[at..] {
                [b'\r', b'\n', ..] => column += 1,
                [b'\r' | b'\n', ..] => {
                    line += 1;
                    column = 1;
                }
                _ => column += usize::from(kind.is_boundary(input, at)),
            }
            at += 1;
        }
        (line, column)
    };
    items.iter().map(position).collect()
}
