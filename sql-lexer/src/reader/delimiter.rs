//! Lexes while a delimiter that mysql's `DELIMITER` has chosen is in force.
//!
//! The delimiter ends any token except quoted text and comments. So the reader first looks for the delimiter
//! before the next whitespace, and then runs a lexer on the text up to there. With the delimiter `$$`:
//!
//! ```text
//! END$$     the shortened text is END, a keyword, although the rules would take END$$ as one name
//! 'a$$b'    the shortened text is 'a, which is unclosed, so the token is lexed again from the full text
//! ```

use lexgen::Lexer;

use super::{Reader, next_kind};
use crate::bytes::BYTE_ORDER_MARK;
use crate::source::{Rules, View};
use crate::{Error, ErrorKind, Kind, Span};

/// What a search for the delimiter has found.
enum Cut {
    /// The delimiter starts at this offset.
    Certain(usize),
    /// The text from this offset to the end of the view is a prefix of the delimiter, and more text may come.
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
        // Lexing the full text and then cutting the token would be quadratic: `a$$a$$a$$…` is one long name,
        // which would be read to its end again after each delimiter.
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
        // A snapshot records the character before the lexer's place, so the lexer must first pass the blanks.
        lexer.seek(start);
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

    /// Searches for the delimiter from `start` up to the next whitespace.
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
