//! Random lexers, built by the real macros, to be checked against `lexgen-model`.
//!
//! `tests/agreement.rs` compares every way of lexing with the model. `tests/census.rs` makes sure
//! that the default lexers use every shortcut. To try other lexers, or the portable kernels:
//!
//! ```text
//! LEXGEN_ORACLE_SEED=7 LEXGEN_ORACLE_COUNT=100 cargo test -p lexgen-oracle --test agreement
//! cargo test -p lexgen-oracle --features portable
//! ```

mod callbacks;
mod compile;
mod drivers;
pub mod inputs;
pub mod promptness;
pub mod prose;
pub mod resuming;

use lexgen_core::Compilation;
use lexgen_model::{Item, Spec, Start};

pub use drivers::{Drained, Job, Stream, Streamed, Tokens};
use resuming::{Restart, Resumed};

mod lexers {
    use lexgen::Lexer;
    use lexgen_model::{Kind, digest};

    use crate::drivers::Observed;
    use crate::{Subject, callbacks};

    include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
}

/// Every generated lexer.
pub fn subjects() -> &'static [Subject] {
    lexers::ALL
}

/// A generated lexer, with its type erased.
pub struct Subject {
    /// The seed of its series.
    pub seed: u64,
    /// Its place in the series.
    pub index: usize,
    /// The rules of the spec that it has: those that can win.
    pub kept: &'static [usize],
    /// Lexes by `next_token`.
    pub next_token: fn(&[u8], Start) -> Tokens,
    /// Lexes each input by `drain_into`, into one buffer.
    pub drain_into: fn(&[Job]) -> Vec<Drained>,
    /// Lexes a stream of these chunks.
    pub stream: fn(Stream, &[&[u8]]) -> Streamed,
    /// Lexes the rest of an input from a snapshot.
    pub resume: fn(&[u8], Restart) -> Resumed,
}

impl Subject {
    /// Its spec, with all the rules.
    pub fn spec(&self) -> Spec {
        lexgen_model::random::spec(self.seed, self.index)
    }

    /// What the compiler made of it.
    pub fn compilation(&self) -> Compilation {
        compile::compile(&self.spec(), self.kept)
    }

    /// Panics at the first difference, with the spec and the input around it.
    pub fn assert_same(&self, way: &str, input: &[u8], actual: &[Item], expected: &[Item]) {
        if actual == expected {
            return;
        }
        let place = actual.iter().zip(expected).take_while(|(a, b)| a == b).count();
        let from = expected[..place].last().map_or(0, |item| item.span.start.saturating_sub(40));
        panic!(
            "{}\n\nseed {}, spec {}, {way}: item {place} is {:?}, but should be {:?}\n\
             the input has {} bytes; from byte {from}: \"{}\"",
            self.spec().source(self.kept),
            self.seed,
            self.index,
            actual.get(place),
            expected.get(place),
            input.len(),
            input[from..input.len().min(from + 200)].escape_ascii(),
        );
    }
}
