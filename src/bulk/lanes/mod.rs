//! Lexes a block as eight lanes at once, with no branch that depends on the text.
//!
//! Each lane guesses that a token starts after some line break, and lists the matches that would
//! follow. A list is right from any place at which the real lexer also ends a token, up to its next
//! trouble. So the real lexer takes tokens one by one only until it meets such a place.

mod adopt;
mod decode;
mod race;
mod table;
#[cfg(test)]
mod tests;

use alloc::boxed::Box;
use core::ops::Range;
use std::time::Instant;

use super::Tuning;
use super::buffer::Items;
use super::direct::drain_until;
use crate::lexer::Supply;
use crate::modes::Modes;
use crate::scan::{Machine, Wide};
use crate::source::Text;
use crate::unchecked::lanes::{Kernels, LANE_LEN, LANES, Lane, Matches};
use crate::{Lex, Lexer};
use adopt::Guesses;
use race::{Cost, Engine, Race};
use table::{Key, Table};

const BLOCK_LEN: usize = LANES * LANE_LEN;
/// Shorter lanes do not repay their setting up.
const MIN_LANE_LEN: usize = 128;
/// A table is built once a buffer has seen this many bytes for each entry, which about repays it.
const BYTES_PER_ENTRY: usize = 8;

/// What a buffer keeps between inputs.
#[derive(Clone)]
pub(super) struct Lanes {
    workspace: Option<Box<Workspace>>,
    /// The input seen since a table was last built.
    unserved_bytes: usize,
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
        Self { workspace: None, unserved_bytes: 0, tuning }
    }

    /// Lexes as much as is worth it this way, and leaves the rest.
    pub(super) fn drain<'s, T: Lex<'s>>(
        &mut self,
        lex: &mut Lexer<'s, T>,
        items: &mut Items<T, T::Error>,
    ) {
        let (len, mode, tuning) =
            (lex.scanner.source.raw().len(), lex.scanner.modes.index(), self.tuning);
        let has_block = |lex: &Lexer<'s, T>| {
            lex.scanner.end + LANES * MIN_LANE_LEN <= len.min(lex.scanner.source.raw().len())
        };
        // With no plain token there is nothing to copy in bulk, nor a stand-in for an action's.
        if T::MACHINE.last_plain == 0
            || items.is_wide
            || lex.scanner.supply != Supply::Whole
            || !has_block(lex)
        {
            return;
        }
        let Some(workspace) = self.workspace_for(&T::MACHINE, mode, len - lex.scanner.end) else {
            return;
        };
        // This clears an owed error, and leaves the start of the input, which anchors can tell.
        drain_until(lex, lex.scanner.end + 1, items);
        while has_block(lex) {
            let (start, started) = (lex.scanner.end, Instant::now());
            match if tuning.always_lanes { Engine::Lanes } else { workspace.race.engine() } {
                Engine::Lanes => workspace.drain_block(lex, items, mode),
                Engine::Direct => drain_until(lex, start + BLOCK_LEN, items),
            }
            let bytes = lex.scanner.end.saturating_sub(start) as f32;
            workspace.race.record(Cost(started.elapsed().as_secs_f32() / bytes));
        }
    }

    fn workspace_for(
        &mut self,
        machine: &Machine,
        mode: usize,
        bytes: usize,
    ) -> Option<&mut Workspace> {
        if self
            .workspace
            .as_ref()
            .is_none_or(|workspace| workspace.table.key != Key::new(machine, mode))
        {
            let is_allowed = |kernels: &Kernels| !(self.tuning.no_avx512 && kernels.is_avx512());
            let (kernels, size) = (Kernels::available().find(is_allowed)?, Table::size(machine)?);
            self.unserved_bytes = self.unserved_bytes.saturating_add(bytes);
            if self.unserved_bytes < BLOCK_LEN + size * BYTES_PER_ENTRY {
                return None;
            }
            self.unserved_bytes = 0;
            self.workspace = Some(Box::new(Workspace {
                kernels,
                race: Race::START,
                table: Table::new(machine, mode),
                lanes: [const { Lane([0; LANE_LEN]) }; LANES],
                matches: Matches::EMPTY,
            }));
        }
        self.workspace.as_deref_mut()
    }
}

impl Workspace {
    /// Lexes one block, to its end.
    fn drain_block<'s, T: Lex<'s>>(
        &mut self,
        lex: &mut Lexer<'s, T>,
        items: &mut Items<T, T::Error>,
        mode: usize,
    ) {
        let input = lex.scanner.source.raw();
        let stretches = cut(lex.scanner.source, lex.scanner.end);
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
        let Self { kernels, table, lanes, matches, .. } = self;
        for (stretch, lane) in stretches.iter().zip(lanes) {
            if lex.scanner.end < stretch.end {
                kernels.extract(lane, stretch.len(), matches);
                let guesses =
                    Guesses { matches, base: stretch.start, mode, table, kernels: *kernels };
                guesses.adopt(lex, items);
            }
        }
        drain_until(lex, stretches[LANES - 1].end, items);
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
