//! Runs: skips the bytes on which a state loops.

/// A test on one byte.
#[derive(Clone, Copy)]
pub enum Test {
    /// It lies in this inclusive range.
    Within(u8, u8),
    /// With the bit of ASCII case set, it lies in this inclusive range.
    Letters(u8, u8),
}

/// A set of bytes, twice. It is always a constant, so its tests unroll into a few instructions.
pub struct Run<const TESTS: usize> {
    /// A member's entry has `bit` set.
    pub table: &'static [u8; 256],
    /// See `table`.
    pub bit: u8,
    /// The members pass one of these, or if `tests_stop` none.
    pub tests: [Test; TESTS],
    /// See `tests`.
    pub tests_stop: bool,
}

/// The run over spaces, of which most margins are made.
pub(crate) const SPACES: Run<1> = Run {
    table: &{
        let mut table = [0; 256];
        table[b' ' as usize] = 1;
        table
    },
    bit: 1,
    tests: [Test::Within(b' ', b' ')],
    tests_stop: false,
};

impl<const TESTS: usize> Run<TESTS> {
    /// The first place from `at` on whose byte is not in the set, or the end of the input.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn end(&self, input: &[u8], at: usize) -> usize {
        // Unoptimised, each vector instruction would be a call. Without vectors, words gain nothing over bytes.
        #[cfg(any(unoptimised, not(vectors)))]
        return self.end_by_bytes(input, at);
        #[cfg(all(vectors, not(unoptimised)))]
        return self.end_by_chunks(input, at);
    }

    #[inline(always)]
    pub(super) fn end_by_bytes(&self, input: &[u8], mut at: usize) -> usize {
        let (len, table, bit) = (input.len(), self.table, self.bit);
        while at < len && table[input[at] as usize] & bit != 0 {
            #[cfg(test)]
            crate::steps::count_steps(1);
            at += 1;
        }
        at
    }
}
