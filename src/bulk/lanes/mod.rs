//! Lexes a block as eight lanes at once, with no branch that depends on the text.
//!
//! Each lane guesses that a token starts after some line break, and lists the matches that would
//! follow. A list is right from any place at which the real lexer also ends a token, up to its next
//! trouble. So the real lexer takes tokens one by one only until it meets such a place.

mod adopt;
mod decode;
mod table;
#[cfg(test)]
mod tests;

use alloc::boxed::Box;
use core::ops::Range;

use super::buffer::Items;
use crate::lexer::Supply;
use crate::modes::Modes;
use crate::scan::{Machine, Run, Test, Wide};
use crate::source::Text;
use crate::unchecked::lanes::{Kernels, LANE_LEN, LANES, Lane, Matches};
use crate::{Lex, Lexer};
use adopt::Guesses;
use table::{Key, Table};

const BLOCK_LEN: usize = LANES * LANE_LEN;
/// Shorter lanes do not repay their setting up.
const MIN_LANE_LEN: usize = 128;
/// A table is built once a buffer has seen this many bytes for each entry, which about repays it.
const BYTES_PER_ENTRY: usize = 8;
/// Where tokens average more bytes than this, the vector runs of `next_token` are faster.
const MAX_BYTES_PER_TOKEN: usize = 12;
/// The most blocks that are left to `next_token` after lanes have guessed badly.
const MAX_PAUSE: usize = 64;

/// What a buffer keeps between inputs.
#[derive(Clone)]
pub(super) struct Lanes {
    workspace: Option<Box<Workspace>>,
    /// The input seen since a table was last built.
    unserved_bytes: usize,
}

#[derive(Clone)]
struct Workspace {
    kernels: Kernels,
    table: Table,
    lanes: [Lane; LANES],
    matches: Matches,
}

impl Lanes {
    pub(super) const fn new() -> Self {
        Self { workspace: None, unserved_bytes: 0 }
    }

    /// Lexes as much as is worth it this way, and leaves the rest.
    pub(super) fn drain<'s, T: Lex<'s>>(
        &mut self,
        lex: &mut Lexer<'s, T>,
        items: &mut Items<T, T::Error>,
    ) {
        let (len, mode) = (lex.source.raw().len(), lex.modes.index());
        let has_block =
            |lex: &Lexer<'s, T>| lex.end + LANES * MIN_LANE_LEN <= len.min(lex.source.raw().len());
        if items.is_wide || lex.supply != Supply::Whole || !has_block(lex) {
            return;
        }
        let Some(workspace) = self.workspace_for(&T::MACHINE, mode, len - lex.end) else { return };
        // This clears an owed error, and leaves the start of the input, which anchors can tell.
        lex.drain_until(lex.end + 1, items);
        let (mut pause, mut is_dense) = (1, true);
        while has_block(lex) {
            let (start, count) = (lex.end, items.tokens.len());
            if is_dense && lex.modes.index() == mode {
                let served = workspace.drain_block(lex, items, mode);
                // Lanes that got two thirds or less right cost more than they saved.
                if 3 * served <= 2 * (lex.end - start) {
                    lex.drain_until(lex.end + pause * BLOCK_LEN, items);
                    pause = MAX_PAUSE.min(2 * pause);
                } else {
                    pause = 1;
                }
            } else {
                lex.drain_until(start + if is_dense { 1 } else { BLOCK_LEN }, items);
            }
            is_dense = lex.end - start < MIN_LANE_LEN
                || lex.end - start <= MAX_BYTES_PER_TOKEN * (items.tokens.len() - count);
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
            let (kernels, size) = (Kernels::available().next()?, Table::size(machine)?);
            self.unserved_bytes = self.unserved_bytes.saturating_add(bytes);
            if self.unserved_bytes < BLOCK_LEN + size * BYTES_PER_ENTRY {
                return None;
            }
            self.unserved_bytes = 0;
            self.workspace = Some(Box::new(Workspace {
                kernels,
                table: Table::new(machine, mode),
                lanes: [const { Lane([0; LANE_LEN]) }; LANES],
                matches: Matches::EMPTY,
            }));
        }
        self.workspace.as_deref_mut()
    }
}

impl Workspace {
    /// Lexes one block. Returns how many of its bytes the lanes got right.
    fn drain_block<'s, T: Lex<'s>>(
        &mut self,
        lex: &mut Lexer<'s, T>,
        items: &mut Items<T, T::Error>,
        mode: usize,
    ) -> usize {
        let input = lex.source.raw();
        let stretches = cut(lex.source, lex.end);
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
        let Self { kernels, table, lanes, matches } = self;
        let mut served = 0;
        for (stretch, lane) in stretches.iter().zip(lanes) {
            if lex.end < stretch.end {
                kernels.extract(lane, stretch.len(), matches);
                let guesses =
                    Guesses { matches, base: stretch.start, mode, table, kernels: *kernels };
                served += guesses.adopt(lex, items);
            }
        }
        served
    }
}

/// The stretches of the next block. Each but the first starts after a line break, if one is near.
fn cut<S: Text + ?Sized>(text: &S, mut start: usize) -> [Range<usize>; LANES] {
    const LINE: Run<1> = Run::until([Test::Within(b'\n', b'\n')]);
    let input = text.raw();
    let lane_len = LANE_LEN.min((input.len() - start) / LANES);
    core::array::from_fn(|_| {
        let limit = start + lane_len;
        let wanted = limit - lane_len / 8;
        let line_end = LINE.end(&input[..limit], wanted);
        let end = if line_end < limit { line_end + 1 } else { text.boundary_from(wanted) };
        core::mem::replace(&mut start, end)..end
    })
}
