//! Lexing while mysql's `DELIMITER` is in force. The delimiter cuts any token but quoted text and comments.

use super::batch::Pause;
use super::{Reader, Unwatched, View, Watch};
use crate::{Error, ErrorKind, Kind, Span};

type Found = (Option<Result<Kind, Error>>, Span);

impl<'s> Reader<'s> {
    /// The next item. The lexer sees no further than the delimiter, or it would read a long word again after each cut.
    pub(super) fn lex_up_to_delimiter(&mut self) -> Found {
        let (view, delimiter) = (self.view, self.script.delimiter);
        let is_blank = |c: char| matches!(c, ' ' | '\t'..='\r' | '\u{FEFF}');
        let start =
            view.text.len() - view.text[self.batch.covered..].trim_start_matches(is_blank).len();
        let mut rest = &view.text.as_bytes()[self.undelimited.max(start)..];
        let may_be_delimiter = |rest: &[u8]| {
            rest.starts_with(delimiter.bytes())
                || !view.is_last && delimiter.bytes().starts_with(rest)
        };
        while !may_be_delimiter(rest)
            && rest.first().is_some_and(|byte| !byte.is_ascii_whitespace())
        {
            rest = &rest[1..];
        }
        self.undelimited = view.text.len() - rest.len();

        let (cut, is_certain) = (self.undelimited, rest.starts_with(delimiter.bytes()));
        self.script.is_qualified = self.lexer.mode_depth() > 0;
        if is_certain && cut == start {
            self.script.is_qualified = false;
            let end = cut + delimiter.bytes().len();
            self.lexer = view.lexer(end, &self.script);
            return (Some(Ok(Kind::Terminator)), cut..end);
        }
        if may_be_delimiter(rest) {
            let found =
                self.lex_in(View { text: &view.text[..cut], is_last: is_certain, ..view }, start);
            let may_hold_it = match &found.0 {
                Some(Err(error)) => error.kind() == ErrorKind::UnexpectedEnd,
                item => item == &Some(Ok(Kind::LineComment)),
            };
            if !may_hold_it {
                self.script.is_qualified = self.lexer.mode_depth() > 0;
                self.lexer = view.lexer(found.1.end, &self.script);
                return found;
            }
        }
        self.lex_in(view, start)
    }

    fn lex_in(&mut self, view: View<'s>, start: usize) -> Found {
        self.lexer = view.lexer(start, &self.script);
        match self.batch.take_unwatched(
            &mut self.lexer,
            Unwatched::new(Watch::All, self.script.options.dialect, false),
        ) {
            Pause::At(item) => (item, self.lexer.span()),
            Pause::Full => unreachable!("it takes no token that is watched"),
        }
    }
}
