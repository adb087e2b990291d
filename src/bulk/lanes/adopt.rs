//! Takes from a lane's list all that the real lexer would find.

use super::table::{TROUBLE, Table};
use crate::bulk::buffer::Items;
use crate::lexer::plain;
use crate::modes::Modes;
use crate::scan::{Run, Test};
use crate::unchecked::lanes::{Kernels, Matches};
use crate::{Lex, Lexer};

const UNTROUBLED: Run<1> = Run::until([Test::Within(TROUBLE, TROUBLE)]);

/// The guesses of one lane.
pub(super) struct Guesses<'w> {
    pub(super) matches: &'w Matches,
    /// Where the lane starts in the input.
    pub(super) base: usize,
    /// The mode that they are for.
    pub(super) mode: usize,
    pub(super) table: &'w Table,
    pub(super) kernels: Kernels,
}

impl Guesses<'_> {
    /// Moves the lexer to the last match. Returns how many bytes it did not have to lex itself.
    #[inline]
    pub(super) fn adopt<'s, T: Lex<'s>>(
        &self,
        lex: &mut Lexer<'s, T>,
        items: &mut Items<T, T::Error>,
    ) -> usize {
        let (mut next, mut served) = (0, 0);
        while next < self.matches.len {
            // Here the lane began this match, or the skips before it.
            let restart = next.checked_sub(1).map_or(self.base, |before| self.span(before)[1]);
            if lex.end < restart {
                lex.drain_until(restart, items);
            }
            if lex.end == restart && lex.modes.index() == self.mode {
                next = if T::MACHINE.last_skip == T::MACHINE.last_rule {
                    self.copy_tokens(next, lex, items)
                } else {
                    self.run_actions(next, lex, items)
                };
                served += lex.end - restart;
            }
            next += 1;
        }
        served
    }

    #[inline(always)]
    fn span(&self, index: usize) -> [usize; 2] {
        self.matches.spans[index].map(|offset| self.base + usize::from(offset))
    }

    /// Copies the matches from `first` up to the next trouble, and returns where that is.
    #[inline]
    fn copy_tokens<'s, T: Lex<'s>>(
        &self,
        first: usize,
        lex: &mut Lexer<'s, T>,
        items: &mut Items<T, T::Error>,
    ) -> usize {
        let Matches { spans, marks, len, .. } = self.matches;
        let trouble = UNTROUBLED.end(&marks[..*len], first);
        if trouble == first {
            return first;
        }
        let (marks, spans, table) = (&marks[first..trouble], &spans[first..trouble], self.table);
        let base = self.base as u32;
        self.kernels.vectorize(
            #[inline(always)]
            || {
                items.tokens.extend(
                    marks.iter().map(|&mark| T::plain_token(table.rule(&T::MACHINE, mark))),
                );
                items.narrow_spans.extend(
                    spans.iter().map(move |span| span.map(|offset| base + u32::from(offset))),
                );
            },
        );
        [lex.start, lex.end] = self.span(trouble - 1);
        trouble
    }

    /// Runs the matches from `first` until trouble, or until an action moves the lexer. Returns where.
    #[inline]
    fn run_actions<'s, T: Lex<'s>>(
        &self,
        first: usize,
        lex: &mut Lexer<'s, T>,
        items: &mut Items<T, T::Error>,
    ) -> usize {
        for index in first..self.matches.len {
            let mark = self.matches.marks[index];
            if mark == TROUBLE {
                return index;
            }
            let (rule, [start, end]) = (self.table.rule(&T::MACHINE, mark), self.span(index));
            (lex.start, lex.end) = (start, end);
            if rule <= T::MACHINE.last_plain {
                items.push(Ok(plain(rule)), start..end);
                continue;
            }
            if let Some(item) = T::act(lex, rule) {
                items.push(item, lex.span());
            }
            if lex.end != end || lex.modes.index() != self.mode {
                return index;
            }
        }
        self.matches.len
    }
}
