//! logos and lexgen-logos refuse the same specs, and give the same tokens for the rest.
#![allow(clippy::duplicated_attributes, reason = "it takes two skips with one option for the same")]

use std::ops::Range;

use lexgen_beside_logos::{Spec, input};

/// Each item with its span, and the final `None` with its own.
type Items = Vec<(String, Range<usize>)>;

/// Lexes an input, as a whole or as a part.
type Lex = fn(&[u8], bool) -> Items;

trait View {
    const READS_BYTES: bool;
    fn of(bytes: &[u8]) -> &Self;
}

impl View for str {
    const READS_BYTES: bool = false;
    fn of(bytes: &[u8]) -> &Self {
        std::str::from_utf8(bytes).unwrap()
    }
}

impl View for [u8] {
    const READS_BYTES: bool = true;
    fn of(bytes: &[u8]) -> &Self {
        bytes
    }
}

macro_rules! lexer {
    ($generator:ident, $source:ty, $spec:item) => {
        |input, is_partial| {
            #[derive($generator::Logos, Debug)]
            #[logos(crate = $generator)]
            $spec
            let new = if is_partial { $generator::Lexer::<Token>::new_partial } else { $generator::Lexer::new };
            let (mut lex, mut items) = (new(<$source>::of(input)), Items::new());
            while items.last().is_none_or(|item| item.0 != "None") {
                items.push((format!("{:?}", lex.next()), lex.span()));
            }
            items
        }
    };
}

fn compare(spec: &str, reads_bytes: bool, text: &str, theirs: Lex, ours: Lex) -> usize {
    // Where a match depends on what follows it, a partial lexer of logos can take a part for the whole.
    let looks_ahead = ["$", "\\\\b", "\\\\B"].iter().any(|look| spec.contains(look));
    let (mut rng, mut tokens) = (fastrand::Rng::with_seed(7), 0);
    for round in 0..400 {
        let mut input = if round == 0 { text.into() } else { input(&mut rng).into_bytes() };
        if reads_bytes && !input.is_empty() && rng.bool() {
            let at = rng.usize(..input.len());
            input[at] = [0, 0xA9, 0xC3, 0xFF][rng.usize(..4)];
        }
        for is_partial in [false, !looks_ahead] {
            let (expected, shown) = (theirs(&input, is_partial), String::from_utf8_lossy(&input));
            assert_eq!(
                ours(&input, is_partial),
                expected,
                "{spec}\non {shown:?}, partial: {is_partial}"
            );
            tokens += expected.iter().filter(|item| item.0.contains("Ok")).count();
        }
    }
    tokens
}

#[test]
fn every_token_error_and_span_is_the_same() {
    let mut tokens = Vec::new();
    macro_rules! both {
        ($source:ty, $text:literal, $spec:item) => {
            let (theirs, ours): (Lex, Lex) =
                (lexer!(logos, $source, $spec), lexer!(ported, $source, $spec));
            tokens.push(compare(stringify!($spec), <$source>::READS_BYTES, $text, theirs, ours));
        };
    }
    include!(concat!(env!("OUT_DIR"), "/specs.rs"));
    let busy = tokens.iter().filter(|&&count| count >= 100).count();
    assert!(busy * 4 > tokens.len() * 3, "only {busy} of {} specs found many tokens", tokens.len());
}

#[test]
fn the_same_specs_are_refused() {
    let mut refused = 0;
    for seed in 0..150 {
        let source = Spec::random(seed).source();
        let theirs = logos_codegen::generate(source.parse().unwrap()).to_string();
        let ours =
            lexgen_core::compile(lexgen_core::spec::from_logos_derive(source.parse().unwrap()));
        let errors = ours.diagnostics.errors();
        assert_eq!(!errors.is_empty(), theirs.contains("compile_error"), "{source}\n{errors:?}");
        refused += usize::from(!errors.is_empty());
    }
    assert!((15..135).contains(&refused), "{refused} were refused");
}
