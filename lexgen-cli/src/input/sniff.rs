//! What the bytes of an input say about its encoding.

use std::io::{self, BufRead};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// How much of an input's start is judged.
pub const SAMPLE_LEN: usize = 8 << 10;

/// What an input starts like.
#[derive(Debug, PartialEq)]
pub enum Start {
    /// A byte-order mark of this length.
    Marked(&'static Encoding, usize),
    UnmarkedUtf16(&'static Encoding),
    Utf32,
    Binary,
    /// Text in some encoding that extends ASCII.
    Plain,
}

/// Whether more bytes could change what these start like. Plain text need not wait for a whole sample.
pub fn needs_more(bytes: &[u8]) -> bool {
    let may_become_mark = [&b"\xEF\xBB\xBF"[..], b"\xFF\xFE\0\0"]
        .iter()
        .any(|mark| mark.len() > bytes.len() && mark.starts_with(bytes));
    let is_doubtful =
        || Encoding::for_bom(bytes).is_none() && bytes.iter().copied().any(is_odd_control);
    bytes.len() < 2 || may_become_mark || bytes.len() < SAMPLE_LEN && is_doubtful()
}

pub fn start(sample: &[u8]) -> Start {
    if sample.starts_with(b"\xFF\xFE\0\0") || sample.starts_with(b"\0\0\xFE\xFF") {
        Start::Utf32
    } else if let Some((encoding, len)) = Encoding::for_bom(sample) {
        Start::Marked(encoding, len)
    } else if is_mostly_ascii_utf16(sample, u16::from_le_bytes) {
        Start::UnmarkedUtf16(UTF_16LE)
    } else if is_mostly_ascii_utf16(sample, u16::from_be_bytes) {
        Start::UnmarkedUtf16(UTF_16BE)
    } else if is_binary(sample) {
        Start::Binary
    } else {
        Start::Plain
    }
}

fn is_mostly_ascii_utf16(sample: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let units = sample.as_chunks().0.iter().map(|&pair| u8::try_from(unit(pair)));
    let ascii = units.clone().flatten().filter(u8::is_ascii).count();
    ascii >= 2 && ascii * 4 > sample.len() && !units.flatten().any(is_odd_control)
}

/// A few controls in valid UTF-8 are more likely the contents of a string, so there it takes more.
pub fn is_binary(sample: &[u8]) -> bool {
    let controls = sample.iter().filter(|&&byte| is_odd_control(byte)).count();
    let are_many = controls >= 3 && controls * 20 > sample.len();
    match first_invalid(sample) {
        Some(_) => sample.contains(&0) || are_many,
        None => sample.contains(&0) && are_many,
    }
}

/// A control character that text seldom has: not whitespace, and not the escape of colour codes.
pub fn is_odd_control(byte: u8) -> bool {
    byte < b' ' && !matches!(byte, b'\t'..=b'\r' | 0x1B)
}

/// The offset of the first byte that is not UTF-8. A character cut off by the end is not one.
fn first_invalid(bytes: &[u8]) -> Option<usize> {
    let error = str::from_utf8(bytes).err()?;
    error.error_len().map(|_| error.valid_up_to())
}

/// Reads to the end, or to the first bytes that are not UTF-8, and returns their offset.
pub fn find_invalid_utf8(mut input: impl BufRead) -> io::Result<Option<u64>> {
    let mut decoder = UTF_8.new_decoder_without_bom_handling();
    let (mut scratch, mut offset) = (vec![0; 64 << 10], 0);
    loop {
        let bytes = input.fill_buf()?;
        let is_last = bytes.is_empty();
        let (result, read, _) =
            decoder.decode_to_utf8_without_replacement(bytes, &mut scratch, is_last);
        input.consume(read);
        offset += read as u64;
        match result {
            encoding_rs::DecoderResult::Malformed(bad, after) => {
                return Ok(Some(offset - u64::from(bad + after)));
            }
            _ if is_last => return Ok(None),
            _ => {}
        }
    }
}
