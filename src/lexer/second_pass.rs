//! What follows a match that has groups or `until`.

use core::ops::Range;

use super::by_table::Halt;
use super::history::History;
use super::modes::Modes;
use super::scanner::{Interruption, Scanner, Supply};
use crate::error::{Error, ErrorKind};
use crate::scan::{Closer, Groups, Tables};
use crate::text::Text;

impl<S: Text + ?Sized, T: Tables, M: Modes, H: History> Scanner<'_, S, T, M, H> {
    /// Fills in registers that start out `ABSENT`, with offsets from the start of the current token.
    #[inline(always)]
    pub fn locate(&self, groups: &Groups, registers: &mut [usize]) {
        groups.locate(self.source.raw(), self.start..self.end, registers);
    }

    /// Lengthens the current token through its closer. Returns where the text between the two lies in it.
    #[inline(always)]
    pub fn close(
        &mut self,
        closer: &Closer,
        groups: &[usize],
        if_unclosed: Option<&'static str>,
    ) -> Result<Range<usize>, Halt> {
        let (text, opening_len) = (&self.source.raw()[self.start..], self.end - self.start);
        let search = &mut closer.search(text, opening_len, groups);
        if let Some(found) = closer.find(search, text, groups, !self.supply.may_grow()) {
            self.end = self.start + found.end;
            return Ok(opening_len..found.start);
        }
        if matches!(self.supply, Supply::Whole | Supply::Last) {
            self.end = self.start + text.len();
            return Err(Halt::Error(Error::saying(ErrorKind::UnexpectedEnd, if_unclosed)));
        }
        self.await_end();
        Err(Halt::Nothing)
    }

    /// Gives up a match whose end lies beyond the source.
    #[inline]
    pub(crate) fn await_end(&mut self) {
        self.give_back();
        if self.supply.is_stream() {
            self.interrupt(Interruption::ExtendStarved);
        }
    }
}
