//! Lexes a block as eight lanes at once, with no branch that depends on the text.
//!
//! A walk waits for each load before the next, so eight independent walks take little longer than
//! one. But only the first knows where a token starts. The others speculate that one starts after a
//! line break, as parallel DFAs commonly do, and list the matches that would follow:
//!
//! ```text
//! input        /* a ⏎ b */ x = 1
//! lane 2              b * / x = 1     starts inside the comment, so its first three are wrong
//! the lexer    /* a ⏎ b */            ends a token where lane 2 does, and adopts `x = 1`
//! ```
//!
//! The invariant: a lane's list is right from any place at which both it and the real lexer end a
//! token in the same mode, up to its next undecided match. So the real lexer takes tokens one by one
//! until it meets such a place, and then adopts the list. A wrong guess costs time, never a token.
//!
//! `table` rebuilds the MDD for these walks, `decode` and the kernels run them, and `adopt` checks
//! them. Every guess may be wrong, and sparse text is far quicker to lex directly. So the lanes walk
//! only what earlier tokens have paid for, which keeps them from doubling the time, and `race` times
//! them against direct lexing.

mod adopt;
mod decode;
mod race;
mod table;
#[cfg(test)]
mod tests;

use alloc::boxed::Box;
use core::ops::Range;
use std::time::Instant;

use super::direct::drain_until;
use super::items::Items;
use super::tuning::Tuning;
use crate::lexer::{History, Lex, Lexer, Modes, Supply};
use crate::scan::Wide;
use crate::steps::count_steps;
use crate::text::Text;
use crate::unchecked::lanes::{Kernels, LANE_LEN, LANES, Lane, Matches};
use adopt::Guesses;
use race::{Cost, Engine, Race};
use table::{Key, Table};

const BLOCK_LEN: usize = LANES * LANE_LEN;
/// Shorter lanes do not repay their setting up.
const MIN_LANE_LEN: usize = 128;
/// How many bytes of the lanes' walk a token pays for, if it was lexed directly.
const BYTES_PER_DIRECT_TOKEN: usize = 4;
/// The same if the lanes found it, and so saved its step.
const BYTES_PER_ADOPTED_TOKEN: usize = 12;
/// What each step of building a table costs, in such bytes.
const BYTES_PER_ENTRY: usize = 8;

/// What a buffer keeps between inputs.
#[derive(Clone)]
pub(super) struct Lanes {
    workspace: Option<Box<Workspace>>,
    /// How many bytes of the lanes' walk are paid for.
    credit: usize,
    tuning: Tuning,
}

#[derive(Clone)]
struct Workspace {
    kernels: Kernels,
    race: Race,
    table: Table,
    lanes: [Lane; LANES],
    matches: Matches,
}

impl Lanes {
    pub(super) const fn new(tuning: Tuning) -> Self {
        Self { workspace: None, credit: 0, tuning }
    }

