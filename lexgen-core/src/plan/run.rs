//! Plans vector runs. A state that loops on itself can skip its bytes many at a time, if a few range tests
//! describe them. A set of bytes goes in, and those tests come out.
//!
//! `[0-9A-Za-z_]` takes three tests, because one test covers the letters of both cases. For `[^"\\]` it is
//! cheaper to test for the two bytes that stop the run.

use super::ByteSet;

/// More tests than this cost more than stepping through the bytes.
const MAX_TESTS: usize = 8;
/// The bit in which the two cases of an ASCII letter differ.
pub(super) const CASE_BIT: u8 = 0x20;

/// A test that a vector instruction or two can make on each byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    /// The byte lies in this inclusive range.
    Within(u8, u8),
    /// The byte lies in this inclusive range once its bit of ASCII case is set.
    Letters(u8, u8),
}

/// A set of bytes, with the tests that recognise it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// The bytes that the run skips.
    pub bytes: ByteSet,
    /// Whether the tests find the bytes that stop the run, and not the bytes that it skips.
    pub tests_stop: bool,
    /// A byte passes if any of these holds.
    pub tests: Vec<Test>,
}

impl Run {
    /// The run over these bytes, if few tests describe them.
    pub(super) fn over(bytes: ByteSet) -> Option<Self> {
        let skips = tests_for(bytes);
        let stops = tests_for(!bytes);
        let tests_stop = cost(&stops) <= cost(&skips);
        let tests = if tests_stop { stops } else { skips };
        (!bytes.is_empty() && tests.len() <= MAX_TESTS).then_some(Self { bytes, tests_stop, tests })
    }

    /// The bytes that a run skips, or no bytes if there is no run.
    pub(super) fn bytes_of(run: Option<&Self>) -> ByteSet {
        run.map_or(ByteSet::default(), |run| run.bytes)
    }
}

/// A test for each range of the set. Two ranges that differ only in the bit of ASCII case share a test.
fn tests_for(bytes: ByteSet) -> Vec<Test> {
    let ranges = bytes.ranges();
    let is_upper = |(low, high): (u8, u8)| (0x40..0x60).contains(&low) && high < 0x60;
    let mut tests = Vec::new();
    for &(low, high) in &ranges {
        let twin = (low ^ CASE_BIT, high ^ CASE_BIT);
        match ranges.contains(&twin) {
            // The test of the lower-case twin covers this range.
            true if is_upper((low, high)) => {}
            true if is_upper(twin) && high < 0x80 => tests.push(Test::Letters(low, high)),
            _ => tests.push(Test::Within(low, high)),
        }
    }
    tests
}

/// Roughly how many vector instructions the tests take.
fn cost(tests: &[Test]) -> usize {
    let cost = |test: &Test| match test {
        Test::Within(low, high) if low == high => 2,
        Test::Within(..) => 3,
        Test::Letters(..) => 4,
    };
    tests.iter().map(cost).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tests_pass_exactly_a_range_and_its_twin_in_the_case_bit() {
        let edges = || (0..=255_u8).filter(|byte| matches!(byte % 32, 0 | 1 | 26 | 31));
        for (low, high) in edges().flat_map(|low| edges().map(move |high| (low, high))) {
            let is_member = |byte: u8| {
                (low..=high).contains(&byte) || (low ^ CASE_BIT..=high ^ CASE_BIT).contains(&byte)
            };
            let tests = tests_for((0..=255).filter(|&byte| is_member(byte)).collect());
            for byte in 0..=255 {
                let passes = tests.iter().any(|test| match *test {
                    Test::Within(low, high) => (low..=high).contains(&byte),
                    Test::Letters(low, high) => (low..=high).contains(&(byte | CASE_BIT)),
                });
                assert_eq!(passes, is_member(byte), "{byte:#x} in {tests:x?}");
            }
        }
    }
}
