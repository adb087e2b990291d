//! The three kernels of the bulk path: bytes to columns, columns to marks, and marks to matches.

mod avx2;
#[cfg(avx512)]
#[clippy::msrv = "1.89"]
mod avx512;
mod rows;
#[cfg(test)]
mod tests;

pub(crate) use rows::Rows;

use super::{arrays, arrays_mut};

/// Enough independent walks to hide the latency of a load, and few enough for the registers.
pub(crate) const LANES: usize = 8;
/// The most bytes in a lane. It is no power of two, so the lanes fall in different cache sets.
pub(crate) const LANE_LEN: usize = 33 * CHUNK_LEN;
/// The mark of a match that is skipped.
pub(crate) const SKIP: u8 = 0xFE;
const CHUNK_LEN: usize = 64;
/// Room for a whole chunk past the last entry.
const LIST_LEN: usize = LANE_LEN + 2 * CHUNK_LEN;

/// For each byte of a stretch of input: its column, and after the walk its mark.
#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct Lane(pub(crate) [u8; LANE_LEN]);

/// The matches that one lane found, with offsets from its start.
#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct Matches {
    /// Where each match starts and ends.
    pub(crate) spans: [[u16; 2]; LIST_LEN],
    /// The lane's start and then every boundary, those of skips too.
    boundaries: [u16; LIST_LEN],
    pub(crate) marks: [u8; LIST_LEN],
    pub(crate) len: usize,
}

impl Matches {
    pub(crate) const EMPTY: Self =
        Self { spans: [[0; 2]; LIST_LEN], boundaries: [0; LIST_LEN], marks: [0; LIST_LEN], len: 0 };
}

/// The vector operations of one instruction set. Holding a value proves that the processor has it.
///
/// Those that choose entries write them to the front of their outputs, may overwrite the rest, and
/// return how many they chose.
trait Vectors: Copy {
    /// Looks up each byte.
    fn translate(self, table: &[u8; 256], bytes: &[u8; CHUNK_LEN], into: &mut [u8; CHUNK_LEN]);

    /// Chooses the marks that are not 0, each with its offset plus `base`.
    fn choose_marked(
        self,
        chunk: &[u8; CHUNK_LEN],
        base: u16,
        marks: &mut [u8; CHUNK_LEN],
        offsets: &mut [u16; CHUNK_LEN],
    ) -> usize;

    /// Chooses the marks that are not `SKIP`, each with its own boundary and the next.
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

/// Compiles an expression once for each instruction set, and runs the one in `$kernels`.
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

    /// Looks up each byte. The rest of the last chunk is overwritten.
    pub(crate) fn translate(self, table: &[u8; 256], bytes: &[u8], into: &mut Lane) {
        dispatch!(self, |cpu| translate(cpu, table, bytes, into));
    }

    /// Lists a match from each mark among the first `len` to the next, but for the skips.
    pub(crate) fn extract(self, lane: &mut Lane, len: usize, into: &mut Matches) {
        dispatch!(self, |cpu| extract(cpu, lane, len, into));
    }

    /// Runs plain code, which the optimiser may then vectorise with these instructions.
    #[inline(always)]
    pub(crate) fn vectorize(self, work: impl FnOnce()) {
        dispatch!(self, |_| work());
    }
}

#[inline(always)]
fn translate<V: Vectors>(cpu: V, table: &[u8; 256], bytes: &[u8], into: &mut Lane) {
    let (chunks, rest) = (arrays(bytes), &bytes[bytes.len() - bytes.len() % CHUNK_LEN..]);
    let mut outputs = arrays_mut(&mut into.0).iter_mut();
    // A copy cannot alias the output, so it stays in registers.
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
    let mut count = 0;
    for (chunk, base) in arrays(chunks).iter().zip((0..).step_by(CHUNK_LEN)) {
        count +=
            cpu.choose_marked(chunk, base, window(marks, count), window(boundaries, count + 1));
    }

    // The marks shrink in place: no write passes what has been read.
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

/// `LEN` entries of a list from `at`, which is at most `LANE_LEN + 1`.
#[inline(always)]
fn window<T, const LEN: usize>(list: &mut [T; LIST_LEN], at: usize) -> &mut [T; LEN] {
    assert!(at <= LIST_LEN - LEN);
    list[at..].first_chunk_mut().expect("the assertion leaves room")
}
