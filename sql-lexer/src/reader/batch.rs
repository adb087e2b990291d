//! A few tokens that have been read and not yet handed on.

use core::ops::ControlFlow::{Break, Continue};

use lexgen::Lexer;

use super::Unwatched;
use crate::script::{Quoting, Role, Script};
use crate::{Error, Kind, Span, Token};

/// More would speed up `split` a little, and slow down making a reader for one short statement.
const CAPACITY: usize = 32;
/// Room is kept for a token with whitespace on both sides.
const LIMIT: usize = CAPACITY - 2;

/// Tokens, and perhaps an error after them. Their spans are into the reader's text.
#[derive(Clone, Debug)]
pub struct Batch<'s> {
    text: &'s str,
    /// Each has its dialect and quoting from the start.
    tokens: [Token<'s>; CAPACITY],
    roles: [Role; CAPACITY],
    len: usize,
    /// Its span is into the whole input. With it comes its part in a statement.
    pub error: Option<(Error, Role)>,
    /// Where the last token or error ends, and so where any whitespace starts.
    pub covered: usize,
    pub quoting: Quoting,
    pub keeps_trivia: bool,
}

/// Why [`Batch::take_unwatched`] stopped.
pub enum Pause {
    Full,
    /// The lexer's current item, which is not in the batch.
    At(Option<Result<Kind, Error>>),
}

impl<'s> Batch<'s> {
    #[inline]
    pub fn new(text: &'s str, covered: usize, script: &Script) -> Self {
        let (dialect, quoting, keeps_trivia) =
            (script.options.dialect, script.quoting, script.options.keeps_trivia);
        let unused = Token {
            text: "",
            start: 0,
            kind: Kind::Whitespace,
            dialect,
            has_escapes: quoting.has_escapes,
        };
        let (tokens, roles) = ([unused; CAPACITY], [Role::Sql; CAPACITY]);
        Self { text, tokens, roles, len: 0, error: None, covered, quoting, keeps_trivia }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<&Token<'s>> {
        (index < self.len).then(|| &self.tokens[index % CAPACITY])
    }

    pub fn tokens(&self) -> &[Token<'s>] {
        &self.tokens[..self.len]
    }

    /// The role of each token. For trivia it may say `Sql`.
    pub fn roles(&self) -> &[Role] {
        &self.roles[..self.len]
    }

    #[inline]
    pub fn clear(&mut self) {
        (self.len, self.error, self.roles) = (0, None, [Role::Sql; CAPACITY]);
    }

    #[cold]
    pub fn quote_by(&mut self, quoting: Quoting) {
        self.quoting = quoting;
        self.tokens.iter_mut().for_each(|token| token.has_escapes = quoting.has_escapes);
    }

    pub fn has_room(&self) -> bool {
        self.len < LIMIT
    }

    /// Adds a token, and the whitespace before it.
    #[inline]
    pub fn push(&mut self, kind: Kind, role: Role, span: Span) {
        self.skip_to(span.start);
        self.covered = span.end;
        if self.keeps_trivia || role != Role::Trivia {
            self.roles[self.len] = role;
            self.len = self.put(self.len, kind, &self.text[span.clone()], span.start);
        }
    }

    /// Adds the whitespace up to `end`.
    #[inline]
    pub fn skip_to(&mut self, end: usize) {
        if self.keeps_trivia && self.covered < end {
            self.len =
                self.put(self.len, Kind::Whitespace, &self.text[self.covered..end], self.covered);
        }
        self.covered = end;
    }

    /// Returns the next index.
    #[inline(always)]
    fn put(&mut self, index: usize, kind: Kind, text: &'s str, start: usize) -> usize {
        let token = &mut self.tokens[index % CAPACITY];
        (token.start, token.kind, token.text) = (start, kind, text);
        index + 1
    }

    /// Adds tokens for as long as they need no closer look.
    #[inline(never)]
    pub fn take_unwatched(&mut self, lexer: &mut Lexer<'s, Kind>, unwatched: Unwatched) -> Pause {
        let (input, keeps_trivia) = (lexer.source(), self.keeps_trivia);
        let (mut len, mut covered) = (self.len, self.covered);
        let stop = lexer.take_each(
            #[inline(always)]
            |kind, text, Span { start, end }| {
                if !unwatched.has(kind, input, end) {
                    return Break(Some(kind));
                }
                if keeps_trivia && covered < start {
                    len = self.put(len, Kind::Whitespace, &input[covered..start], covered);
                }
                (covered, len) = (end, self.put(len, kind, text, start));
                if len < LIMIT { Continue(()) } else { Break(None) }
            },
        );
        (self.len, self.covered) = (len, covered);
        match stop {
            Ok(Break(None)) => Pause::Full,
            Ok(Break(Some(kind))) => Pause::At(Some(Ok(kind))),
            Ok(Continue(())) => Pause::At(None),
            Err(error) => Pause::At(Some(Err(error))),
        }
    }
}
