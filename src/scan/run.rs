//! Vector runs: skips the bytes on which a state loops, sixteen at a time.

use super::count_steps;
#[cfg(not(sse2))]
use super::portable::Words as Vector;
use crate::unchecked::sixteen;
#[cfg(sse2)]
use crate::unchecked::sse2::Sse2 as Vector;

const WIDTH: usize = 16;
const CASE_BIT: u8 = 0x20;

/// Sixteen bytes, or sixteen flags.
pub(crate) trait Chunk: Copy {
    fn load(bytes: &[u8; WIDTH]) -> Self;

    fn splat(byte: u8) -> Self;

    fn or(self, other: Self) -> Self;

    /// Flags the bytes in an inclusive range.
    fn within(self, low: u8, high: u8) -> Self;

    /// Where the first flag is that equals `wanted`, from `skip` on.
    fn find(self, wanted: bool, skip: usize) -> Option<usize>;
}

/// A test on one byte.
#[derive(Clone, Copy)]
pub enum Test {
    /// It lies in this inclusive range.
    Within(u8, u8),
    /// With the bit of ASCII case set, it lies in this inclusive range.
    Letters(u8, u8),
}

/// A set of bytes. It is always a constant, so its tests unroll into a few instructions.
#[derive(Clone, Copy)]
pub struct Run<const TESTS: usize> {
    tests: [Test; TESTS],
    tests_stop: bool,
}

impl<const TESTS: usize> Run<TESTS> {
    /// The bytes that pass any of the tests.
    pub const fn over(tests: [Test; TESTS]) -> Self {
        Self { tests, tests_stop: false }
    }

    /// The bytes that pass none of the tests.
    pub const fn until(tests: [Test; TESTS]) -> Self {
        Self { tests, tests_stop: true }
    }

    /// The first place from `at` on whose byte is not in the set, or the end of the input.
    // Unoptimised, each inlined copy would add kilobytes to its caller's stack frame.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end(&self, input: &[u8], mut at: usize) -> usize {
        // Most runs end in their first chunk, which is cheaper outside the loop.
        if let Some(bytes) = sixteen(input, at)
            && let Some(stop) = self.stop_in(bytes, 0)
        {
            return at + stop;
        }
        at += WIDTH * usize::from(sixteen(input, at).is_some());
        while let Some(bytes) = sixteen(input, at) {
            if let Some(stop) = self.stop_in(bytes, 0) {
                return at + stop;
            }
            at += WIDTH;
        }
        core::hint::cold_path();
        // The last chunk overlaps what was read, so that nothing outside the input is.
        match input.last_chunk().filter(|_| at < input.len()) {
            Some(bytes) => {
                let first = input.len() - WIDTH;
                first + self.stop_in(bytes, at - first).unwrap_or(WIDTH)
            }
            None => {
                while input.get(at).is_some_and(|&byte| self.passes(byte) != self.tests_stop) {
                    at += 1;
                }
                at
            }
        }
    }

    /// Where the first byte is that is not in the set, from `skip` on.
    #[inline(always)]
    fn stop_in(&self, bytes: &[u8; WIDTH], skip: usize) -> Option<usize> {
        count_steps(1);
        let chunk = Vector::load(bytes);
        let (mut flags, mut index) = (Vector::splat(0), 0);
        while index < TESTS {
            flags = flags.or(match self.tests[index] {
                Test::Within(low, high) => chunk.within(low, high),
                Test::Letters(low, high) => chunk.or(Vector::splat(CASE_BIT)).within(low, high),
            });
            index += 1;
        }
        flags.find(self.tests_stop, skip)
    }

    #[inline(always)]
    fn passes(&self, byte: u8) -> bool {
        self.tests.iter().any(|test| match *test {
            Test::Within(low, high) => low <= byte && byte <= high,
            Test::Letters(low, high) => low <= byte | CASE_BIT && byte | CASE_BIT <= high,
        })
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
            let (first, second) = (range(), range());
            let tests = [Test::Within(first.0, first.1), Test::Letters(second.0, second.1)];
            let run = if round % 2 == 0 { Run::over(tests) } else { Run::until(tests) };
            let passes = |byte: u8| {
                (first.0..=first.1).contains(&byte)
                    || (second.0..=second.1).contains(&(byte | 0x20))
            };
            let members: Vec<u8> =
                (0..=255).filter(|&byte| passes(byte) == (round % 2 == 0)).collect();
            for len in 0..70 {
                let mut byte = || {
                    rng.choice(&members).copied().filter(|_| rng.u8(..24) > 0).unwrap_or(rng.u8(..))
                };
                let input: Vec<u8> = (0..len).map(|_| byte()).collect();
                let input = input.into_boxed_slice();
                for at in 0..=len {
                    let expected = (at..len).find(|&at| passes(input[at]) != (round % 2 == 0));
                    assert_eq!(run.end(&input, at), expected.unwrap_or(len), "{input:?} from {at}");
                }
            }
        }
    }
}
