//! Finds the end of a [`Run`] sixteen bytes at a time.
//!
//! The code is written once over the [`Chunk`] trait, which SSE2, NEON and `simd128` implement. It never
//! reads outside the input, so the input needs no padding.

use super::run::{Run, Test};
use crate::steps::count_steps;
use crate::unchecked::vector::{Chunk, Vector, WIDTH};
use crate::unchecked::{CASE_BIT, sixteen};

impl<const TESTS: usize> Run<TESTS> {
    /// The vector form of [`Run::end`].
    #[cfg_attr(unoptimised, allow(dead_code))]
    #[inline(always)]
    pub(super) fn end_by_chunks(&self, input: &[u8], mut at: usize) -> usize {
        // Most runs end in their first chunk, and testing that chunk is cheaper outside the loop.
        if let Some(bytes) = sixteen(input, at) {
            if let Some(stop) = self.stop_in(bytes, 0) {
                return at + stop;
            }
            at += WIDTH;
        }
        let Some(last) = input.len().checked_sub(WIDTH) else {
            crate::hint::cold_path();
            return self.end_by_bytes(input, at);
        };
        // Near the end, the chunk is moved back to fit in the input, and the bytes before `at` are ignored.
        while at < input.len() {
            let Some(bytes) = sixteen(input, at.min(last)) else { break };
            if let Some(stop) = self.stop_in(bytes, at - at.min(last)) {
                return at + stop;
            }
            at += WIDTH;
        }
        input.len()
    }

    /// Finds the first byte of `bytes[skip..]` that is not in the set, and returns its index in that slice.
    #[inline(always)]
    fn stop_in(&self, bytes: &[u8; WIDTH], skip: usize) -> Option<usize> {
        count_steps(1);
        let chunk = Vector::load(bytes);
        let mut flags = Vector::splat(0);
        let mut index = 0;
        while index < TESTS {
            flags = flags.or(match self.tests[index] {
                Test::Within(low, high) => chunk.within(low, high),
                Test::Letters(low, high) => chunk.or(Vector::splat(CASE_BIT)).within(low, high),
            });
            index += 1;
        }
        flags.find(self.tests_stop, skip)
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;

    #[test]
    fn a_run_ends_where_a_byte_loop_does_at_every_length_and_offset() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..200 {
            let mut range = || {
                let low = rng.u8(..);
                (low, if rng.bool() { low } else { rng.u8(low..) })
            };
            let first = range();
            let second = range();
            let tests = [Test::Within(first.0, first.1), Test::Letters(second.0, second.1)];
            let passes = |byte: u8| {
                (first.0..=first.1).contains(&byte)
                    || (second.0..=second.1).contains(&(byte | 0x20))
            };
            let members: Vec<u8> =
                (0..=255).filter(|&byte| passes(byte) == (round % 2 == 0)).collect();
            let table = core::array::from_fn(|byte| u8::from(members.contains(&(byte as u8))));
            let table = std::boxed::Box::leak(table.into());
            let run = Run { table, bit: 1, tests, tests_stop: round % 2 == 1 };
            for len in 0..70 {
                // Most bytes are members, so that many runs are longer than a chunk.
                let mut byte = || match rng.choice(&members) {
                    Some(&member) if rng.u8(..24) > 0 => member,
                    _ => rng.u8(..),
                };
                let input: Vec<u8> = (0..len).map(|_| byte()).collect();
                let input = input.into_boxed_slice();
                for at in 0..=len {
                    let expected = (at..len).find(|&at| passes(input[at]) != (round % 2 == 0));
                    let ends = [run.end_by_chunks(&input, at), run.end_by_bytes(&input, at)];
                    assert_eq!(ends, [expected.unwrap_or(len); 2], "{input:?} from {at}");
                }
            }
        }
    }
}
