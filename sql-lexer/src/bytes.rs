//! Helpers for text that is held as bytes, since a script need not be valid UTF-8.

pub const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

pub fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// The FNV-1a hash. Lexing must not allocate, so a name that has to be remembered is kept as its hash.
pub fn hash(bytes: impl IntoIterator<Item = u8>) -> u64 {
    let add = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    bytes.into_iter().fold(0xCBF2_9CE4_8422_2325, add)
}

/// Whether a word equals one of these names, ignoring ASCII case.
pub fn is_any(word: &[u8], names: &[&str]) -> bool {
    names.iter().any(|name| name.as_bytes().eq_ignore_ascii_case(word))
}

/// The text without any of these bytes at its two ends.
pub fn trim<'t>(text: &'t [u8], unwanted: &[u8]) -> &'t [u8] {
    let start = text.iter().take_while(|byte| unwanted.contains(byte)).count();
    let count = text[start..].iter().rev().take_while(|byte| unwanted.contains(byte)).count();
    &text[start..text.len() - count]
}

/// The first character, unless the text is empty or starts with a byte that is not UTF-8.
pub fn first_char(text: &[u8]) -> Option<char> {
    text[..text.len().min(size_of::<char>())].utf8_chunks().next()?.valid().chars().next()
}

/// The offset itself or, if it lies inside a character, the start of that character.
pub fn floor_char_boundary(text: &[u8], offset: usize) -> usize {
    let covers_offset =
        |&start: &usize| first_char(&text[start..]).is_some_and(|c| start + c.len_utf8() > offset);
    (offset.saturating_sub(size_of::<char>() - 1)..offset).find(covers_offset).unwrap_or(offset)
}
