//! Skips a run: the bytes on which a DFA state loops, such as the rest of a name or the body of a string.
//!
//! The compiler describes each set of bytes in two ways that must agree. A lookup table serves the loop over
//! single bytes here, and a few range tests serve the vector loop in `vector`.

/// A test on one byte.
#[derive(Clone, Copy)]
pub enum Test {
    /// The byte lies in this inclusive range.
    Within(u8, u8),
    /// The byte lies in this inclusive range once its ASCII case bit is set. So one test covers both `a-z`
    /// and `A-Z`.
    Letters(u8, u8),
}

/// A set of bytes to skip. A `Run` is always a constant, so its tests unroll into a few instructions.
pub struct Run<const TESTS: usize> {
    /// A byte is in the set if its entry here has `bit` set. Several runs can share one table.
    pub table: &'static [u8; 256],
    /// The mask that selects this run in `table`.
    pub bit: u8,
    /// The same set as range tests. A byte is in the set if it passes any of them.
    pub tests: [Test; TESTS],
    /// Inverts `tests`, so that a byte which passes one ends the run.
    pub tests_stop: bool,
}

/// The run over spaces, which make up most indentation.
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
    /// The offset of the first byte from `at` on that is not in the set, or the length of the input.
    #[cfg_attr(not(unoptimised), inline(always))]
    pub fn end(&self, input: &[u8], at: usize) -> usize {
        // In an unoptimised build each vector instruction would be a call. On a target without vectors,
        // testing a machine word at a time is no faster than testing bytes.
        #[cfg(any(unoptimised, not(vectors)))]
        return self.end_by_bytes(input, at);
        #[cfg(all(vectors, not(unoptimised)))]
        return self.end_by_chunks(input, at);
    }

    #[inline(always)]
    pub(super) fn end_by_bytes(&self, input: &[u8], mut at: usize) -> usize {
        let len = input.len();
        let table = self.table;
        let bit = self.bit;
        while at < len && table[input[at] as usize] & bit != 0 {
            #[cfg(test)]
            crate::steps::count_steps(1);
            at += 1;
        }
        at
    }
}
