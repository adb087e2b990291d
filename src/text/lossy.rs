//! Splits bytes that are mostly UTF-8 into units.
//!
//! A unit is a well-formed character, or else one *stray* byte. So `E2 82 AC E2 82 41` is a `€`, two stray
//! bytes and an `A`.

/// The longest that a unit can be.
pub(crate) const MAX_UNIT_LEN: usize = size_of::<char>();

/// Whether the bytes start with a well-formed character beyond ASCII.
#[inline(always)]
pub(crate) fn starts_with_wide_char(bytes: &[u8]) -> bool {
    // The Unicode standard's table of well-formed sequences, which leaves out overlong forms and surrogates.
    matches!(
        bytes,
        [0xC2..=0xDF, 0x80..=0xBF, ..]
            | [0xE0, 0xA0..=0xBF, 0x80..=0xBF, ..]
            | [0xE1..=0xEC | 0xEE..=0xEF, 0x80..=0xBF, 0x80..=0xBF, ..]
            | [0xED, 0x80..=0x9F, 0x80..=0xBF, ..]
            | [0xF0, 0x90..=0xBF, 0x80..=0xBF, 0x80..=0xBF, ..]
            | [0xF1..=0xF3, 0x80..=0xBF, 0x80..=0xBF, 0x80..=0xBF, ..]
            | [0xF4, 0x80..=0x8F, 0x80..=0xBF, 0x80..=0xBF, ..]
    )
}

/// The last unit of `bytes`, or an empty slice if there are no bytes.
#[inline]
pub(crate) fn last_unit(bytes: &[u8]) -> &[u8] {
    let tail = from_last_lead(bytes);
    let is_char = starts_with_wide_char(tail) && tail[0].leading_ones() as usize == tail.len();
    if is_char { tail } else { &bytes[bytes.len().saturating_sub(1)..] }
}

/// The length of the incomplete character at the end of `bytes`, or 0 if more bytes could complete none.
pub(crate) fn unfinished_len(bytes: &[u8]) -> usize {
    let tail = from_last_lead(bytes);
    match core::str::from_utf8(tail) {
        Err(error) if error.valid_up_to() == 0 && error.error_len().is_none() => tail.len(),
        _ => 0,
    }
}

/// The suffix that starts at the last UTF-8 lead byte. It is empty if the last four bytes have no lead byte.
#[inline]
fn from_last_lead(bytes: &[u8]) -> &[u8] {
    let tail = &bytes[bytes.len().saturating_sub(MAX_UNIT_LEN)..];
    tail.iter().rposition(|&byte| byte >= 0xC0).map_or(&[], |lead| &tail[lead..])
}
