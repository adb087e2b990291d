//! The three kernels with which `bulk::lanes` lexes a stretch of input.
//!
//! [`Kernels::translate`] replaces each byte by its *column* in the transition table. [`Rows::walk`] runs the
//! DFA, and replaces each column by a *mark*. The mark is 0 unless a match ends just before that byte, and
//! then it tells the match's rule. [`Kernels::extract`] turns the marks into a list of matches:
//!
//! ```text
//! offset    0    1    2     3     4     5
//! input     a    b    ␣     =     ␣     c
//! marks     0    0    Name  SKIP  Is    SKIP
//! matches   Name at 0..2, Is at 3..4             nothing has marked the end of `c`
//! ```
//!
//! The first and last kernels are written once over [`Vectors`], which AVX2 and AVX-512 implement.

mod avx2;
#[cfg(avx512)]
#[clippy::msrv = "1.89"]
mod avx512;
mod rows;
#[cfg(test)]
mod tests;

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

/// The vector operations of one instruction set. Holding a value proves that the processor has that set.
///
/// The `choose` methods pack the entries that they choose at the front of their outputs, and return how many
/// they chose. They may overwrite the rest of the outputs.
trait Vectors: Copy {
    /// Writes `table[byte]` to `into` for each byte.
    fn translate(self, table: &[u8; 256], bytes: &[u8; CHUNK_LEN], into: &mut [u8; CHUNK_LEN]);

    /// Chooses the marks that are not 0, each with its offset plus `base`.
    fn choose_marked(
        self,
        chunk: &[u8; CHUNK_LEN],
        base: u16,
        marks: &mut [u8; CHUNK_LEN],
        offsets: &mut [u16; CHUNK_LEN],
    ) -> usize;

    /// Chooses the marks that are not `SKIP`. The span of mark `i` is `[boundaries[i], boundaries[i + 1]]`.
    fn choose_unskipped(
        self,
        group: [u8; 16],
        boundaries: &[u16; 17],
        marks: &mut [u8; 16],
        spans: &mut [[u16; 2]; 16],
    ) -> usize;
}

/// An instruction set that this processor has.
#[derive(Clone, Copy)]
pub(crate) struct Kernels(InstructionSet);

#[derive(Clone, Copy)]
enum InstructionSet {
    #[cfg(avx512)]
    Avx512(avx512::Avx512),
    Avx2(avx2::Avx2),
}

/// Compiles `$work` once for each instruction set, and runs the version for the set in `$kernels`.
macro_rules! dispatch {
    ($kernels:expr, |$cpu:pat_param| $work:expr) => {
        match $kernels.0 {
            #[cfg(avx512)]
            InstructionSet::Avx512(cpu) => cpu.with(
                #[inline(always)]
                |$cpu| $work,
            ),
            InstructionSet::Avx2(cpu) => cpu.with(
                #[inline(always)]
                |$cpu| $work,
            ),
        }
    };
}

impl Kernels {
    /// Every set that this processor has, the best first.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        let sets = [
            #[cfg(avx512)]
            avx512::Avx512::detect().map(InstructionSet::Avx512),
            avx2::Avx2::detect().map(InstructionSet::Avx2),
        ];
        sets.into_iter().flatten().map(Self)
    }

    pub(crate) fn is_avx512(self) -> bool {
        !matches!(self.0, InstructionSet::Avx2(_))
    }

    /// Writes `table[byte]` to the lane for each byte. It may also overwrite the rest of the lane's last
    /// chunk.
    pub(crate) fn translate(self, table: &[u8; 256], bytes: &[u8], into: &mut Lane) {
        dispatch!(self, |cpu| translate(cpu, table, bytes, into));
    }

    /// Lists the matches that the first `len` marks of the lane describe, and leaves out the skipped ones.
    pub(crate) fn extract(self, lane: &mut Lane, len: usize, into: &mut Matches) {
        dispatch!(self, |cpu| extract(cpu, lane, len, into));
    }

    /// Runs ordinary code with this instruction set enabled, so that the optimiser can vectorise it.
    #[inline(always)]
    pub(crate) fn vectorize(self, work: impl FnOnce()) {
        dispatch!(self, |_| work());
    }
}

#[inline(always)]
fn translate<V: Vectors>(cpu: V, table: &[u8; 256], bytes: &[u8], into: &mut Lane) {
    let chunks = arrays(bytes);
    let rest = &bytes[bytes.len() - bytes.len() % CHUNK_LEN..];
    let mut outputs = arrays_mut(&mut into.0).iter_mut();
    // A local copy of the table cannot alias the output, so the optimiser can keep it in registers.
    let table = *table;
    for (chunk, output) in chunks.iter().zip(&mut outputs) {
        cpu.translate(&table, chunk, output);
    }
    if let Some(output) = outputs.next() {
        output[..rest.len()].copy_from_slice(rest);
        cpu.translate(&table, &{ *output }, output);
    }
}

#[inline(always)]
fn extract<V: Vectors>(cpu: V, lane: &mut Lane, len: usize, into: &mut Matches) {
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
