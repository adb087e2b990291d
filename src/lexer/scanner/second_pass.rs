//! The work that follows the DFA's match, for a rule that has groups, `until` or `extend`.
//!
//! The DFA only says which rule matched and where the match ends. `locate` then finds the groups inside the
//! match. `close` and `extend` lengthen the token, to its closing delimiter or as far as the user's function
//! says. If any of them runs out of text while more may come, it gives up the whole match, and the lexer
//! tries again later.

use core::ops::Range;

use super::{Awaited, Halt, Scanner};
use crate::error::{Error, ErrorKind};
use crate::lexer::history::History;
use crate::lexer::modes::Modes;
use crate::lexer::supply::{Reach, Supply};
use crate::scan::{ABSENT, Closer, Groups, Haystack, Tables};
use crate::text::Text;

impl<'s, S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'s, S, T, M, H> {
    /// Finds the groups of the current token, and stores their offsets from the token's start in `registers`.
    /// Every register must be `ABSENT` beforehand.
    #[inline(always)]
    pub fn locate(&mut self, groups: &Groups, registers: &mut [usize]) -> Result<(), Halt> {
        let before = self.text_before(self.start);
        let text = &self.whole_units(self.source())[self.start..];
        let stray = self.tables.machine().stray;
        let is_settled = groups.locate(before, text, self.end - self.start, stray, registers);
        if is_settled || self.settings.supply.is_final(Reach::AtEnd) {
            Ok(())
        } else {
            Err(self.wait_for(Awaited::Match))
        }
    }

    /// Moves the end of the current token to its closer, for a rule with `until`. Returns the range of the text
    /// between the opening match and the closer, counted from the token's start.
    ///
    /// An exclusive closer may start inside the match. The `groups` are then cut to fit in the token.
    #[inline(always)]
    pub fn close(
        &mut self,
        closer: &Closer,
        groups: &mut [usize],
        if_unclosed: Option<&'static str>,
    ) -> Result<Range<usize>, Halt> {
        let text = &self.whole_units(self.source())[self.start..];
        let haystack = Haystack { text, groups, machine: self.tables.machine() };
        let opening_len = self.end - self.start;
        let search = &mut closer.search(haystack, opening_len);
        let is_whole = self.settings.supply.is_final(Reach::AtEnd);
        let closing = match closer.find(search, haystack, is_whole) {
            Some(closing) => closing,
            None if closer.or_end && is_whole => text.len()..text.len(),
            None => return Err(self.unclosed(if_unclosed)),
        };
        if !closer.is_exclusive {
            self.end = self.start + closing.end;
            return Ok(opening_len..closing.start);
        }
        self.end = self.start + closing.start;
        for register in groups.iter_mut().filter(|register| **register != ABSENT) {
            *register = closing.start.min(*register);
        }
        Ok(opening_len.min(closing.start)..closing.start)
    }

    /// Lengthens the current token by the number of bytes that `find_end` returns. `find_end` receives the
    /// token's text and the rest of the source.
    ///
    /// It has no access to the lexer and so cannot have changed it, which lets a stream call it again later.
    #[inline(always)]
    pub(crate) fn extend(
        &mut self,
        find_end: impl FnOnce(&'s S, &'s S) -> Option<usize>,
        if_unclosed: Option<&'static str>,
    ) -> Result<(), Halt> {
        // The padding keeps the end of a chunk from looking like the end of the input, a line or a word.
        let text = match self.input.padded {
            Some(padded) if self.settings.supply == Supply::More => padded,
            _ => self.source(),
        };
        let Some(more) = find_end(self.slice(), text.rest(self.end)) else {
            return Err(self.unclosed(if_unclosed));
        };
        let is_inside = self.end.saturating_add(more) < self.source().raw().len();
        let reach = if is_inside { Reach::BeforeEnd } else { Reach::AtEnd };
        if !self.settings.supply.is_final(reach) {
            return Err(self.wait_for(Awaited::Closer));
        }
        self.extend_by(more);
        self.take_fault().map_or(Ok(()), |kind| Err(Halt::Error(kind.into())))
    }

    /// Handles a token whose end is not in the source. The lexer waits if more input may come, and otherwise
    /// the rest of the source becomes one error.
    #[cold]
    fn unclosed(&mut self, message: Option<&'static str>) -> Halt {
        if !self.settings.supply.is_final(Reach::CutShort) {
            return self.wait_for(Awaited::Closer);
        }
        self.end = self.source().raw().len();
        Halt::Error(Error::saying(ErrorKind::UnexpectedEnd, message))
    }
}