    /// Lexes as much as is worth it this way, and leaves the rest.
    pub(super) fn drain<'s, T: Lex<'s>>(
        &mut self,
        lex: &mut Lexer<'s, T>,
        items: &mut Items<T, T::Error>,
    ) {
        let (len, mode, tuning) =
            (lex.scanner.source().raw().len(), lex.scanner.modes().index(), self.tuning);
        let has_block = |lex: &Lexer<'s, T>| {
            lex.scanner.end() + LANES * MIN_LANE_LEN <= len.min(lex.scanner.source().raw().len())
        };
        // With no plain token there is nothing to copy in bulk, nor a stand-in for an action's.
        // With a history, each token depends on the one before. Lanes decode only well-formed UTF-8.
        if T::MACHINE.last_plain == 0
            || T::History::EXISTS
            || T::MACHINE.stray.is_some()
            || items.is_wide
            || lex.scanner.supply() != Supply::Whole
            || !has_block(lex)
        {
            return;
        }
        let key = Key::new(&T::MACHINE, mode, lex.scanner.keeps_trivia());
        self.workspace.take_if(|workspace| workspace.table.key != key);
        let is_allowed = |kernels: &Kernels| !(tuning.no_avx512 && kernels.is_avx512());
        let (Some(kernels), Some(size)) =
            (Kernels::available().find(is_allowed), Table::size(&T::MACHINE))
        else {
            return;
        };
        // This clears an owed error, and leaves the start of the input, which anchors can tell.
        drain_until(lex, lex.scanner.end() + 1, items);
        let table_price =
            |lanes: &Self| if lanes.workspace.is_some() { 0 } else { size * BYTES_PER_ENTRY };
        // Earlier inputs pay for the table and one block at most, however long they were.
        self.credit = self.credit.min(table_price(self) + BLOCK_LEN);
        while has_block(lex) {
            let start = lex.scanner.end();
            let count = items.tokens.len();
            let started = Instant::now();
            let had_table = self.workspace.is_some();
            let price = table_price(self) + BLOCK_LEN.min(len - start);
            let can_pay = self.credit >= price && lex.scanner.modes().index() == mode;
            let engine = self.workspace.as_ref().map_or(Engine::Lanes, |it| it.race.engine());
            let mut adopted = 0;
            if tuning.always_lanes || can_pay && engine == Engine::Lanes {
                let new = || Workspace::new(kernels, Table::new(&T::MACHINE, key));
                adopted = self.workspace.get_or_insert_with(new).drain_block(lex, items, mode);
                self.credit = self.credit.saturating_sub(price);
            } else {
                drain_until(lex, start + BLOCK_LEN, items);
            }
            let direct = (items.tokens.len() - count).saturating_sub(adopted);
            let earned = direct * BYTES_PER_DIRECT_TOKEN + adopted * BYTES_PER_ADOPTED_TOKEN;
            self.credit = self.credit.saturating_add(earned);
            // The race hears only of the blocks that it chose, and not of the table's cost.
            if let Some(workspace) = self.workspace.as_mut().filter(|_| can_pay && had_table) {
                let bytes = lex.scanner.end().saturating_sub(start) as f32;
                workspace.race.record(Cost(started.elapsed().as_secs_f32() / bytes));
            }
        }
    }
}

impl Workspace {
    fn new(kernels: Kernels, table: Table) -> Box<Self> {
        let lanes = [const { Lane([0; LANE_LEN]) }; LANES];
        Box::new(Self { kernels, race: Race::START, table, lanes, matches: Matches::EMPTY })
    }

    /// Lexes one block, to its end. Returns how many matches came from the lanes.
    fn drain_block<'s, T: Lex<'s>>(
        &mut self,
        lex: &mut Lexer<'s, T>,
        items: &mut Items<T, T::Error>,
        mode: usize,
    ) -> usize {
        let input = lex.scanner.source().raw();
        let stretches = cut(lex.scanner.source(), lex.scanner.end());
        let longest = stretches.iter().map(Range::len).max().unwrap_or(0);
        for (stretch, lane) in stretches.iter().zip(&mut self.lanes) {
            let bytes = &input[stretch.clone()];
            self.kernels.translate(&self.table.columns, bytes, lane);
            if let Wide::Trie(trie) = &T::MACHINE.wide {
                decode::classify_wide(trie, bytes, &mut lane.0);
            }
        }
        // A shorter lane walks on over old bytes, and those marks are never read.
        self.table.rows.walk(&mut self.lanes, longest);
        count_steps(longest);
        let mut adopted = 0;
        let Self { kernels, table, lanes, matches, .. } = self;
        for (stretch, lane) in stretches.iter().zip(lanes) {
            if lex.scanner.end() < stretch.end {
                kernels.extract(lane, stretch.len(), matches);
                let guesses =
                    Guesses { matches, base: stretch.start, mode, table, kernels: *kernels };
                adopted += guesses.adopt(lex, items);
            }
        }
        drain_until(lex, stretches[LANES - 1].end, items);
        adopted
    }
}

/// The stretches of the next block. Each but the first starts after a line break, if one is near.
fn cut<S: Text + ?Sized>(text: &S, mut start: usize) -> [Range<usize>; LANES] {
    let input = text.raw();
    let lane_len = LANE_LEN.min((input.len() - start) / LANES);
    core::array::from_fn(|_| {
        let limit = start + lane_len;
        let wanted = limit - lane_len / 8;
        let line_end =
            input[wanted..limit].iter().position(|&b| b == b'\n').map_or(limit, |at| wanted + at);
        let end = if line_end < limit { line_end + 1 } else { text.boundary_from(wanted) };
        core::mem::replace(&mut start, end)..end
    })
}
