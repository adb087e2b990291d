//! The three kernels with which `bulk::lanes` lexes a stretch of input.
//!
//! [`Avx2::translate`] replaces each byte by its *column* in the transition table. [`Rows::walk`] runs the
//! DFA, and replaces each column by a *mark*. The mark is 0 unless a match ends just before that byte, and
//! then it tells the match's rule. [`Avx2::extract`] turns the marks into a list of matches:
//!
//! ```text
//! offset    0    1    2     3     4     5
//! input     a    b    ␣     =     ␣     c
//! marks     0    0    Name  SKIP  Is    SKIP
//! matches   Name at 0..2, Is at 3..4             nothing has marked the end of `c`
//! ```
//!
//! The first and last kernels need AVX2. Versions in AVX-512 gain only a few percent on lexers with payloads, which
//! does not pay for a second copy.

mod avx2;
mod rows;
#[cfg(test)]
mod tests;

pub(crate) use avx2::Avx2;
pub(crate) use rows::Rows;

use super::{arrays, arrays_mut};

/// The number of walks that run at once: enough to hide the latency of a load, and few enough that their
/// states fit in registers.
pub(crate) const LANES: usize = 8;
/// The most bytes in a lane. It is not a power of two, so that the lanes fall in different cache sets.
pub(crate) const LANE_LEN: usize = 33 * CHUNK_LEN;
/// The mark of a match that is skipped.
pub(crate) const SKIP: u8 = 0xFE;
const CHUNK_LEN: usize = 64;
/// The capacity of a list of matches. Vector stores write whole chunks, so it has room past the last entry.
const LIST_LEN: usize = LANE_LEN + 2 * CHUNK_LEN;
const _: () = assert!(LANE_LEN <= u16::MAX as usize, "offsets in a lane are stored as `u16`");

/// One entry for each byte of a stretch of input: the byte's column before the walk, and its mark after.
#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct Lane(pub(crate) [u8; LANE_LEN]);

/// The matches that one lane found, with offsets from its start.
#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct Matches {
    /// Where each match starts and ends.
    pub(crate) spans: [[u16; 2]; LIST_LEN],
    /// Working space: 0 for the start of the lane, and then the end of every match, including skipped ones.
    boundaries: [u16; LIST_LEN],
    /// The mark of each match.
    pub(crate) marks: [u8; LIST_LEN],
    /// The number of matches. Later entries in the lists are left over from earlier work.
    pub(crate) len: usize,
}

impl Matches {
    pub(crate) const EMPTY: Self =
        Self { spans: [[0; 2]; LIST_LEN], boundaries: [0; LIST_LEN], marks: [0; LIST_LEN], len: 0 };
}

impl Avx2 {
    /// Writes `table[byte]` to the lane for each byte. It may also overwrite the rest of the lane's last
    /// chunk.
    pub(crate) fn translate(self, table: &[u8; 256], bytes: &[u8], into: &mut Lane) {
        self.vectorize(
            #[inline(always)]
            || translate(self, table, bytes, into),
        );
    }

    /// Lists the matches that the first `len` marks of the lane describe, and leaves out the skipped ones.
    pub(crate) fn extract(self, lane: &mut Lane, len: usize, into: &mut Matches) {
        self.vectorize(
            #[inline(always)]
            || extract(self, lane, len, into),
        );
    }
}

#[inline(always)]
fn translate(cpu: Avx2, table: &[u8; 256], bytes: &[u8], into: &mut Lane) {
    let chunks = arrays(bytes);
    let rest = &bytes[bytes.len() - bytes.len() % CHUNK_LEN..];
    let mut outputs = arrays_mut(&mut into.0).iter_mut();
    // A local copy of the table cannot alias the output, so the optimiser can keep it in registers.
    let table = *table;
    for (chunk, output) in chunks.iter().zip(&mut outputs) {
        cpu.translate_chunk(&table, chunk, output);
    }
    if let Some(output) = outputs.next() {
        output[..rest.len()].copy_from_slice(rest);
        cpu.translate_chunk(&table, &{ *output }, output);
    }
}

#[inline(always)]
fn extract(cpu: Avx2, lane: &mut Lane, len: usize, into: &mut Matches) {
    let Matches { spans, boundaries, marks, len: kept_len } = into;
    let chunks = &mut lane.0[..len.next_multiple_of(CHUNK_LEN)];
    chunks[len..].fill(0);

    // The first pass packs the marks that are not 0, and records the offset of each as a boundary.
    let mut count = 0;
    for (chunk, base) in arrays(chunks).iter().zip((0..).step_by(CHUNK_LEN)) {
        count +=
            cpu.choose_marked(chunk, base, window(marks, count), window(boundaries, count + 1));
    }

    // The second pass drops the skips. It packs the marks in place, which is safe because `kept` never passes
    // `at`. Padding with `SKIP` makes the last group whole without adding a match.
    *window(marks, count) = [SKIP; 16];
    let mut kept = 0;
    for at in (0..count).step_by(16) {
        let group = *window(marks, at);
        kept += cpu.choose_unskipped(
            group,
            window(boundaries, at),
            window(marks, kept),
            window(spans, kept),
        );
    }
    *kept_len = kept;
}

/// The `LEN` entries of a list from `at` on. Callers pass at most `LANE_LEN + 1`, so the entries always fit.
#[inline(always)]
fn window<T, const LEN: usize>(list: &mut [T; LIST_LEN], at: usize) -> &mut [T; LEN] {
    assert!(at <= LIST_LEN - LEN);
    list[at..].first_chunk_mut().expect("the assertion leaves room")
}
