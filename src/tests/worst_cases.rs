//! Bounds the harm that an optimisation can do.
//!
//! The lanes and the guard each do extra work in the hope of saving more. These tests search, from a fixed
//! seed, for the input on which that extra work is greatest, and compare its steps with those of the plain
//! method. The last test bounds the work of finding lines and columns.

use std::string::String;
use std::vec::Vec;

use crate::lexer::{Automaton, CompiledScanner, Scan, Settings};
use crate::scan::Machine;
use crate::steps::steps_in;
use crate::{Lex, Lexer, TokenBuffer, lexer};

lexer! {
    enum Moded;
    skip '\n';
    skip re("#.*");
    '"' => Open, push = Text;
    mode Text { [^ '"']+ => Chunk; '"' => Close, pop; }
    'a' => A;
}

lexer! {
    enum Bumping;
    skip [" \n"]+;
    'a' => A;
    'b' => B, |lex| lex.bump(lex.remainder().len().min(1));
    '#' => Hidden, crate::skip;
    '"' [^ '"']* '"' => Text;
}

lexer! {
    enum Cycles;
    'a' => A;
    re("(a{2})+b") => B;
    re("(a{3})+#") => C;
    re("(a{5})+ ") => D;
    re("(a{7})+\n") => E;
}

lexer! {
    enum Counted;
    'a' => A;
    'b' => B;
    re("a[^#]{0,150}#") => Tag;
    re("b{60}b*\n") => Long;
}

/// Repeats each of `tries` random pieces, and a few fixed ones, up to `len` bytes. `steps` gives the steps of
/// the method under test and of its baseline. Returns the highest ratio of the two, and its piece.
fn worst(len: usize, tries: usize, steps: impl Fn(&str) -> [usize; 2]) -> (f64, String) {
    let mut rng = fastrand::Rng::with_seed(12);
    let mut random =
        || (0..rng.usize(1..6)).map(|_| ['a', 'b', '"', '#', '\n', ' '][rng.usize(..6)]).collect();
    let pieces: Vec<String> =
        (0..tries).map(|_| random()).chain(["a", "b", "\"\n#\""].map(String::from)).collect();
    let ratio = |piece: String| {
        let [steps, baseline] = steps(&piece.repeat(len / piece.len()));
        (steps as f64 / baseline as f64, piece)
    };
    pieces.into_iter().map(ratio).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

#[test]
fn drain_into_takes_at_most_twice_the_steps_of_next_token() {
    fn check<T: for<'s> Lex<'s, Source = str, Extras = (), Error = crate::Error>>() {
        let (ratio, piece) = worst(90_000, 12, |input| {
            let drained = steps_in(|| T::lexer(input).drain_into(&mut TokenBuffer::new()));
            [drained.0, steps_in(|| T::lexer(input).count()).0]
        });
        assert!(ratio <= 2.0, "{ratio} on {piece:?}");
        #[cfg(lanes)]
        if crate::unchecked::lanes::Avx2::for_test().is_some() {
            assert!(ratio > 1.0, "the lanes never ran");
        }
    }
    check::<Moded>();
    check::<Bumping>();
}

/// The same machine with no guard.
struct Unguarded<A>(A);

impl<A: Automaton> Automaton for Unguarded<A> {
    type __Modes = A::__Modes;
    type __History = ();
    type __GuardBits = [u64; 0];
    const __MACHINE: Machine = A::__MACHINE;

    fn __token_type() -> core::any::TypeId {
        A::__token_type()
    }

    fn __shortcut(input: &[u8], start: usize, mode: usize, settings: &Settings) -> Scan {
        A::__shortcut(input, start, mode, settings)
    }
}

/// Lexes the input by the table walk alone. Returns the number of steps, and the end of each match.
fn walked<A: Automaton>(input: &str) -> (usize, Vec<usize>) {
    let mut scanner = CompiledScanner::<str, A>::new(input);
    let next_end = || {
        _ = scanner.next_match();
        let span = scanner.span();
        if span.is_empty() { None } else { Some(span.end) }
    };
    steps_in(|| core::iter::from_fn(next_end).collect())
}

#[test]
fn the_guard_takes_at_most_four_times_the_steps_of_none() {
    fn check<A: Automaton>() {
        let (ratio, piece) = worst(700, 30, |input| {
            let (guarded_steps, guarded_ends) = walked::<A>(input);
            let (unguarded_steps, unguarded_ends) = walked::<Unguarded<A>>(input);
            assert_eq!(guarded_ends, unguarded_ends);
            [guarded_steps, unguarded_steps]
        });
        assert!(ratio <= 4.0, "{ratio} on {piece:?}");
    }
    check::<Cycles>();
    check::<Counted>();
}

#[test]
fn a_guarded_byte_takes_a_few_steps_for_each_state() {
    fn check<A: Automaton>(piece: &str) {
        let steps = walked::<A>(&piece.repeat(4000)).0 / 4000;
        assert!(steps <= 4 * A::__MACHINE.state_count(), "{steps} steps a byte on {piece:?}");
    }
    check::<Cycles>("a");
    check::<Counted>("a");
    check::<Counted>("b");
}

#[test]
fn positions_take_linear_time_on_clones_and_across_the_end_of_a_long_line() {
    let on_clones = |words: usize| {
        let text = "a\n".repeat(words);
        let mut lex = Lexer::<Bumping>::new(&text);
        let ask = || {
            _ = lex.next()?;
            let mut clone = lex.clone();
            clone.next()?.ok()?;
            Some(clone.position().line)
        };
        let (steps, lines) = steps_in(|| Vec::from_iter(core::iter::from_fn(ask)));
        assert!(lines.into_iter().eq(2..=words));
        steps
    };
    assert!(on_clones(20_000) <= 11 * on_clones(2000));

    let text = "a".repeat(100_000) + "\nb\nb";
    let lex = Lexer::<Bumping>::new(&text);
    let rounds = || {
        for offset in (99_000..100_000).rev().step_by(10) {
            let places = [100_003, 100_002, offset].map(|at| lex.position_at(at));
            assert_eq!(places.map(|it| (it.line, it.column)), [(3, 1), (2, 2), (1, offset + 1)]);
        }
    };
    assert!(steps_in(rounds).0 < text.len() / 2);
}
