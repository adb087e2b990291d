//! Guesses the encoding of an input from its bytes.
//!
//! [`start`] looks at a sample from the start for a byte-order mark, for UTF-16 without a mark, and for
//! binary data. [`find_invalid_utf8`] checks a whole file.

use std::io::{self, BufRead};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// How many bytes at the start of an input the guess is based on.
pub const SAMPLE_LEN: usize = 8 << 10;

/// What the start of an input says about its encoding.
#[derive(Debug, PartialEq)]
pub enum Start {
    /// A byte-order mark for this encoding, and the mark's length in bytes.
    Marked(&'static Encoding, usize),
    UnmarkedUtf16(&'static Encoding),
    Utf32,
    Binary,
    /// Text in some encoding that extends ASCII.
    Plain,
}

/// Whether to read more before calling [`start`] on these bytes. Plain text does not wait for a whole sample,
/// so that an interactive pipe gets its tokens at once.
pub fn needs_more(bytes: &[u8]) -> bool {
    let may_become_mark = [&b"\xEF\xBB\xBF"[..], b"\xFF\xFE\0\0"]
        .iter()
        .any(|mark| mark.len() > bytes.len() && mark.starts_with(bytes));
    let is_doubtful =
        || Encoding::for_bom(bytes).is_none() && bytes.iter().copied().any(is_odd_control);
    bytes.len() < 2 || may_become_mark || (bytes.len() < SAMPLE_LEN && is_doubtful())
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

/// Whether more than half of the 16-bit units are ASCII, and none is an odd control. `unit` sets the byte
/// order.
fn is_mostly_ascii_utf16(sample: &[u8], unit: fn([u8; 2]) -> u16) -> bool {
    let units = sample.as_chunks().0.iter().map(|&pair| u8::try_from(unit(pair)));
    let ascii = units.clone().flatten().filter(u8::is_ascii).count();
    ascii >= 2 && ascii * 4 > sample.len() && !units.flatten().any(is_odd_control)
}

/// Whether the sample looks like binary data. The signs are a zero byte, and many odd control characters. In
/// valid UTF-8 a few controls are more likely the contents of a string literal, so there both signs are
/// required.
pub fn is_binary(sample: &[u8]) -> bool {
    let controls = sample.iter().filter(|&&byte| is_odd_control(byte)).count();
    let are_many = controls >= 3 && controls * 20 > sample.len();
    match first_invalid(sample) {
        Some(_) => sample.contains(&0) || are_many,
        None => sample.contains(&0) && are_many,
    }
}

/// Whether this is a control character that is rare in text: neither whitespace nor the ESC of colour codes.
pub fn is_odd_control(byte: u8) -> bool {
    byte < b' ' && !matches!(byte, b'\t'..=b'\r' | 0x1B)
}

/// The offset of the first byte that is not UTF-8. A character that the end of `bytes` cuts off counts as
/// valid.
fn first_invalid(bytes: &[u8]) -> Option<usize> {
    let error = str::from_utf8(bytes).err()?;
    error.error_len().map(|_| error.valid_up_to())
}

/// Returns the offset of the first bytes that are not UTF-8, or `None` if the whole input is valid.
pub fn find_invalid_utf8(mut input: impl BufRead) -> io::Result<Option<u64>> {
    let mut decoder = UTF_8.new_decoder_without_bom_handling();
    let mut scratch = vec![0; 64 << 10];
    let mut offset = 0;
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
