//! Checks that no spec makes a macro panic or hang.
//!
//! The fuzzer's input chooses a mix of options, and then how to mangle it, as a seed does in `tests/mangled/`.
//! Run it with `cargo +nightly fuzz run specs`. To see the spec of an input, set `LEXGEN_SHOW_SPEC`.
#![no_main]

#[path = "../../tests/mangled/mangling.rs"]
mod mangling;
#[path = "../../tests/mangled/samples.rs"]
mod samples;
#[path = "../../tests/mangled/specs.rs"]
#[expect(dead_code, reason = "only the tests ask whether a spec was refused")]
mod specs;

use specs::{Dice, Spec};

/// With more changes than this, hardly any spec gets past the parser.
const MAX_CHANGES: usize = 8;

/// The bytes that have yet to be used. Once they run out, every choice is the first.
impl Dice for &[u8] {
    fn roll(&mut self, count: usize) -> usize {
        let width = if count > 256 { 2 } else { 1 };
        let (used, rest) = self.split_at(width.min(self.len()));
        *self = rest;
        used.iter().fold(0, |number, &byte| number << 8 | usize::from(byte)) % count
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut dice = bytes;
    let spec = Spec::random(&mut dice);
    let mut tokens = spec.tokens();
    for _ in 0..dice.roll(MAX_CHANGES + 1) {
        tokens = mangling::mangle(tokens, &mut dice);
    }
    if std::env::var_os("LEXGEN_SHOW_SPEC").is_some() {
        eprintln!("{:?}: {tokens}", spec.written_for);
    }
    assert!(!spec.written_for.expand(tokens).is_empty(), "the macro gave no answer");
});
