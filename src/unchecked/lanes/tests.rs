//! Tests each kernel against a plain loop.

use std::io::Write;
use std::vec::Vec;

use super::*;

impl Avx2 {
    /// Like `detect`. Without AVX2 the test checks nothing, and this says so.
    pub(crate) fn for_test() -> Option<Self> {
        let cpu = Self::detect();
        if cpu.is_none() {
            let thread = std::thread::current();
            let test = thread.name().unwrap_or("a test");
            // The harness would hide the output of `eprintln!` from a test that passes.
            let note = std::format!(
                "note: the lanes were left out of {test}, since this processor has no AVX2\n"
            );
            std::io::stderr().write_all(note.as_bytes()).unwrap();
        }
        cpu
    }
}

fn lengths() -> impl Iterator<Item = usize> {
    (0..200).chain(LANE_LEN - 70..=LANE_LEN)
}

#[test]
fn translate_looks_up_every_byte_at_every_length() {
    let mut rng = fastrand::Rng::with_seed(2);
    let table: [u8; 256] = core::array::from_fn(|_| rng.u8(..));
    let Some(cpu) = Avx2::for_test() else { return };
    for len in lengths() {
        let highest = if len % 2 == 0 { 0x7F } else { 0xFF };
        let bytes: std::boxed::Box<[u8]> = (0..len).map(|_| rng.u8(..=highest)).collect();
        let mut columns = Lane([0; LANE_LEN]);
        cpu.translate(&table, &bytes, &mut columns);
        let expected: Vec<u8> = bytes.iter().map(|&byte| table[usize::from(byte)]).collect();
        assert_eq!(columns.0[..len], expected);
    }
}

#[test]
fn extract_lists_every_match_that_is_not_skipped() {
    let mut rng = fastrand::Rng::with_seed(3);
    let Some(cpu) = Avx2::for_test() else { return };
    let mut found = Matches::EMPTY;
    for len in lengths() {
        let density = rng.u8(1..6);
        let lowest = SKIP - rng.u8(..4);
        let mut mark = || if rng.u8(..density) == 0 { rng.u8(lowest..) } else { 0 };
        let mut lane = Lane(core::array::from_fn(|_| mark()));
        let mut expected = Vec::new();
        let mut start = 0;
        for (end, mark) in (0..len as u16).zip(lane.0).filter(|&(_, mark)| mark != 0) {
            if mark != SKIP {
                expected.push(([start, end], mark));
            }
            start = end;
        }
        cpu.extract(&mut lane, len, &mut found);
        let found: Vec<_> = found.spans.into_iter().zip(found.marks).take(found.len).collect();
        assert_eq!(found, expected);
    }
}

#[test]
fn each_lane_is_walked_as_if_it_were_alone() {
    let mut rng = fastrand::Rng::with_seed(4);
    let table: Vec<[(usize, u8); 40]> =
        (0..300).map(|_| core::array::from_fn(|_| (rng.usize(..300), rng.u8(..)))).collect();
    let rows = Rows::new(300, 40, |row, column| table[row][column]);
    for len in [0, 1, 77, LANE_LEN] {
        let columns: [Lane; LANES] =
            core::array::from_fn(|_| Lane(core::array::from_fn(|_| rng.u8(..42))));
        let mut walked = columns.clone();
        rows.walk(&mut walked, len);
        for (Lane(mut expected), Lane(walked)) in columns.into_iter().zip(walked) {
            let mut row = 0;
            for byte in &mut expected[..len.next_multiple_of(2)] {
                (row, *byte) = table[row].get(usize::from(*byte)).copied().unwrap_or_default();
            }
            assert_eq!(walked, expected);
        }
    }
}
