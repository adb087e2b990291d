//! Lexes a block of input as eight *lanes* at once, with no branch that depends on the text.
//!
//! Each step of a DFA waits for the load before it, so eight independent walks take little longer than one.
//! The block is cut into eight stretches, one for each lane. Only the first lane knows where a token starts.
//! The others guess that one starts after a line break, as parallel DFAs commonly do, and list the matches
//! that would follow:
//!
//! ```text
//! input        /* a ⏎ b */ x = 1
//! lane 2              b * / x = 1     starts inside the comment, so its first three matches are wrong
//! the lexer    /* a ⏎ b */            ends a match where lane 2 does, and adopts `x = 1`
//! ```
//!
//! The invariant: if a lane and the real lexer both end a match at the same offset and in the same mode, then
//! the lane's list is right from there up to its next *undecided* match, which is one that the lane's table
//! cannot settle. So the real lexer takes matches one by one until it reaches such an offset, and then adopts
//! the list. A wrong guess costs time, but never gives a wrong token.
//!
//! `table` rebuilds the DFA for these walks, `decode` and the kernels in `unchecked::lanes` run them, and
//! `adopt` checks their results.
//!
//! The lanes are not always faster. Every guess may be wrong, and text with few tokens is far quicker to lex
//! directly. So two things decide whether they get a block. Each token earns *credit*, which the lanes spend
//! on the bytes that they walk, and this keeps them from more than doubling the work. And `race` times them
//! against the direct engine.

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
use crate::lexer::{History, Lex, Lexer, Modes, Supply};
use crate::scan::Wide;
use crate::steps::count_steps;
use crate::text::Text;
use crate::unchecked::lanes::{Avx2, LANE_LEN, LANES, Lane, Matches};
use adopt::Guesses;
use race::{Cost, Engine, Race};
use table::{Key, Table};

const BLOCK_LEN: usize = LANES * LANE_LEN;
/// A shorter lane saves less time than it takes to set up.
const MIN_LANE_LEN: usize = 128;
/// The credit that a token earns if it was lexed directly. Credit is measured in bytes that the lanes may
/// walk.
const BYTES_PER_DIRECT_TOKEN: usize = 4;
/// The credit that a token earns if the lanes found it. It is more, because they saved a direct step.
const BYTES_PER_ADOPTED_TOKEN: usize = 12;
/// The credit that it costs to build one entry of the lanes' table.
const BYTES_PER_ENTRY: usize = 8;

/// The state of the lanes, which a buffer keeps from one input to the next.
#[derive(Clone)]
pub(super) struct Lanes {
    workspace: Option<Box<Workspace>>,
    /// How many bytes the lanes may still walk.
    credit: usize,
    /// Whether to use the lanes even where they are slower, which tests do.
    is_forced: bool,
}

/// The table and the working memory for one lexer and mode. It is built when the lanes get their first block.
#[derive(Clone)]
struct Workspace {
    cpu: Avx2,
    race: Race,
    table: Table,
    lanes: [Lane; LANES],
    matches: Matches,
}

impl Lanes {
    pub(super) const fn new() -> Self {
        Self { workspace: None, credit: 0, is_forced: false }
    }

    pub(super) fn forced() -> Self {
        Self { is_forced: true, ..Self::new() }
    }

