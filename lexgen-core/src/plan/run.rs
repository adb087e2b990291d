//! Vector runs: a state that loops on itself skips its bytes many at a time.

use super::ByteSet;

/// More tests than this cost more than stepping through the bytes.
const MAX_TESTS: usize = 8;
/// The bit in which the two cases of an ASCII letter differ.
pub(super) const CASE_BIT: u8 = 0x20;

/// A test that a vector instruction or two can make on each byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    /// It lies in this inclusive range.
    Within(u8, u8),
    /// With the bit of ASCII case set, it lies in this inclusive range.
    Letters(u8, u8),
}

/// A set of bytes as the fewest tests.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    /// The bytes that it skips.
    pub bytes: ByteSet,
    /// Whether the tests find the bytes that stop it, not those that it skips.
    pub tests_stop: bool,
    /// A byte passes if any of these holds.
    pub tests: Vec<Test>,
}

impl Run {
    /// The run over these bytes, if few tests describe them.
    pub(super) fn over(bytes: ByteSet) -> Option<Self> {
        let (skips, stops) = (tests_for(bytes), tests_for(!bytes));
        let tests_stop = cost(&stops) <= cost(&skips);
        let tests = if tests_stop { stops } else { skips };
        (!bytes.is_empty() && tests.len() <= MAX_TESTS).then_some(Self { bytes, tests_stop, tests })
    }
}

fn tests_for(bytes: ByteSet) -> Vec<Test> {
    let ranges = bytes.ranges();
    let is_upper = |(low, high): (u8, u8)| (0x40..0x60).contains(&low) && high < 0x60;
    let other_case = |(low, high): (u8, u8)| (low ^ CASE_BIT, high ^ CASE_BIT);
    let test = |&(low, high): &(u8, u8)| {
        let twin = other_case((low, high));
        match ranges.contains(&twin) {
            true if is_upper((low, high)) => None,
            true if is_upper(twin) && high < 0x80 => Some(Test::Letters(low, high)),
            _ => Some(Test::Within(low, high)),
        }
    };
    ranges.iter().filter_map(test).collect()
}

/// Vector instructions, roughly.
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
