use std::marker::PhantomData;
use std::ops::Range;

use lexgen::{Error, ErrorKind, HasKind, Lexer, Snapshot, Span, Streamable};
use ropey::Rope;

/// The kind of a token or of an error, and where it lies in bytes.
pub type Item<K> = (Result<K, ErrorKind>, Span);

/// A text that keeps its tokens up to date. `T` is the token type, and `K` the type of its kinds.
pub struct Document<T, K> {
    text: Rope,
    /// One for each line of the text.
    lines: Vec<Line<K>>,
    token_type: PhantomData<T>,
}

#[derive(Clone)]
struct Line<K> {
    restart: Restart,
    /// The items from this line's restart to the next line's. Their spans count from the restart.
    items: Vec<Item<K>>,
}

/// The place and state from which to lex when a line changes. They depend only on the text before that line.
#[derive(Clone, PartialEq)]
struct Restart {
    /// How many bytes before the line's start to lex from. Those bytes begin a token that may go on in the line.
    distance: usize,
    state: Snapshot,
}

impl<T, K: Copy> Document<T, K>
where
    // `T::Token<'s>` is the token type as it borrows from a text that lives for `'s`.
    T: for<'s> Streamable<Text = str, State = (), Failure = Error, Token<'s>: HasKind<Kind = K>>,
{
    /// Lexes all of a text.
    pub fn new(text: &str) -> Self {
        let text = Rope::from_str(text);
        let restart = Restart { distance: 0, state: Lexer::<T::Token<'_>>::new("").snapshot() };
        let lines = vec![Line { restart, items: Vec::new() }; text.len_lines()];
        let mut document = Self { text, lines, token_type: PhantomData };
        document.lex_from(0, usize::MAX);
        document
    }

    /// Replaces a range of characters, and returns the lines that it has lexed again.
    ///
    /// # Errors
    ///
    /// If the text has no such range. Then nothing has changed.
    pub fn edit(&mut self, chars: Range<usize>, new: &str) -> Result<Range<usize>, ropey::Error> {
        let first = self.text.try_char_to_line(chars.start)?;
        let last = self.text.try_char_to_line(chars.end)?;
        self.text.try_remove(chars.clone())?;
        self.text.insert(chars.start, new);
        let edit_end = self.text.char_to_byte(chars.start) + new.len();
        let added = self.text.byte_to_line(edit_end) - first;
        let unlexed = Line { restart: self.lines[first].restart.clone(), items: Vec::new() };
        self.lines.splice(first + 1..last + 1, vec![unlexed; added]);
        Ok(first..self.lex_from(first, edit_end))
    }

    /// The text.
    pub fn text(&self) -> &Rope {
        &self.text
    }

    /// The items that reach into a line or follow it, and perhaps a few before them.
    pub fn items_from(&self, line: usize) -> impl Iterator<Item = Item<K>> {
        self.lines.iter().enumerate().skip(line).flat_map(|(index, line)| {
            let start = self.text.line_to_byte(index) - line.restart.distance;
            line.items.iter().map(move |(kind, span)| (*kind, start + span.start..start + span.end))
        })
    }

    /// Lexes from a line's restart, up to the first line after `edit_end` whose restart has not changed.
    /// Returns the index of that line, or the number of lines if there is none.
    fn lex_from(&mut self, mut line: usize, edit_end: usize) -> usize {
        let mut state = self.lines[line].restart.state.clone();
        let mut line_start = self.text.line_to_byte(line);
        let mut start = line_start - self.lines[line].restart.distance;
        let mut tried_len = 0;
        loop {
            let is_last = line + 1 == self.lines.len();
            let line_end = line_start + self.text.line(line).len_bytes();
            self.lines[line].items.clear();
            // Lexing a token of many lines again at each of its lines would take quadratic time. So an
            // unfinished token is tried again only when its text has grown by a quarter.
            if is_last || line_end - start >= tried_len + tried_len / 4 {
                let text = self.text.byte_slice(start..line_end).to_string();
                let lexer = Lexer::<T::Token<'_>>::new(&text).with_trivia().resume(0, &state);
                let mut lexer = if is_last { lexer } else { lexer.partial() };
                while let Some(item) = lexer.next_token() {
                    let kind = item.map(|token| token.kind()).map_err(|error| error.kind());
                    self.lines[line].items.push((kind, lexer.span()));
                }
                state = lexer.snapshot();
                tried_len = lexer.remainder().len();
                start = line_end - tried_len;
            }
            line += 1;
            line_start = line_end;
            let restart = Restart { distance: line_start - start, state: state.clone() };
            let is_after_edit = start >= edit_end && line_start > edit_end;
            if is_last || is_after_edit && restart == self.lines[line].restart {
                return line;
            }
            self.lines[line].restart = restart;
        }
    }
}