    /// Lexes block after block, each with the engine that suits it. The caller must lex what is left: a short
    /// tail, or everything if this lexer or processor cannot use the lanes.
    pub(super) fn drain<'s, T: Lex<'s>>(
        &mut self,
        lex: &mut Lexer<'s, T>,
        items: &mut Items<T, T::Error>,
    ) {
        let len = lex.scanner.source().raw().len();
        let mode = lex.scanner.modes().index();
        // A callback can replace the lexer, so the length of its source is read again each time.
        let has_block = |lex: &Lexer<'s, T>| {
            lex.scanner.end() + LANES * MIN_LANE_LEN <= len.min(lex.scanner.source().raw().len())
        };
        // The lanes need a plain token, both to have something to copy in bulk and as a placeholder for the
        // tokens of actions. They cannot follow a history, in which each token depends on the one before.
        // They decode only well-formed UTF-8, write only narrow spans, and need the whole input.
        if T::__MACHINE.last_plain == 0
            || T::__History::EXISTS
            || T::__MACHINE.matches_empty
            || T::__MACHINE.stray.is_some()
            || items.is_wide
            || lex.scanner.supply() != Supply::Whole
            || !has_block(lex)
        {
            return;
        }
        let key = Key::new(&T::__MACHINE, mode, lex.scanner.keeps_trivia());
        self.workspace.take_if(|workspace| workspace.table.key != key);
        let Some(cpu) = Avx2::detect() else { return };
        let Some(size) = Table::size(&T::__MACHINE) else { return };
        // Lex one match directly. That reports any pending error, and moves past the start of the input,
        // where anchors behave in a way that the lanes' table does not cover.
        drain_until(lex, lex.scanner.end() + 1, items);
        let table_price =
            |lanes: &Self| if lanes.workspace.is_some() { 0 } else { size * BYTES_PER_ENTRY };
        // Credit from earlier inputs may pay for the table and one block at most, however long they were.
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
            if self.is_forced || can_pay && engine == Engine::Lanes {
                let new = || Workspace::new(cpu, Table::new(&T::__MACHINE, key));
                adopted = self.workspace.get_or_insert_with(new).drain_block(lex, items, mode);
                self.credit = self.credit.saturating_sub(price);
            } else {
                drain_until(lex, start + BLOCK_LEN, items);
            }
            let direct = (items.tokens.len() - count).saturating_sub(adopted);
            let earned = direct * BYTES_PER_DIRECT_TOKEN + adopted * BYTES_PER_ADOPTED_TOKEN;
            self.credit = self.credit.saturating_add(earned);
            // A time counts only if the race chose the engine, and no table was built during the block.
            let was_raced = can_pay && had_table;
            if !was_raced {
                continue;
            }
            if let Some(workspace) = &mut self.workspace {
                let bytes = lex.scanner.end().saturating_sub(start) as f32;
                workspace.race.record(Cost(started.elapsed().as_secs_f32() / bytes));
            }
        }
    }
}

impl Workspace {
    fn new(cpu: Avx2, table: Table) -> Box<Self> {
        let lanes = [const { Lane([0; LANE_LEN]) }; LANES];
        Box::new(Self { cpu, race: Race::START, table, lanes, matches: Matches::EMPTY })
    }

    /// Lexes one block with the lanes, up to its end. Returns how many matches were adopted from them.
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
            self.cpu.translate(&self.table.columns, bytes, lane);
            if let Wide::Trie(trie) = &T::__MACHINE.wide {
                decode::classify_wide(trie, bytes, &mut lane.0);
            }
        }
        // A shorter lane walks on over stale bytes, but the marks that it writes there are never read.
        self.table.rows.walk(&mut self.lanes, longest);
        count_steps(longest);
        let mut adopted = 0;
        let Self { cpu, table, lanes, matches, .. } = self;
        for (stretch, lane) in stretches.iter().zip(lanes) {
            if lex.scanner.end() < stretch.end {
                cpu.extract(lane, stretch.len(), matches);
                let guesses = Guesses { matches, base: stretch.start, mode, table, cpu: *cpu };
                adopted += guesses.adopt(lex, items);
            }
        }
        drain_until(lex, stretches[LANES - 1].end, items);
        adopted
    }
}

/// Cuts the block at `start` into a stretch for each lane. A stretch ends after a line break if there is one
/// in the last eighth of its full length, because a token is likely to start there.
fn cut<S: Text + ?Sized>(text: &S, mut start: usize) -> [Range<usize>; LANES] {
    let input = text.raw();
    let lane_len = LANE_LEN.min((input.len() - start) / LANES);
    core::array::from_fn(|_| {
        let limit = start + lane_len;
        let wanted = limit - lane_len / 8;
        let end = match input[wanted..limit].iter().position(|&byte| byte == b'\n') {
            Some(at) => wanted + at + 1,
            None => text.boundary_from(wanted),
        };
        core::mem::replace(&mut start, end)..end
    })
}
