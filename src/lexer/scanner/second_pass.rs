//! What follows a match that has groups, `until` or `extend`.

use core::ops::Range;

use super::{Awaited, Halt, Scanner};
use crate::error::{Error, ErrorKind};
use crate::lexer::history::History;
use crate::lexer::modes::Modes;
use crate::lexer::supply::{Reach, Supply};
use crate::scan::{Closer, Groups, Tables};
use crate::text::Text;

impl<'s, S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'s, S, T, M, H> {
    /// Fills in registers that start out `ABSENT`, with offsets from the start of the current token.
    #[inline(always)]
    pub fn locate(&self, groups: &Groups, registers: &mut [usize]) {
        let text = &self.source().raw()[self.start..];
        let stray = self.tables.machine().stray;
        groups.locate(self.text_before(self.start), text, self.end - self.start, stray, registers);
    }

    /// Lengthens the current token through its closer. Returns where the text between the two lies in it.
    #[inline(always)]
    pub fn close(
        &mut self,
        closer: &Closer,
        groups: &[usize],
        if_unclosed: Option<&'static str>,
    ) -> Result<Range<usize>, Halt> {
        let text = &self.source().raw()[self.start..];
        let opening_len = self.end - self.start;
        let search = &mut closer.search(text, opening_len, groups);
        let is_whole = self.settings.supply.is_final(Reach::AtEnd);
        let Some(found) = closer.find(search, text, groups, is_whole) else {
            return Err(self.unclosed(if_unclosed));
        };
        self.end = self.start + found.end;
        Ok(opening_len..found.start)
    }

    /// Lengthens the current token by as many bytes as `find_end` says, given its text and the rest.
    ///
    /// `find_end` sees no lexer and so can have changed nothing, which lets a stream call it again later.
    #[inline(always)]
    pub(crate) fn extend(
        &mut self,
        find_end: impl FnOnce(&'s S, &'s S) -> Option<usize>,
        if_unclosed: Option<&'static str>,
    ) -> Result<(), Halt> {
        // The end of a chunk must not look like the end of the input, or of a line or a word.
        let text = match self.input.padded {
            Some(padded) if self.settings.supply == Supply::More => padded,
            _ => self.source(),
        };
        let Some(more) = find_end(self.slice(), text.rest(self.end)) else {
            return Err(self.unclosed(if_unclosed));
        };
        let is_inside = self.end.saturating_add(more) < self.source().raw().len();
        if !self.settings.supply.is_final(if is_inside { Reach::BeforeEnd } else { Reach::AtEnd }) {
            return Err(self.wait_for(Awaited::Closer));
        }
        self.extend_by(more);
        self.take_fault().map_or(Ok(()), |kind| Err(Halt::Error(kind.into())))
    }

    /// The source has no end for the current token. If no more can come, all the rest is an error.
    #[cold]
    fn unclosed(&mut self, message: Option<&'static str>) -> Halt {
        if !self.settings.supply.is_final(Reach::CutShort) {
            return self.wait_for(Awaited::Closer);
        }
        self.end = self.source().raw().len();
        Halt::Error(Error::saying(ErrorKind::UnexpectedEnd, message))
    }
}
