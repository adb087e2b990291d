//! Checks that every way of running a lexer gives the same items as the plain table walk.
//!
//! The first byte of the fuzzer's input picks a lexer, the second seeds all other choices, such as where a
//! stream is cut, and the rest is the text. Run it with `cargo +nightly fuzz run kernels`.
#![no_main]

mod callbacks;
mod items;
#[expect(dead_code, reason = "only `Debug` reads the payloads")]
mod lexers;
mod ways;

/// The same lexers with no shortcuts, which `build.rs` writes.
#[allow(
    warnings,
    clippy::all,
    reason = "outside a macro, generated code is linted as if written by hand"
)]
mod walked {
    include!(concat!(env!("OUT_DIR"), "/walked.rs"));
}

use fastrand::Rng;
use items::{Family, Job, Lexed, Text};

/// The lanes run only on inputs of a kilobyte or more, so the text is repeated to at least this length.
const LONG: usize = 1100;

/// A check of one way to run a lexer with the extras `E`.
type Way<E> = fn(Job, &Lexed<E>, &mut Rng);

/// The check of each lexer, with any ways that only some lexers have.
macro_rules! checks {
    ($($token:ident $(with [$($way:expr),+])?,)*) => {
        [$(|text, rng| {
            check::<lexers::$token, walked::$token>(text, rng, &[$($($way),+)?])
        },)*]
    };
}

const CHECKS: &[fn(&[u8], &mut Rng)] = &checks![
    Query,
    Program,
    Data,
    Script,
    Binary,
    Parts with [ways::kinds::<lexers::Parts>],
    Blocks with [ways::kinds::<lexers::Blocks>, ways::close_brackets],
    Clean with [ways::kinds::<lexers::Clean>],
    Dump,
    Packet,
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let [choice, seed, text @ ..] = bytes {
        CHECKS[usize::from(*choice) % CHECKS.len()](text, &mut Rng::with_seed((*seed).into()));
    }
});

fn check<F, Walked>(text: &[u8], rng: &mut Rng, own_ways: &[Way<F::State>])
where
    F: Family,
    Walked: Family<State = F::State>,
{
    // A box has no spare capacity, so the sanitiser catches any read past the end of the text.
    let input = F::Text::repair(text);
    let job = Job { input: &input, keeps_trivia: rng.bool() };
    let expected = job.lex::<Walked>();
    assert_eq!(job.lex::<F>(), expected);
    let common_ways: [Way<F::State>; 6] = [
        ways::take_each::<F>,
        ways::cursor::<F>,
        ways::drain_into::<F>,
        ways::feeder::<F>,
        ways::reader::<F>,
        ways::partial::<F>,
    ];
    for way in common_ways.iter().chain(own_ways) {
        way(job, &expected, rng);
    }
    // A long text takes most of the time, so only some seeds have one.
    if rng.u8(..16) == 0 {
        let long = input.repeat(LONG / input.len().max(1) + 1).into_boxed_slice();
        let job = Job { input: &long, ..job };
        ways::drain_into::<F>(job, &job.lex::<Walked>(), rng);
    }
}
