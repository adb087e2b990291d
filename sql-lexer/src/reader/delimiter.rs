//! Lexing while mysql's `DELIMITER` is in force. The delimiter cuts any token but quoted text and comments.

use lexgen::Lexer;

use super::{Reader, next_kind};
use crate::bytes::BYTE_ORDER_MARK;
use crate::source::{Rules, View};
use crate::{Error, ErrorKind, Kind, Span};

/// What a search for the delimiter has found.
enum Cut {
    /// The delimiter.
    Certain(usize),
    /// The start of it, where the text ends.
    Possible(usize),
}

impl Reader {
    /// The lexer's next item and its span, or the delimiter as a `Terminator`.
    pub(super) fn lex_up_to_delimiter<K: Rules>(
        &mut self,
        lexer: &mut Lexer<'_, K>,
        view: View,
    ) -> (Option<Result<Kind, Error>>, Span) {
        let start = skip_blanks(view.text, lexer.span().end);
        if start > lexer.span().end && self.script.options.keeps_trivia {
            return (next_kind(lexer), lexer.span());
        }
        // Seeing no further than the delimiter, a lexer does not read a long word again after each cut.
        let mut short = match self.find_delimiter(view, start) {
            None => return (next_kind(lexer), lexer.span()),
            Some(Cut::Certain(cut)) if cut == start => {
                let end = cut + self.script.delimiter.bytes().len();
                lexer.seek(end);
                return (Some(Ok(Kind::Terminator)), cut..end);
            }
            Some(Cut::Certain(cut)) => K::lexer(&lexer.source()[0..cut]),
            Some(Cut::Possible(cut)) => K::lexer(&lexer.source()[0..cut]).partial(),
        };
        short = short.resume(start, &lexer.snapshot());
        let found = next_kind(&mut short);
        let may_hold_delimiter = match &found {
            Some(Err(error)) => error.kind() == ErrorKind::UnexpectedEnd,
            _ => found == Some(Ok(Kind::LineComment)),
        };
        if may_hold_delimiter {
            return (next_kind(lexer), lexer.span());
        }
        *lexer = lexer.clone().resume(short.span().end, &short.snapshot());
        (found, short.span())
    }

    /// Searches from `start` up to the next whitespace.
    fn find_delimiter(&mut self, view: View, start: usize) -> Option<Cut> {
        let delimiter = &self.script.delimiter;
        for at in self.undelimited.saturating_sub(view.origin).max(start)..view.text.len() {
            self.undelimited = view.origin + at;
            let rest = &view.text[at..];
            if delimiter.is_at(view.text, at) {
                return Some(Cut::Certain(at));
            } else if !view.is_last && delimiter.bytes().starts_with(rest) {
                return Some(Cut::Possible(at));
            } else if rest[0].is_ascii_whitespace() {
                break;
            }
        }
        None
    }
}

/// Where the whitespace from `at` on ends.
fn skip_blanks(text: &[u8], mut at: usize) -> usize {
    loop {
        match text[at..] {
            [b' ' | b'\t'..=b'\r', ..] => at += 1,
            _ if text[at..].starts_with(BYTE_ORDER_MARK) => at += BYTE_ORDER_MARK.len(),
            _ => return at,
        }
    }
}
