//! What a lexer must yield for a whole input.

use std::ops::Range;

use crate::{Action, Input, MAX_MODE_DEPTH, Match, Matcher, ModeChange, Rule};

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
    NothingToPop,
    ModeTooDeep,
    NoProgress,
    BadOffset,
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
    /// Every callback's call, folded by [`note_call`].
    pub calls: u64,
    /// How many items come before a callback first reads ahead, if one does.
    pub before_read_ahead: Option<usize>,
    /// Every search for a match, also those that gave no item.
    pub searches: Vec<Search>,
}

/// One search for a match.
#[derive(Debug)]
pub struct Search {
    /// Where it started.
    pub start: Start,
    /// Where its token ended, if `extend` found that.
    pub extended_to: Option<usize>,
    /// Whether it gave an item.
    pub yields: bool,
}

/// Stands for a borrowed payload.
pub fn digest(text: impl AsRef<[u8]>) -> u64 {
    let text = text.as_ref();
    let ends = text.first().zip(text.last());
    ends.map_or(0, |(&first, &last)| (text.len() as u64) << 16 | (first as u64) << 8 | last as u64)
}

/// Folds a call into a number that tells of each call's span, and of their order.
pub fn note_call(calls: &mut u64, span: Range<usize>) {
    for offset in [span.start, span.end] {
        *calls = calls.wrapping_mul(1_000_003).wrapping_add(offset as u64);
    }
}

/// Lexes all the input.
pub fn lex(matcher: &mut Matcher, input: &[u8], start: Start) -> Lexed {
    let (spec, lexed) = (matcher.spec, Lexed::default());
    let mut run = Run { kind: spec.input, input, mode: start.mode, pushed: Vec::new(), lexed };
    let error =
        |fault, span| if spec.has_fallback { Kind::Fallback } else { Kind::Error(fault, span) };
    let mut at = start.offset;
    while let Some((_, first_end)) = spec.input.unit_at(input, at) {
        let (mut span, mut is_extended) = (at..at, false);
        let start = Start { mode: run.mode, offset: at };
        let outcome = match matcher.longest(run.mode, input, at) {
            Some(Match { rule, end }) => {
                let Rule { action, change, is_trivia, .. } = spec.rules[rule];
                (span.end, is_extended) = (end, action == Action::Extend);
                let is_left_out = is_trivia && !spec.keeps_trivia;
                // What is left out is not parsed, and so cannot fail to.
                let action =
                    if is_left_out && action == Action::Parse { Action::Skip } else { action };
                let payload =
                    run.change_mode(change, &span).and_then(|()| run.act(action, &mut span));
                payload.map(|it| it.filter(|_| !is_left_out).map(|value| Kind::Token(rule, value)))
            }
            None => {
                let stop = matcher.viable_end(run.mode, input, at);
                span.end = stop.max(first_end);
                Err(if stop == input.len() { Fault::UnexpectedEnd } else { Fault::UnexpectedChar })
            }
        };
        at = span.end;
        let (extended_to, yields) = (is_extended.then_some(at), !matches!(outcome, Ok(None)));
        run.lexed.searches.push(Search { start, extended_to, yields });
        if let Some(kind) = outcome.unwrap_or_else(|fault| Some(error(fault, span.clone()))) {
            run.lexed.items.push(Item { kind, span });
        }
    }
    let unclosed = run.pushed.pop().map(|(_, opener)| error(Fault::UnclosedMode, opener));
    let last = unclosed.into_iter().chain(spec.has_eof.then_some(Kind::Eof));
    run.lexed.items.extend(last.map(|kind| Item { kind, span: at..at }));
    run.lexed
}

struct Run<'a> {
    kind: Input,
    input: &'a [u8],
    mode: usize,
    /// The modes to return to, each with the token that left it.
    pushed: Vec<(usize, Range<usize>)>,
    lexed: Lexed,
}

impl Run<'_> {
    fn change_mode(
        &mut self,
        change: Option<ModeChange>,
        span: &Range<usize>,
    ) -> Result<(), Fault> {
        self.mode = match change {
            None => self.mode,
            Some(ModeChange::Switch(mode)) => mode,
            Some(ModeChange::Pop) => self.pushed.pop().ok_or(Fault::NothingToPop)?.0,
            Some(ModeChange::Push(_)) if self.pushed.len() == MAX_MODE_DEPTH => {
                return Err(Fault::ModeTooDeep);
            }
            Some(ModeChange::Push(mode)) => {
                self.pushed.push((self.mode, span.clone()));
                mode
            }
        };
        Ok(())
    }

    /// The payload of the token, or `None` to skip.
    fn act(&mut self, action: Action, span: &mut Range<usize>) -> Result<Option<u64>, Fault> {
        use Action::*;
        let (input, text) = (self.input, &self.input[span.clone()]);
        if matches!(action, SkipEven | RefuseThree | Bump | Unread) {
            note_call(&mut self.lexed.calls, span.clone());
        }
        match action {
            Skip => return Ok(None),
            Reject => return Err(Fault::BadValue),
            SkipEven if text.len() % 2 == 0 => return Ok(None),
            RefuseThree if text.len() == 3 => return Err(Fault::BadValue),
            Plain | SkipEven | RefuseThree => {}
            Borrow => return Ok(Some(digest(text))),
            Parse => {
                let number =
                    std::str::from_utf8(text).ok().and_then(|text| text.parse::<u16>().ok());
                return number.map(|number| Some(number.into())).ok_or(Fault::BadValue);
            }
            Bump => {
                self.lexed.before_read_ahead.get_or_insert(self.lexed.items.len());
                let wanted = span.end + 1;
                span.end = self.kind.unit_at(input, span.end).map_or(span.end, |(_, end)| end);
                if span.end != wanted {
                    return Err(Fault::BadOffset);
                }
            }
            Unread => {
                let end = self.kind.step_back(input, span.end).filter(|&end| end > span.start);
                span.end = end.ok_or(Fault::NoProgress)?;
            }
            Extend => {
                let space = (span.end..input.len()).find(|&at| input[at] == b' ');
                span.end = space.map_or(input.len(), |at| at + 1);
                space.ok_or(Fault::UnexpectedEnd)?;
            }
        }
        Ok(Some(0))
    }
}

/// The line and column at which each item starts.
pub fn positions(kind: Input, input: &[u8], items: &[Item]) -> Vec<(usize, usize)> {
    let (mut at, mut line, mut column) = (0, 1, 1);
    let position = |item: &Item| {
        while at < item.span.start {
            match input[at..] {
                [b'\r', b'\n', ..] => column += 1,
                [b'\r' | b'\n', ..] => (line, column) = (line + 1, 1),
                _ => column += usize::from(kind.is_boundary(input, at)),
            }
            at += 1;
        }
        (line, column)
    };
    items.iter().map(position).collect()
}
