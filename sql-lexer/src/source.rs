//! Lets the rest of the crate treat text and bytes alike, and whole inputs and streams alike.
//!
//! The rules make two lexers, one for `str` and one for `[u8]`, and [`Rules`] stands for either. A [`View`] is
//! the text that a lexer has at present. It is always bytes, so the code that reads it serves both lexers.

use core::fmt::Debug;
use core::ops::Index;

use lexgen::{Lex, Lexer, Loan};

use crate::rules::{ByteKind, KindMode};
use crate::{Error, Kind, Span};

/// `Kind`, whose lexer reads text, or `ByteKind`, whose lexer reads any bytes.
pub trait Rules:
    Copy + Into<Kind> + for<'s> Lex<'s, Source = Self::Text, Extras = (), Error = Error>
{
    type Text: AsRef<[u8]> + Index<Span, Output = Self::Text> + Debug + ?Sized + 'static;

    fn switch_mode(lexer: &mut Lexer<'_, Self>, mode: KindMode);
}

impl Rules for Kind {
    type Text = str;

    #[inline]
    fn switch_mode(lexer: &mut Lexer<'_, Self>, mode: KindMode) {
        lexer.switch_mode(mode);
    }
}

impl Rules for ByteKind {
    type Text = [u8];

    #[inline]
    fn switch_mode(lexer: &mut Lexer<'_, Self>, mode: KindMode) {
        lexer.switch_mode(mode);
    }
}

/// A lexer's source: all of a script, or the part that a stream holds.
#[derive(Clone, Copy, Debug)]
pub struct View<'s> {
    pub text: &'s [u8],
    /// The offset of `text` in the whole input.
    pub origin: usize,
    /// Whether `text` reaches the end of the input.
    pub is_last: bool,
    /// Whether the input ends here only because the next bytes are not UTF-8.
    pub is_broken: bool,
}

/// What comes next depends on text that has not arrived.
#[derive(Clone, Copy, Debug)]
pub struct NeedsText;

impl<'s> View<'s> {
    #[inline]
    pub fn whole(text: &'s [u8]) -> Self {
        Self { text, origin: 0, is_last: true, is_broken: false }
    }

    pub fn lent<K: Rules>(lexer: &Lexer<'s, K>, loan: Loan) -> Self {
        let Loan { origin, is_last, is_broken, .. } = loan;
        Self { text: lexer.source().as_ref(), origin, is_last, is_broken }
    }

    /// Converts a span of `text` to a span of the whole input.
    #[inline]
    pub fn in_input(self, span: Span) -> Span {
        self.origin + span.start..self.origin + span.end
    }

    /// The result of a search that has reached the end of `text`: that offset, unless more text may come.
    pub fn end(self) -> Result<usize, NeedsText> {
        if self.is_last { Ok(self.text.len()) } else { Err(NeedsText) }
    }

    /// The offset of the first byte from `from` on that passes the test, or the end of the input.
    pub fn find(self, from: usize, test: impl FnMut(&u8) -> bool) -> Result<usize, NeedsText> {
        self.text[from..].iter().position(test).map_or(self.end(), |len| Ok(from + len))
    }
}
